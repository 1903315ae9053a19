from unicodedata import normalize

import pytest
from pypdf import PdfReader

from perishgui.answers.filtering import Filter
from perishgui.cli import main
from perishgui.model.units import amount
from perishgui.project import Entry, Project
from perishgui.steady.solve import solve_many
from tests.samples import PAPER
from tests.ui.planner import accept, click, covering, pick

PLACES = [("York", "Fruit"), ("Leeds", "Dairy"), ("Leeds", "Fruit"), (None, None)]


def pages_of(path):
    return [" ".join(normalize("NFKC", p.extract_text()).split()) for p in PdfReader(path).pages]


@pytest.fixture
def profits(planner):
    scenarios = [
        PAPER.changed(name=f"Item{n}", store=store, category=category, list_price=20 + n)
        for n, (store, category) in enumerate(PLACES)
    ]
    results = solve_many(scenarios, "scan")
    planner.document.load(Project.of(results), None, "Range")
    return [result.profit for result in results]


def test_the_report_covers_just_the_selection(planner, profits, tmp_path):
    planner.select(0, 2)
    planner.choose("PDF Report", lambda dialog: click(dialog.ok), tmp_path / "Plan 21.12.2026")
    summary, *products = pages_of(tmp_path / "Plan 21.12.2026.pdf")
    assert [page.split()[0] for page in products] == ["Item0,", "Item2,"]
    assert "Fruit · 2 of the project's 4" in summary
    assert f"profit {amount(profits[0] + profits[2])} " in summary
    assert "Item1" not in summary


def test_a_product_page_passes_no_assumption_off_as_given(planner, tmp_path):
    sheet = tmp_path / "range.csv"
    sheet.write_text(
        "Name,Price,Cost,Life,Sales per day\nRolls,1,0.4,1,9\nPlums,2,1,3,9\n", "utf-8"
    )
    planner.answering(lambda: click(planner.window.steps.bring), sheet, accept)
    planner.solve("Plan All")
    planner.choose("PDF Report", covering("All"), tmp_path / "all.pdf")
    _, rolls, plums = pages_of(tmp_path / "all.pdf")
    assert "Lead time *" in rolls
    assert "Discount steps" not in rolls
    assert "Discount steps *" in plums


def test_the_summary_has_subtotals_by_store_and_category(planner, profits, tmp_path):
    planner.choose("PDF Report", covering("All", product_pages=False), tmp_path / "all.pdf")
    (summary,) = pages_of(tmp_path / "all.pdf")
    assert f"{amount(profits[1] + profits[2])} York 1 " in summary
    assert f"{amount(profits[0] + profits[2])} No category 1 " in summary


def test_the_report_can_cover_what_the_filters_show(planner, profits, tmp_path):
    planner.document.filter = Filter(store="Leeds")
    planner.choose("PDF Report", covering("The 2 that the filters", False), tmp_path / "l.pdf")
    (summary,) = pages_of(tmp_path / "l.pdf")
    assert f"profit {amount(profits[1] + profits[2])} " in summary
    assert "York" not in summary


def test_many_products_get_no_pages_unless_asked(planner, tmp_path):
    def all_as_offered(dialog):
        pick(dialog.scope, "All 21")
        click(dialog.ok)

    entries = tuple(Entry(PAPER.changed(name=f"Item{n}")) for n in range(21))
    planner.document.load(Project(entries), None, "Range")
    planner.choose("PDF Report", all_as_offered, tmp_path / "all.pdf")
    assert len(pages_of(tmp_path / "all.pdf")) == 1


@pytest.mark.usefixtures("application")
@pytest.mark.parametrize(
    ("command", "count"),
    [("plan", 1), ("plan --product-pages", 3), ("solve", 3), ("solve --no-product-pages", 1)],
)
def test_only_plan_leaves_out_the_pages_of_a_large_range(tmp_path, monkeypatch, command, count):
    monkeypatch.setattr("perishgui.ui.pdf.report.FEW_PRODUCTS", 1)
    (table := tmp_path / "range.csv").write_text(
        "Item,Price,Cost,Life (days),Sales per day\nA,3,1,2,5\nB,3,1,2,6\n"
    )
    assert main([*command.split(), str(table), "-o", str(tmp_path / "out.pdf")]) == 0
    assert len(pages_of(tmp_path / "out.pdf")) == count
