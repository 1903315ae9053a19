from dataclasses import replace

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from perishgui import Project, TabuSettings, load_project, plan_store
from perishgui.ui.kit.exports import CSV_FILTERS
from perishgui.ui.pages.range import RangePage
from tests.samples import GROCERY, HEADER, PAPER, ROW, csv_records, five_facts
from tests.ui.bringing import read
from tests.ui.planner import cells, click, pick, type_into, wait_until

SHIPPED = len(load_project(GROCERY).entries)


def test_the_import_preview_lets_the_mapping_be_corrected(planner, tmp_path):
    table = tmp_path / "range.csv"
    table.write_text(f"{HEADER.replace('unit_cost', 'Paid')}\n{ROW}\n{ROW.replace(',7,', ',x,')}\n")

    def correct(dialog):
        assert "Choose a column for: Unit cost" in read(dialog).problem.text()
        assert not dialog.ok.isEnabled()
        pick(dialog.details.columns.mapping.choices["unit_cost"], "Paid")
        wait_until(dialog.ok.isEnabled)
        assert cells(dialog.details.problems)[0][:3] == ["3", "paper", "G (shelf_life)"]
        click(dialog.ok)

    planner.choose("Bring In Files", table, correct)
    assert planner.document.project.scenarios[SHIPPED:] == [PAPER]
    planner.document.undo_stack.undo()
    assert len(planner.names) == SHIPPED


def test_copied_rows_paste_back_and_change_nothing(planner):
    tab = planner.page(RangePage)
    tab.view.selectAll()
    tab.copy_selected()
    assert QApplication.clipboard().text().startswith("name\tstore\tcategory\tplan\tprofit")
    planner.choose(
        "Paste Table", lambda dialog: (wait_until(dialog.ok.isEnabled), click(dialog.ok))
    )
    assert planner.document.project == load_project(GROCERY)
    assert not planner.document.undo_stack.canUndo()


def test_sorting_and_filtering_change_the_view_and_its_totals_but_not_the_project(planner):
    tab = planner.page(RangePage)
    tab.view.sortByColumn(2, Qt.SortOrder.DescendingOrder)
    plans = planner.document.project.plans
    profits = sorted((plan.profit for plan in plans), reverse=True)
    assert [row[2] for row in cells(tab.view)] == list(map(planner.document.units.money, profits))
    type_into(planner.window.filter_bar.search, f"salm high {plans[4].plan_name}")
    assert [row[0][:5] for row in cells(tab.view)] == ["Salmo"]
    assert tab.tiles.products.figure.text() == "1"
    assert tab.tiles.profit.figure.text() == planner.document.units.money(plans[4].profit)
    tab.view.selectRow(0)
    assert planner.scenario.name.startswith("Salmon")
    assert not planner.document.modified


def edit(name, how, value):
    def work(dialog):
        pick(dialog.input, name)
        pick(dialog.how, how)
        type_into(dialog.value, value)
        dialog.reject()

    return work


def test_many_rows_change_as_one_undo_step(planner):
    planner.select(0, 2)
    planner.choose("Edit Selected Together", edit("Unit cost", "percentage", "10"))
    costs = [scenario.unit_cost for scenario in planner.document.project.scenarios[:3]]
    assert costs == [1.98, 0.82, 1.87]
    planner.document.undo_stack.undo()
    assert not planner.document.modified


def test_one_row_that_cannot_change_stops_them_all(planner):
    planner.select(0, 1)
    planner.choose("Edit Selected Together", edit("Lowest discount", "Set", "2"), "OK")
    assert "Nothing was changed. In “Milk" in planner.messages[0]
    assert not planner.document.modified


def test_an_export_can_use_semicolons_and_never_pairs_new_inputs_with_an_old_result(
    planner, tmp_path
):
    def with_semicolons(dialog):
        dialog.selectNameFilter(list(CSV_FILTERS)[1])
        planner.answer(dialog, tmp_path / "out.csv")

    planner.type("unit_cost", "2.5")
    planner.choose("Results", with_semicolons)
    edited, other, *_ = csv_records((tmp_path / "out.csv").read_text("utf-8"), delimiter=";")
    assert (edited["unit_cost"], edited["profit"]) == ("2,5", "")
    assert "Out of date" in edited["error"]
    assert float(other["profit"].replace(",", ".")) == planner.document.project.plans[1].profit


def test_a_point_on_the_curve_plans_the_filtered_products_as_one_undo_step(planner):
    scenarios = [
        five_facts(20, name=name, store=store, shelf_life=life)
        for name, store, life in (("Rolls", "Hull", 1), ("Fish", "Hull", 2), ("Fish", "York", 2))
    ]
    quick = TabuSettings(iterations=4)
    before = replace(Project.of(plan_store(each, quick) for each in scenarios), settings=quick)
    planner.document.load(before, None, "Chain")
    pick(planner.window.filter_bar.store, "Hull")
    page = planner.page(RangePage)
    tab, plot = page.service, page.service.figure.plots[0]
    assert tab.cells[0][0].text() == page.tiles.served.figure.text()

    place = plot.canvas.mapFromScene(plot.axes.getViewBox().mapViewToScene(QPointF(97, 1)))
    QTest.mouseClick(plot.canvas.viewport(), Qt.MouseButton.LeftButton, pos=place)
    assert (target := tab.target.value()) == pytest.approx(97, abs=0.5)
    assert tab.apply.text() == "Plan 2 products for this"
    click(tab.apply)
    rolls, fish, other = planner.document.project.plans
    assert rolls.scenario.lost_sale_percent == fish.scenario.lost_sale_percent > 0
    assert other is before.plans[2]
    assert float(page.tiles.served.figure.text()[:-1]) == pytest.approx(target, abs=0.5)
    planner.document.undo_stack.undo()
    assert planner.document.project == before
    assert not planner.document.undo_stack.canUndo()


def test_what_would_cut_waste_follows_the_filter(planner):
    page = planner.page(RangePage)
    type_into(planner.window.filter_bar.search, "sandwiches")
    wait_until(lambda: len(cells(page.view)) == 1)
    QTest.mouseClick(page.lists, Qt.MouseButton.LeftButton, pos=page.lists.tabRect(1).center())
    wait_until(lambda: page.levers.showing_content)
    product, _, change, *_ = cells(page.levers.listing.view)[0]
    assert (product[:10], change) == ("Sandwiches", "A life of 3 days, not 2")
