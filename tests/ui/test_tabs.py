import pytest
from pypdf import PdfReader
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMenu

from perishgui import Policy, TabuSettings, evaluate, solve, solve_many
from perishgui.model.units import amount
from perishgui.planning.planner import planned
from perishgui.steady.fixed_policies.start_up import start_up_plan
from perishgui.ui.kit import theme
from perishgui.ui.pages.product import TABS
from perishgui.ui.pages.range import RangePage
from perishgui.ui.tabs.compare import CompareTab
from perishgui.ui.tabs.inventory import InventoryTab
from perishgui.ui.tabs.money import MoneyTab
from perishgui.ui.tabs.profit_map import ProfitMapTab
from perishgui.ui.tabs.risk import RiskTab
from perishgui.ui.tabs.start_up import StartUpTab
from perishgui.ui.tabs.sweep import SweepTab
from perishgui.ui.tabs.tornado import TornadoTab
from tests.planned import yoghurt
from tests.samples import PAPER, berries, csv_records
from tests.ui.planner import cells, covering, pick, type_into, wait_until

ALL_TABS = [kind for kinds in TABS.values() for kind in kinds]


def show_plan(planner, plan):
    (entry,) = planner.document.add("Add", [plan.scenario])
    planner.document.record({entry.key: solve(plan.scenario, "scan")}, {entry.key: plan})
    planner.document.set_steady(False)
    return plan


def pixel_of(plot, x, y):
    return plot.canvas.mapFromScene(plot.axes.getViewBox().mapViewToScene(QPointF(x, y)))


@pytest.mark.parametrize("kind", ALL_TABS)
def test_every_picture_has_axes_a_read_out_and_both_exports(planner, tmp_path, kind):
    planner.select(1, 0)
    tab = planner.tab(kind)
    assert tab.showing_content
    for plot in (plot for figure in tab.figures for plot in figure.plots):
        plot.grab()
        assert plot.axes.getAxis("bottom").labelText or plot.axes.getAxis("left").labelText
        middle = plot.axes.getViewBox().sceneBoundingRect().center()
        tab.read_out.clear()
        plot.canvas.scene().sigMouseMoved.emit(middle)
        assert any(character.isdigit() for character in tab.read_out.text())

    tab.add_export_actions(menu := QMenu())
    assert len(menu.actions()) == 2 * len(tab.figures) > 0
    for number, action in enumerate(menu.actions()):
        path = tmp_path / f"{number}.{action.text()[-4:-1].lower()}"
        planner.answering(action.trigger, path)
        if path.suffix == ".csv":
            assert csv_records(path.read_text("utf-8"))
        else:
            assert QImage(path).width() > 300
    assert planner.window.minimumSizeHint().width() <= 960
    assert planner.window.minimumSizeHint().height() <= 700


@pytest.mark.parametrize("kind", ALL_TABS)
def test_no_picture_outlives_an_edit(planner, kind):
    planner.select(*[1, 0] if kind is CompareTab else [2])
    tab = planner.tab(kind)
    shown = [figure.data for figure in tab.figures]
    planner.page(RangePage)
    planner.type("unit_cost", "2")
    assert None not in shown
    assert [figure.data for figure in tab.figures] == [None] * len(shown)
    # Compare has the other scenario to draw, so it starts again.
    assert kind is CompareTab or not tab.worker.busy


def test_a_tab_does_nothing_until_it_is_shown(planner):
    assert [kind for kind in ALL_TABS if planner.window.findChild(kind).built] == [InventoryTab]


@pytest.mark.parametrize(
    "changes",
    [
        {"shelf_life": 1, "name": "a day's life"},
        {"shelf_life": 60, "primary_stock_effect": 0, "secondary_stock_effect": 0},
        {"unit_cost": 30, "current_order_up_to": 5},
        {"discount_steps": (5,), "max_discount_price": 3, "case_size": 6},
        {"case_size": 150, "max_waste_percent": 0},
        {"disposal_cost": -99},
    ],
)
@pytest.mark.parametrize("steady", [True, False])
def test_every_tab_and_the_report_cope_with_odd_scenarios(planner, tmp_path, changes, steady):
    scenario = PAPER.changed(**changes, demand_cv=0 if steady else 0.2)
    (entry,) = planner.document.add("Add", [scenario])
    (answer,), plan = solve_many([scenario], "scan"), planned(scenario, TabuSettings(iterations=4))
    planner.document.record({entry.key: answer}, {entry.key: plan})
    planner.document.set_steady(steady)
    for kind in ALL_TABS:
        tab = planner.tab(kind)
        tab.grab()
        assert tab.showing_content or tab.hint.text()
    planner.choose("PDF Report", covering("The 1 selected"), tmp_path / "report.pdf")
    assert len(PdfReader(tmp_path / "report.pdf").pages) >= 2


def test_clicking_the_map_shows_that_policy(planner):
    planner.document.set_steady(True)
    tab = planner.tab(ProfitMapTab)
    assert tab.map.data.marks.keys() == {"Optimum", "Today"}
    assert tab.map.data.path
    pick(tab.age, "2 days")
    wait_until(lambda: tab.map.data.map.age == 2)
    (plot,) = tab.map.plots
    plot.grab()
    QTest.mouseClick(
        plot.canvas.viewport(), Qt.MouseButton.LeftButton, pos=pixel_of(plot, 130, 2.5)
    )
    plan = tab.point.answer.source.best
    assert (plan.policy.order_up_to, plan.policy.discount_price) == pytest.approx(
        (130, 2.5), rel=0.02
    )
    assert plan == evaluate(
        planner.scenario, Policy(plan.policy.order_up_to, 2, plan.policy.discount_price)
    )
    assert planner.document.units.rate(plan.profit) in tab.chosen.text()
    assert "breaks the primary shelf capacity" in tab.chosen.text()
    QTest.keyClick(tab.map, Qt.Key.Key_Left)
    assert 120 < tab.point.policy.order_up_to < plan.policy.order_up_to


def test_the_money_runs_from_revenue_down_to_each_plans_profit(planner):
    planner.document.set_steady(True)
    figure = planner.tab(MoneyTab).figure
    *lines, profits = (row[1:] for row in figure.table(figure.data).rows)
    today = evaluate(planner.scenario, planner.scenario.current_policy)
    assert profits == (berries().profit, berries().primary_only.profit, today.profit)
    assert [sum(column) for column in zip(*lines, strict=True)] == pytest.approx(profits)


def test_the_tornado_follows_its_percentage(planner):
    planner.document.set_steady(True)
    tab = planner.tab(TornadoTab)
    type_into(tab.percent, "50")
    wait_until(lambda: tab.showing_content)
    assert {s.name: s.up.value for s in tab.figure.data.swings}["unit_cost"] == 2.7
    type_into(tab.percent, "-1")
    assert (tab.showing_content, tab.percent.problem.isVisible()) == (False, True)


def test_the_sweep_follows_its_input_and_range(planner):
    planner.document.set_steady(True)
    tab = planner.tab(SweepTab)
    pick(tab.input, "Transfer cost")
    type_into(tab.ends[1], "4")
    wait_until(lambda: tab.showing_content)
    assert (tab.figure.data.name, tab.figure.data.points[-1].value) == ("transfer_cost", 4)
    assert "stops paying above" in tab.verdict.text()


def test_compare_highlights_the_inputs_that_differ(planner):
    planner.choose("Duplicate")
    planner.type("unit_cost", "2")
    planner.select(0, 1)
    listing = planner.tab(CompareTab).listing
    assert [cells(listing.view)[row] for row in listing.data.marked] == [
        ["Unit cost (€)", "1.8", "2"]
    ]


def test_risk_and_the_start_up_plan(planner):
    result = solve(PAPER.changed(current_order_up_to=300, case_size=10), "scan")
    (entry,) = planner.document.add("Add", [result.scenario])
    planner.document.record({entry.key: result}, {})
    tab = planner.tab(RiskTab)
    assert tab.verdict.text().startswith("Demand never varies")
    assert tab.advice.text().startswith("Use a standing order")
    tab.listing.view.selectRow(5)
    assert (tab.bands.data.name, tab.bands.data.ordering) == ("Today's policy", "top-up")
    orders = [int(row[1]) for row in cells(planner.tab(StartUpTab).listing.view)]
    assert orders == [step.order for step in start_up_plan(result.scenario, result.policy)]


@pytest.mark.parametrize(
    ("days", "words"), [("mon-sun", "no test of risk"), ("mon", "falls short")]
)
def test_risk_never_speaks_of_surviving_where_demand_never_varies(planner, days, words):
    planner.choose("The paper's Table 1")
    planner.select(5)
    planner.type("delivery_days", days)
    planner.choose("Steady State")
    planner.solve()
    verdict = planner.tab(RiskTab).verdict.text()
    assert verdict.startswith("Demand never varies")
    assert words in verdict
    assert "survive" not in verdict


def test_the_deeper_tabs_state_the_store_plans_own_figures(planner):
    plan = show_plan(planner, yoghurt())
    profit = planner.document.units.money(plan.profit)
    earned = planner.document.units.rate(plan.profit)
    assert f"earns {earned}" in planner.tab(ProfitMapTab).chosen.text()
    assert f"Change from {profit}" in (
        planner.tab(TornadoTab).figure.plots[0].axes.getAxis("bottom").labelText
    )
    assert plan.profit in [point.profit for point in planner.tab(SweepTab).figure.data.points]
    assert cells(planner.tab(StartUpTab).listing.view)[0][1].endswith("cases of 6")
    risk = planner.tab(RiskTab)
    assert cells(risk.listing.view)[0][:3] == ["The plan", "own rule", profit]
    assert not risk.start_up.isVisible()
    planner.document.set_steady(True)
    wait_until(lambda: risk.showing_content)
    assert "switch to Real weeks" in risk.advice.text()


@pytest.mark.parametrize("discount_shop", [True, False])
def test_clicking_a_plans_map_shows_that_week(planner, discount_shop):
    plan = show_plan(planner, yoghurt(discount_shop=discount_shop, max_waste_percent=4))
    tab = planner.tab(ProfitMapTab)
    (plot,), shown, own = tab.map.plots, tab.map.data.map, tab.inventory.data
    plot.grab()
    place = pixel_of(
        plot, shown.stock[-2], shown.price[0] if discount_shop else shown.profit[-2, 0]
    )
    QTest.mouseClick(plot.canvas.viewport(), Qt.MouseButton.LeftButton, pos=place)
    assert tab.point.profit == shown.profit[-2, 0] != plan.profit
    assert "breaks the waste cap" in tab.chosen.text()
    assert tab.inventory.data.primary.total.max() > own.primary.total.max()
    QTest.keyClick(tab.map, Qt.Key.Key_Left)
    assert tab.point.profit == shown.profit[-3, 0]


def test_plots_follow_the_theme(planner):
    canvas = planner.tab(InventoryTab).figure.plots[0].canvas
    planner.choose("Dark")
    wait_until(lambda: canvas.backgroundBrush().color().name().upper() == theme.DARK.paper)
    assert canvas.grab().toImage().pixelColor(1, 1).lightness() < 60


def test_the_study_tabulates_both_searches(planner):
    rows = []
    planner.choose(
        "Compare Tabu with Grid Search", lambda d: (rows.extend(cells(d.listing.view)), d.close())
    )
    assert [row[3] for row in rows] == [amount(r.profit) for r in planner.document.project.results]
