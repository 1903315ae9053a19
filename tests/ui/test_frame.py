from perishgui.files.project.project_file import load_project, write_project
from perishgui.ledger.book import Kind
from perishgui.ui.pages.range import RangePage
from perishgui.ui.pages.today import TodayPage
from perishgui.ui.plots.product_days import DatedStock
from tests.samples import GROCERY
from tests.shop import recorded
from tests.ui.planner import cells, click, type_into


def test_each_page_has_a_key_and_is_built_on_first_sight(planner):
    frame = planner.window.frame
    assert [page.title for page in frame.pages if page.built] == ["Product"]
    for number, title in enumerate(("Today", "Range", "Product", "Calendar", "Results"), 1):
        planner.press(f"Ctrl+{number}")
        assert [page.title for page in frame.pages if page.isVisible()] == [title]
    assert planner.window.minimumSizeHint().width() <= 960
    assert planner.window.minimumSizeHint().height() <= 510


def test_a_project_with_a_ledger_opens_on_today(launch, tmp_path):
    write_project(recorded(load_project(GROCERY), Kind.SALES, (0, 5)), tmp_path / "shop.perish")
    planner = launch(tmp_path / "shop.perish")
    assert planner.window.frame.current.title == "Today"
    planner.choose("The paper's Table 1")
    assert planner.window.frame.current.title == "Product"


def test_one_search_applies_to_every_page(planner):
    type_into(planner.window.filter_bar.search, "milk")
    assert [row[0] for row in cells(planner.page(RangePage).view)] == planner.names
    assert len(planner.names) == 1


def test_no_key_deletes_a_product_that_is_out_of_sight(planner):
    planner.press("Ctrl+5")
    planner.press("Del")
    assert not planner.document.modified


def test_the_first_window_leads_to_a_morning_whose_stock_is_in_whole_units(planner):
    click(planner.window.status.shop)
    assert planner.window.frame.current is planner.window.today
    assert not planner.window.status.shop.isVisible()
    for line in planner.page(TodayPage).desk.advice.lines:
        if stock := DatedStock.of(line, 1):
            lots = stock.full_price + stock.reduced
            assert all(units % 1 == 0 for units in lots)
            assert sum(lots) == round(line.stock)
