"""The main job from end to end, through real widgets."""

import pytest

from perishgui import load_project, plan_store
from perishgui.ui.tabs.convergence import ConvergenceTab
from perishgui.ui.tabs.inventory import InventoryTab
from tests.samples import csv_records
from tests.ui.planner import click, wait_until


def test_edit_solve_watch_save_export_and_reopen(launch, tmp_path):
    planner = launch()
    window, answer = planner.window, planner.window.product.answer
    assert answer.headline.text().startswith("Order about")
    inventory = planner.tab(InventoryTab)
    assert inventory.showing_content

    planner.type("unit_cost", "2,25")
    assert "out of date" in answer.headline.text()
    assert not inventory.showing_content
    assert window.isWindowModified()

    convergence = planner.tab(ConvergenceTab)
    click(answer.solve)
    wait_until(lambda: not window.solving.worker.busy)
    expected = plan_store(planner.scenario)
    assert planner.scenario.unit_cost == 2.25
    assert f"profit €{expected.profit:.2f} a day" in answer.figures.text()
    assert convergence.figure.data.steps == expected.history
    assert convergence.figure.data.reference == pytest.approx(expected.profit)

    planner.choose("Save", tmp_path / "plan")
    assert not window.isWindowModified()
    assert load_project(tmp_path / "plan.perish") == planner.document.project

    def exported(item):
        planner.choose(item, tmp_path / f"{item}.csv")
        return csv_records((tmp_path / f"{item}.csv").read_text("utf-8"))

    assert float(exported("Results")[0]["profit"]) == expected.profit
    assert float(exported("Inventory Profiles")[0]["primary_stock"]) == pytest.approx(
        expected.week.stock[0, 1, 0].sum(), rel=0.01
    )
    history = exported("Convergence History")
    assert [float(row["best_profit"]) for row in history] == [s.best for s in expected.history]

    planner.choose("Quit")
    assert launch().document.project == planner.document.project
