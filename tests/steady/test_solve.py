import pytest
from hypothesis import given, settings

from perishgui import Failure, InputError, SolveError, TabuSettings, load_project, solve, solve_many
from perishgui.progress import Cancelled, Progress
from perishgui.steady.constraints import broken_rules
from perishgui.steady.result import Method
from perishgui.steady.solve import answers
from tests.samples import GROCERY, PAPER, TABLE_1, reference, scenarios, shortfall


def shortfalls(table, method, seed=0):
    inputs, best = reference(table)
    results = solve_many(inputs, method, TabuSettings(seed=seed))
    for result in results:
        assert not broken_rules(result.scenario, result.best), result.scenario.name
    return sorted(
        shortfall(result.profit, known) for result, known in zip(results, best, strict=True)
    )


@pytest.mark.parametrize("seed", range(20))
def test_tabu_reaches_every_row_of_the_paper(seed):
    assert shortfalls("paper", "tabu", seed)[-1] < 1e-6


def test_tabu_on_the_plain_reference():
    *_, second_worst, worst = shortfalls("plain", "tabu")
    assert second_worst < 1e-6
    assert worst < 1e-3


def test_tabu_on_the_rules_reference():
    found = shortfalls("rules", "tabu")
    assert found[195] < 1e-4
    assert found[-1] < 1e-2


@pytest.mark.parametrize("table", ["paper", "plain", "rules"])
def test_the_scan_reaches_every_reference_row(table):
    assert shortfalls(table, "scan")[-1] < 1e-6


@settings(max_examples=25)
@given(scenarios())
def test_tabu_never_beats_the_scan(scenario):
    scanned, searched = solve(scenario, "scan"), solve(scenario, "tabu", TabuSettings(iterations=6))
    assert not broken_rules(scenario, scanned.best)
    assert searched.profit <= scanned.profit + 1e-6 * scanned.best.outcome.primary_revenue


def test_a_stock_effect_near_1_does_not_hide_the_peak_from_the_scan():
    scenario = PAPER.changed(
        list_price=4, unit_cost=2, holding_cost=0.01, disposal_cost=0.1, shelf_life=5,
        primary_scale=200, primary_stock_effect=0.2, secondary_scale=30,
        secondary_stock_effect=0.9, secondary_elasticity=2,
    )  # fmt: skip
    assert solve(scenario, "scan").profit == pytest.approx(solve(scenario).profit, rel=1e-6)


def test_a_scan_does_not_depend_on_the_rest_of_its_batch():
    inputs = reference("rules")[0]
    together = solve_many(inputs, "scan")
    for row in (0, 2, 57, 199):
        assert solve(inputs[row], "scan").profit == pytest.approx(together[row].profit, rel=1e-10)


def test_the_grid_comes_close_and_obeys_the_rules():
    inputs, best = reference("rules")
    for scenario, known in list(zip(inputs, best, strict=True))[:5]:
        result = solve(scenario, "grid")
        assert -1e-7 < shortfall(result.profit, known) < 0.02
        assert not broken_rules(scenario, result.best)


def test_a_seed_repeats_its_search_and_another_seed_does_not():
    first, again, other = (solve(PAPER, settings=TabuSettings(seed=seed)) for seed in (1, 1, 2))
    assert first == again
    assert first.history != other.history


@pytest.mark.parametrize(("price", "sales"), [(0.89, 2), (12_000, 50_000)])
def test_the_search_range_follows_the_scenario(price, sales):
    scenario = PAPER.changed(
        list_price=price, unit_cost=price / 2, holding_cost=price / 50, disposal_cost=0,
        order_cost=0, primary_observed_stock=2 * sales, primary_observed_sales=sales,
        secondary_observed_stock=sales, secondary_observed_sales=sales / 2,
        secondary_observed_price=price / 2,
    )  # fmt: skip
    assert solve(scenario).profit == pytest.approx(solve(scenario, "scan").profit, rel=1e-6)


@pytest.mark.parametrize("method", Method)
def test_unbounded_profit_is_refused_unless_a_rule_bounds_it(method):
    salvaged = PAPER.changed(disposal_cost=-14, shelf_life=3)
    with pytest.raises(SolveError, match=r"no maximum.*disposal cost"):
        solve(salvaged, method)
    assert solve(salvaged.changed(primary_capacity=500), method).policy.order_up_to <= 500


@pytest.mark.parametrize("method", ["tabu", "scan"])
def test_conflicting_rules_are_named_and_the_other_rows_still_solve(method):
    crowded = PAPER.changed(case_size=24, primary_capacity=10, max_waste_percent=50)
    failure, result = solve_many([crowded, PAPER], method)
    assert isinstance(failure, Failure)
    assert "the case size and the primary shelf capacity together" in failure.message
    assert result.profit == pytest.approx(1351.86, abs=0.01)


def test_an_unknown_method_is_refused():
    with pytest.raises(InputError, match="tabu, scan or grid"):
        solve(PAPER, "guess")


@pytest.mark.parametrize("method", Method)
def test_every_method_reports_progress_and_can_be_cancelled(method):
    reports = []
    progress = Progress(lambda *report: reports.append(report), is_cancelled=lambda: bool(reports))
    with pytest.raises(Cancelled):
        list(answers([PAPER], method, progress=progress))
    assert len(reports) == 1


@pytest.mark.parametrize("path", [GROCERY, TABLE_1])
def test_the_results_in_the_shipped_examples_are_right(path):
    project = load_project(path)
    for stored, fresh in zip(project.results, solve_many(project.scenarios, "scan"), strict=True):
        assert stored.profit == pytest.approx(fresh.profit, rel=1e-6)


@pytest.mark.parametrize("method", ["tabu", "scan"])
def test_vat_is_left_out_of_the_profit(method):
    """Prices with 20% tax against some costs are prices without it against 1.2 times the costs."""
    costs = ("unit_cost", "order_cost", "holding_cost", "disposal_cost")
    dearer = PAPER.changed(**{name: 1.2 * getattr(PAPER, name) for name in costs})
    taxed = solve(PAPER.changed(vat_percent=20), method)
    assert taxed.profit == pytest.approx(solve(dearer, method).profit / 1.2, rel=1e-6)
