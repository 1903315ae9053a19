"""Scenarios in, store plans out."""

import math
import sys
from collections import deque
from collections.abc import Generator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from itertools import islice
from threading import Event

from perishgui.errors import SolveError
from perishgui.model.failure import Failure
from perishgui.model.fields import rule_names
from perishgui.model.scenario import Scenario
from perishgui.planning import constraints
from perishgui.planning.diagnosis import gap_in_deliveries, why_not, without_a_search
from perishgui.planning.evaluation import Evaluation, evaluate_rule
from perishgui.planning.nearest import nearest_plan
from perishgui.planning.plan import ChosenRule, EvaluatedRule, StorePlan
from perishgui.planning.search import RuleSearch, Stream, work_per_period
from perishgui.progress import SILENT, Progress
from perishgui.search.settings import TabuSettings
from perishgui.simulation.parameters import Store
from perishgui.simulation.rule import UNLIMITED, Rule
from perishgui.simulation.simulator import THREADS, CommonRandomNumbers
from perishgui.steady.diagnosis import refusal, too_large
from perishgui.steady.solve import DEFAULT_SETTINGS, MAX_HISTORIES

# A lead below these shares of profit is not worth a second shelf, or a change of habit.
_WORTH_A_SHOP, _WORTH_A_GUESSED_SHOP, _WORTH_A_CHANGE = 0.001, 0.01, 0.003
# No store would throw away ten times what it earns.
WORTH_THE_WASTE = 0.1
# With a wider 95% interval than this share of profit, rules are evaluated on more weeks.
_PRECISE = 0.012
_MOST_WORK_PER_PERIOD = 2500


def plan_store(scenario: Scenario, settings: TabuSettings = DEFAULT_SETTINGS) -> StorePlan:
    """The best rule for one scenario in real weeks. Raises `SolveError` if it has none."""
    answer = planned(scenario, settings, strict=True)
    if isinstance(answer, Failure):
        raise SolveError(answer.message)
    return answer


def plans(
    scenarios: Sequence[Scenario],
    settings: TabuSettings = DEFAULT_SETTINGS,
    daily: bool = True,
    progress: Progress = SILENT,
) -> Generator[StorePlan | Failure, None, None]:
    """Yield the answers in order as they become known. A lone search sends its steps too."""
    count = len(scenarios)
    if count and "perishgui.simulation.kernel.period" not in sys.modules:
        progress.advance(0, "preparing the simulator, which takes a few seconds the first time")
    if count == 1:
        yield planned(scenarios[0], settings, daily, progress.part(0, 1, scenarios[0].title))
        return
    abandoned = Event()
    quiet = Progress(is_cancelled=lambda: abandoned.is_set() or progress.is_cancelled())
    with ThreadPoolExecutor(THREADS) as pool:
        jobs = (pool.submit(planned, each, settings, daily, quiet) for each in scenarios)
        waiting: deque[Future[StorePlan | Failure]] = deque(islice(jobs, 8 * THREADS))
        try:
            for done in range(1, count + 1):
                answer = waiting.popleft().result()
                waiting.extend(islice(jobs, 1))
                if count > MAX_HISTORIES and isinstance(answer, StorePlan):
                    answer = replace(answer, history=())
                yield answer
                progress.advance(done / count, f"{done:,} of {count:,} planned")
        finally:
            abandoned.set()
            pool.shutdown(cancel_futures=True)


def planned(
    scenario: Scenario, settings: TabuSettings, daily: bool = True, progress: Progress = SILENT,
    strict: bool = False,
) -> StorePlan | Failure:  # fmt: skip
    """Unless `strict`, an in-stock target that cannot be met gives the nearest sensible plan."""
    progress.check()
    if scenario.awaits_sales:
        return Failure(
            scenario, "Its sales are not known yet. Bring in a sales history, or type them."
        )
    plan = partial(StorePlan, scenario, seed=settings.seed, daily=daily)
    if reason := without_a_search(scenario, Store.of(scenario, (), daily)):
        return plan(ChosenRule.NOTHING, None, None, None, None, why_not=reason)
    if reason := refusal(scenario) or _too_much_work(scenario):
        return Failure(scenario, reason)

    search = RuleSearch(scenario, settings, daily, progress)
    if not search.space.delivery_days:
        return Failure(scenario, "No delivery keeps until a day on which the store is open.")
    rules = dict(zip((ChosenRule.PRIMARY_ONLY, ChosenRule.TWO_SHOP), search.rules(), strict=False))
    if policy := scenario.current_policy:
        rules[ChosenRule.TODAY] = (
            Rule.topping_up(policy),
            tuple(filter(None, [policy.discount_price])),
        )
    for times in (1, 4):
        sample = search.sample(Stream.EVALUATING, times)
        evaluations = {
            name: evaluate_rule(scenario, *rule, sample, daily) for name, rule in rules.items()
        }
        top = max(
            (evaluation.evaluated for evaluation in evaluations.values()),
            key=lambda each: each.profit,
        )
        if top.error <= _PRECISE * abs(top.profit):
            break
    if not all(math.isfinite(each.evaluated.profit) for each in evaluations.values()):
        return Failure(scenario, too_large())

    if ChosenRule.TWO_SHOP in evaluations:
        # Better ordering, found on the way to two shops, must not pass for the markdown's gain.
        unreduced = evaluations[ChosenRule.TWO_SHOP].evaluated.rule._replace(
            transfer_age=scenario.shelf_life, deepest=0, evening_keep=UNLIMITED
        )
        rivals = (
            evaluations[ChosenRule.PRIMARY_ONLY],
            evaluate_rule(scenario, unreduced, (), sample, daily),
        )
        evaluations[ChosenRule.PRIMARY_ONLY] = max(
            rivals, key=lambda each: (not each.evaluated.broken, each.objectives.mean())
        )
    choice = _choose(scenario, evaluations)
    if choice is None:
        reached = max(each.evaluated.in_stock_percent for each in evaluations.values())
        again = partial(planned, settings=settings, daily=daily, progress=progress, strict=True)
        nearest = None if strict else nearest_plan(scenario, reached, again)
        return nearest or Failure(scenario, _conflict(scenario, evaluations))
    one, two, today = (
        evaluations[name].evaluated if name in evaluations else None
        for name in list(ChosenRule)[:3]
    )
    stocks = choice is not ChosenRule.NOTHING
    week, reason = (
        (evaluations[choice].week, "") if stocks else (None, _reason(scenario, sample, daily))
    )
    return plan(choice, one, two, today, week, why_not=reason, history=tuple(search.history))


def _choose(scenario: Scenario, evaluations: dict[ChosenRule, Evaluation]) -> ChosenRule | None:
    """The simplest of those that keep the rules, unless another earns clearly more."""
    kept = {
        name: evaluation
        for name, evaluation in evaluations.items()
        if not evaluation.evaluated.broken
    }

    def beats(first: ChosenRule, second: ChosenRule, worth: float) -> bool:
        if first not in kept or second not in kept:
            return first in kept
        lead = kept[first].lead_over(kept[second])
        return lead.low > 0 and lead.mean > worth * abs(kept[second].evaluated.profit)

    guessed = "secondary_scale" in scenario.assumed
    worth = _WORTH_A_GUESSED_SHOP if guessed else _WORTH_A_SHOP
    two_shops = beats(ChosenRule.TWO_SHOP, ChosenRule.PRIMARY_ONLY, worth)
    choice = ChosenRule.TWO_SHOP if two_shops else ChosenRule.PRIMARY_ONLY
    if ChosenRule.TODAY in kept and not beats(choice, ChosenRule.TODAY, _WORTH_A_CHANGE):
        choice = ChosenRule.TODAY
    if scenario.min_in_stock_percent:
        return choice if choice in kept else None
    return (
        choice if choice in kept and _pays(scenario, kept[choice].evaluated) else ChosenRule.NOTHING
    )


def _pays(scenario: Scenario, evaluated: EvaluatedRule) -> bool:
    thrown_away = (scenario.unit_cost + scenario.disposal_cost) * evaluated.outcome.waste
    # With nothing in stock, everyone that it serves would be a lost sale too.
    spared = scenario.lost_sale_cost * evaluated.outcome.primary_sales
    return evaluated.profit + spared > max(evaluated.error, WORTH_THE_WASTE * thrown_away)


def _reason(scenario: Scenario, sample: CommonRandomNumbers, daily: bool) -> str:
    """From the least that could be done: one case, whenever the shelf would be empty."""
    store = Store.of(scenario, (), daily)
    least = store.smallest_order or store.rate
    rule = Rule((least,) * 7, scenario.shelf_life, weight=1e6)
    return why_not(
        scenario, store, evaluate_rule(scenario, rule, (), sample, daily).evaluated, daily
    )


def _conflict(scenario: Scenario, evaluations: dict[ChosenRule, Evaluation]) -> str:
    nearest = max(
        (evaluation.evaluated for evaluation in evaluations.values()),
        key=lambda j: j.in_stock_percent,
    )
    rules = [
        rule
        for rule, most in constraints.allowances(scenario).items()
        if rule == "min_in_stock_percent" or constraints.share(rule, nearest.means) > 0.7 * most
    ]
    if len(rules) > 1:
        return (
            f"No plan can meet {rule_names(rules)} together: the nearest is in stock "
            f"{nearest.in_stock_percent:.1f}% of the time and wastes {nearest.waste_percent:.1f}%. "
            "Relax one of these rules."
        )
    return (
        f"No plan can meet the in-stock target of {scenario.min_in_stock_percent:g}%: the nearest "
        f"reaches {nearest.in_stock_percent:.1f}%. {gap_in_deliveries(scenario)}"
    ).rstrip()


def _too_much_work(scenario: Scenario) -> str:
    if work_per_period(scenario) <= _MOST_WORK_PER_PERIOD:
        return ""
    return (
        f"A shelf life of {scenario.shelf_life} with a lead time of {scenario.lead_time} would "
        "take too long to plan. Plan such a product by the week."
    )
