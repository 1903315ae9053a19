"""Every view and export describes the same plan, and follows the one switch."""

import re
import sys
from subprocess import check_output
from unicodedata import normalize

import pytest
from pypdf import PdfReader

from perishgui import Scenario, load_project
from perishgui.model.units import amount
from perishgui.ui.pages.range import RangePage
from perishgui.ui.tabs.compare import CompareTab
from perishgui.ui.tabs.convergence import ConvergenceTab
from perishgui.ui.tabs.inventory import InventoryTab
from perishgui.ui.tabs.money import MoneyTab
from tests.samples import DATA, GROCERY, PAPER, ROOT, TABLE_1, csv_records
from tests.ui.planner import cells, click, covering, type_into, wait_until

EXAMPLES = GROCERY, TABLE_1
FACTS = {"list_price": 2, "unit_cost": 1, "shelf_life": 4, "primary_observed_sales": 9}
PLAIN = {"two shops": "some reduced", "primary only": "full price"}


def printed_once(line):
    """Where a font has no bold face, Qt prints each bold run twice."""
    twice = r"(.{3,}?)\1"
    return re.sub(twice, r"\1", line) if re.fullmatch(f"(?:{twice})+", line) else line


def states_profit(text, profit, units):
    return f"profit {units.rate(profit)}".replace("\xa0", " ") in " ".join(text.lower().split())


@pytest.mark.parametrize("steady", [False, True])
@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.stem)
def test_no_two_views_disagree_on_the_plan_or_its_profit(launch, tmp_path, example, steady):
    planner = launch(example)
    document, window = planner.document, planner.window
    document.set_steady(steady)
    entries = document.project.entries
    sources = [e.plan if e.scenario.has_real_weeks and not steady else e.answer for e in entries]

    planner.choose("Results", tmp_path / "all.csv")
    records = csv_records((tmp_path / "all.csv").read_text("utf-8"))
    planner.choose("PDF Report", covering("All"), tmp_path / "all.pdf")
    texts = (normalize("NFKC", p.extract_text()) for p in PdfReader(tmp_path / "all.pdf").pages)
    pages = [" ".join(" ".join(map(printed_once, text.splitlines())).split()) for text in texts]
    ranged, tiles = cells(planner.page(RangePage).view), planner.page(RangePage).tiles
    total, served = sum(source.profit for source in sources), tiles.served.figure.text()
    assert tiles.profit.figure.text() == document.units.money(total, whole=True)
    assert states_profit(pages[0], total, document.units)
    assert (f"{served} of shoppers served" in pages[0]) == ("%" in served)

    for row, (entry, source) in enumerate(zip(entries, sources, strict=True)):
        plan, profit = source.plan_name, document.units.money(source.profit)
        assert (records[row]["plan"], float(records[row]["profit"])) == (plan, source.profit)
        assert ranged[row][1:3] == [PLAIN.get(plan, plan), profit]

        others = [other.key for other in entries if other is not entry]
        document.select([entry.key, others[0]])
        listing = planner.tab(CompareTab).listing.data.rows
        assert [line[1 + bool(row)] for line in listing[:2]] == [plan, profit]

        headline = window.product.answer.headline.text()
        (page,) = (p for p in pages[1:] if p.startswith(f"{entry.scenario.title} The plan"))
        assert headline in page
        assert states_profit(page, source.profit, document.units)
        if plan == "do not stock":
            assert headline.startswith("Do not stock")
            assert cells(window.product.scenarios)[row][1] == plan
            continue
        assert cells(window.product.scenarios)[row][1] == profit
        assert states_profit(window.product.answer.figures.text(), source.profit, document.units)
        orders_to_reduce = "list price" not in headline and "only a surplus" not in headline
        assert orders_to_reduce == (plan == "two shops") or "discount shop" in headline
        money = planner.tab(MoneyTab).figure.data
        assert [o.profit for name, o in money.items() if "recommended" in name] == [source.profit]
        assert planner.tab(InventoryTab).figure.plots[1].isVisible() == (plan == "two shops")


def test_the_switch_is_no_edit_and_needs_a_real_week_input(planner):
    panel, entry = planner.window.product.answer, planner.document.current
    inventory, height = planner.tab(InventoryTab), planner.window.product.answer.height()
    assert "of shoppers" in panel.figures.text()
    assert inventory.figure.data.weekdays
    click(panel.switch.steady)
    assert states_profit(panel.figures.text(), entry.result.profit, planner.document.units)
    assert inventory.figure.data.level == entry.result.policy.order_up_to
    planner.press("Ctrl+R")
    assert panel.switch.real.isChecked()
    assert not planner.document.modified
    assert not planner.document.undo_stack.canUndo()

    planner.document.add("Add", [PAPER])
    assert (panel.switch.isEnabled(), panel.switch.steady.isChecked()) == (False, True)
    assert "give it a lead time" in panel.switch.real.toolTip()
    assert panel.height() == height


def test_a_project_without_store_plans_opens_on_its_steady_results(launch):
    planner = launch(DATA / "format-1.perish")
    assert planner.document.steady
    assert (
        amount(planner.document.current.result.profit)
        in planner.window.product.answer.figures.text()
    )


def test_a_mixed_range_exports_the_answer_that_each_row_shows(planner, tmp_path):
    planner.document.add("Add", [PAPER])
    planner.solve()
    planner.choose("Results", tmp_path / "mixed.csv")
    first, *_, last = csv_records((tmp_path / "mixed.csv").read_text("utf-8"))
    assert float(first["profit"]) == load_project(GROCERY).plans[0].profit
    assert float(last["profit"]) == pytest.approx(1351.86, abs=0.01)
    assert "steady state" in last["notes"]


def test_an_import_is_planned_and_planned_again_when_a_guess_is_replaced(planner, tmp_path):
    table, panel = tmp_path / "range.csv", planner.window.product.answer
    table.write_text("SKU,Store,Price,Cost,Life,Weekly sales\n01,York,2,1,4,70\n01,Hull,2,1,4,0\n")
    planner.choose("New")
    planner.choose("Bring In Files", table, lambda d: (wait_until(d.ok.isEnabled), click(d.ok)))
    wait_until(lambda: all(planner.document.project.plans))
    assert cells(planner.window.product.scenarios)[1] == ["01, Hull", "do not stock"]
    assert f"{len(planner.scenario.guesses)} inputs assumed" in panel.assumed.text()

    def answer(dialog):
        type_into(dialog.form.fields["lead_time"], "2", finish=False)
        click(dialog.ok)

    planner.answering(lambda: click(panel.assumed), answer)
    wait_until(lambda: all(planner.document.project.plans))
    assert [plan.scenario.lead_time for plan in planner.document.project.plans] == [2, 2]
    convergence = planner.tab(ConvergenceTab).figure.data
    assert convergence.reference == planner.document.current.plan.profit


def test_solve_all_plans_only_what_is_not_current(planner):
    before = planner.document.project.plans
    planner.type("unit_cost", "2")
    planner.solve("Plan All")
    assert planner.window.status.currentMessage() == "Planned 1 product."
    planner.choose("Duplicate")
    planner.solve("Plan All")
    assert "up to date" in planner.window.status.currentMessage()
    planner.type("iterations", "1")
    planner.solve("Plan All")
    assert planner.window.status.currentMessage() == f"Planned {len(before) + 1} products."


def test_cancel_keeps_the_plans_that_were_finished(planner):
    planner.choose("New")
    planner.document.add("Add", [Scenario.assuming(name=str(n), **FACTS) for n in range(300)])
    planner.choose("Plan All")
    wait_until(lambda: any(planner.document.project.plans))
    planner.choose("Cancel")
    first, *_, last = planner.document.project.plans
    assert (bool(first), last) == (True, None)


def test_the_window_starts_without_the_simulator():
    script = (
        "import sys; from PySide6.QtWidgets import QApplication; app = QApplication([]);"
        "from tests.ui.planner import covering, Planner; planner = Planner(); planner.launch(None);"
        "print(planner.window.product.answer.figures.text()[:6],"
        "{'numba', 'scipy'} & sys.modules.keys());"
        "planner.leave()"
    )
    assert check_output([sys.executable, "-c", script], cwd=ROOT, text=True) == "Serves set()\n"
