from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from perishgui.ui.pages.results import ResultsPage
from tests.exports import SALES, text_of
from tests.samples import SHOP, csv_records
from tests.ui.planner import cells, click, pick, wait_until


def settled(page):
    wait_until(lambda: not page.view.worker.busy)
    return page.view


def turn(tabs, index):
    QTest.mouseClick(tabs, Qt.MouseButton.LeftButton, pos=tabs.tabRect(index).center())


def exported(planner, page, path):
    page.export.menu().aboutToShow.emit()
    planner.answering(page.export.menu().actions()[0].trigger, path)
    return csv_records(path.read_text("utf-8"))


def test_an_empty_page_leads_to_the_example_shop(planner):
    page = planner.page(ResultsPage)
    assert (page.showing_content, page.headline.text()) == (False, "No sales are recorded yet")
    click(page.example)
    assert "the till took £" in planner.page(ResultsPage).weeks.sentence.text()


def test_the_sentence_the_table_and_the_export_agree_and_follow_the_filters(launch, tmp_path):
    planner = launch(SHOP)
    page = planner.page(ResultsPage)
    weeks, table = page.weeks, page.weeks.table
    assert [row[0] for row in cells(table)][::7] == ["Mon 16 Mar", "Mon 26 Jan"]
    pick(planner.window.filter_bar.store, "Station Road")
    assert not page.export.isEnabled()
    pick(page.span, "Last 4 weeks")
    turn(settled(page).by, 3)
    rows = settled(page) and exported(planner, page, tmp_path / "results.csv")
    assert {row["store"] for row in rows} == {"Station Road"}
    assert (len(rows), len(cells(table))) == (24, 6)
    takings = f"£{sum(float(row['takings']) for row in rows):,.0f}"
    assert f"took {takings}" in weeks.sentence.text()
    assert (weeks.tiles[0].figure.text(), "recorded" in weeks.sentence.text()) == (takings, False)
    header = table.horizontalHeader()
    place = QPoint(header.sectionViewportPosition(2) + 10, 8)
    QTest.mouseClick(header.viewport(), Qt.MouseButton.LeftButton, pos=place)
    sold = [int(row[2].replace(",", "")) for row in cells(settled(page).table)]
    assert sold == sorted(sold)
    turn(page.tabs, 1)
    assert {row[-1] for row in cells(settled(page).table)} == {"Estimated"}
    planner.document.filter = planner.document.filter._replace(search="no such thing")
    turn(page.tabs, 0)
    assert settled(page).sentence.text().startswith("No sales are recorded for these products")
    assert not table.isVisible()


def test_the_ledger_is_back_tested_and_an_edit_takes_the_result_away(launch):
    planner = launch(SHOP)
    planner.document.filter = planner.document.filter._replace(search="milk station")
    page = planner.page(ResultsPage)
    pick(page.span, "Last 4 weeks")
    turn(page.tabs, 2)
    assert page.back_test.start.text() == "Back-test 1 product"
    click(page.back_test.start)
    assert settled(page).sentence.text().startswith("Had you followed the plan for the last 4")
    (ticks,) = page.back_test.figure.plots[0].axes.getAxis("bottom")._tickLevels
    assert [name for _, name in ticks] == ["23 Feb", "2 Mar", "9 Mar", "16 Mar"]
    planner.type("unit_cost", "1.2")
    assert not planner.page(ResultsPage).back_test.figure.isVisible()


def test_a_historys_back_test_is_cancelled_begun_again_and_changes_nothing(planner, tmp_path):
    (history := tmp_path / "sales.csv").write_text(text_of("product,date,units,price", SALES))
    before, page = planner.document.project, planner.page(ResultsPage)
    planner.answering(lambda: click(page.history), history)
    view = page.back_test
    pick(page.span, "Last 4 weeks")
    click(view.start)
    assert "not in the project" in settled(page).sentence.text()
    view.life.setValue(2)
    view.cost.setValue(50)
    click(view.start)
    click(view.cancel)
    assert (view.worker.busy, page.export.isEnabled()) == (False, False)
    click(view.start)
    assert settled(page).sentence.text().startswith("Had you followed the plan for the last 4")
    rows = exported(planner, page, tmp_path / "back-test.csv")
    assert [row["name"] for row in rows][::2] == ["Rye", "Cake", "All 2 products"]
    assert planner.document.project is before
