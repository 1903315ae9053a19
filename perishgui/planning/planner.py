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
from perishgui.planning.diagnosis import why_not, without_a_search
from perishgui.planning.evaluation import Hearing, judge
from perishgui.planning.plan import Choice, Judged, StorePlan
from perishgui.planning.search import RuleSearch, Stream, work_per_period
from perishgui.progress import SILENT, Progress
from perishgui.search.settings import TabuSettings
from perishgui.simulation.parameters import Store
from perishgui.simulation.rule import Rule
from perishgui.simulation.simulator import THREADS, Sample
from perishgui.steady.diagnosis import refusal, too_large
from perishgui.steady.solve import DEFAULT_SETTINGS, MAX_HISTORIES

# A lead below these shares of profit is not worth a second shelf, or a change of habit.
_WORTH_A_SHOP, _WORTH_A_GUESSED_SHOP, _WORTH_A_CHANGE = 0.001, 0.01, 0.003
# No store would throw away ten times what it earns.
_WORTH_THE_WASTE = 0.1
# With a wider 95% interval than this share of profit, rules are judged on more weeks.
_PRECISE = 0.012
_MOST_WORK_PER_PERIOD = 2500


def plan_store(scenario: Scenario, settings: TabuSettings = DEFAULT_SETTINGS) -> StorePlan:
    """The best rule for one scenario in real weeks. Raises `SolveError` if it has none."""
    answer = planned(scenario, settings)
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
    scenario: Scenario, settings: TabuSettings, daily: bool = True, progress: Progress = SILENT
) -> StorePlan | Failure:
    progress.check()
    if scenario.awaits_sales:
        return Failure(
            scenario, "Its sales are not known yet. Bring in a sales history, or type them."
        )
    plan = partial(StorePlan, scenario, seed=settings.seed, daily=daily)
    if reason := without_a_search(scenario, Store.of(scenario, (), daily)):
        return plan(Choice.NOTHING, None, None, None, None, why_not=reason)
    if reason := refusal(scenario) or _too_much_work(scenario):
        return Failure(scenario, reason)

    search = RuleSearch(scenario, settings, daily, progress)
    if not search.dials.delivery_days:
        return Failure(scenario, "No delivery keeps until a day on which the store is open.")
    rules = dict(zip((Choice.PRIMARY_ONLY, Choice.TWO_SHOP), search.rules(), strict=False))
    if policy := scenario.current_policy:
        rules[Choice.TODAY] = Rule.topping_up(policy), tuple(filter(None, [policy.discount_price]))
    for times in (1, 4):
        sample = search.sample(Stream.JUDGING, times)
        heard = {name: judge(scenario, *rule, sample, daily) for name, rule in rules.items()}
        top = max((hearing.judged for hearing in heard.values()), key=lambda each: each.profit)
        if top.error <= _PRECISE * abs(top.profit):
            break
    if not all(math.isfinite(each.judged.profit) for each in heard.values()):
        return Failure(scenario, too_large())

    if Choice.TWO_SHOP in heard:
        # Better ordering, found on the way to two shops, must not pass for the markdown's gain.
        unreduced = heard[Choice.TWO_SHOP].judged.rule._replace(
            transfer_age=scenario.shelf_life, deepest=0
        )
        rivals = heard[Choice.PRIMARY_ONLY], judge(scenario, unreduced, (), sample, daily)
        heard[Choice.PRIMARY_ONLY] = max(
            rivals, key=lambda each: (not each.judged.broken, each.judged.profit)
        )
    choice = _choose(scenario, heard)
    if choice is None:
        return Failure(scenario, _conflict(scenario, heard))
    one, two, today = (heard[name].judged if name in heard else None for name in list(Choice)[:3])
    stocks = choice is not Choice.NOTHING
    week, reason = (heard[choice].week, "") if stocks else (None, _reason(scenario, sample, daily))
    return plan(choice, one, two, today, week, why_not=reason, history=tuple(search.history))


def _choose(scenario: Scenario, heard: dict[Choice, Hearing]) -> Choice | None:
    """The simplest of those that keep the rules, unless another earns clearly more."""
    kept = {name: hearing for name, hearing in heard.items() if not hearing.judged.broken}

    def beats(first: Choice, second: Choice, worth: float) -> bool:
        if first not in kept or second not in kept:
            return first in kept
        lead = kept[first].lead_over(kept[second])
        return lead.low > 0 and lead.mean > worth * abs(kept[second].judged.profit)

    guessed = "secondary_scale" in scenario.assumed
    worth = _WORTH_A_GUESSED_SHOP if guessed else _WORTH_A_SHOP
    two_shops = beats(Choice.TWO_SHOP, Choice.PRIMARY_ONLY, worth)
    choice = Choice.TWO_SHOP if two_shops else Choice.PRIMARY_ONLY
    if Choice.TODAY in kept and not beats(choice, Choice.TODAY, _WORTH_A_CHANGE):
        choice = Choice.TODAY
    if scenario.min_in_stock_percent:
        return choice if choice in kept else None
    return choice if choice in kept and _pays(scenario, kept[choice].judged) else Choice.NOTHING


def _pays(scenario: Scenario, judged: Judged) -> bool:
    thrown_away = (scenario.unit_cost + scenario.disposal_cost) * judged.outcome.waste
    return judged.profit > max(judged.error, _WORTH_THE_WASTE * thrown_away)


def _reason(scenario: Scenario, sample: Sample, daily: bool) -> str:
    """From the least that could be done: one case, whenever the shelf would be empty."""
    store = Store.of(scenario, (), daily)
    least = store.case or store.rate
    rule = Rule((least,) * 7, scenario.shelf_life, weight=1e6)
    return why_not(scenario, store, judge(scenario, rule, (), sample, daily).judged, daily)


def _conflict(scenario: Scenario, heard: dict[Choice, Hearing]) -> str:
    nearest = max((hearing.judged for hearing in heard.values()), key=lambda j: j.in_stock_percent)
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
    gaps = " Stock does not keep from one delivery day to the next." * any(
        not any((day - age) % 7 in scenario.delivery_weekdays for age in range(scenario.shelf_life))
        for day in range(7)
    )
    return (
        f"No plan can meet the in-stock target of {scenario.min_in_stock_percent:g}%: the nearest "
        f"reaches {nearest.in_stock_percent:.1f}%.{gaps}"
    )


def _too_much_work(scenario: Scenario) -> str:
    if work_per_period(scenario) <= _MOST_WORK_PER_PERIOD:
        return ""
    return (
        f"A shelf life of {scenario.shelf_life} with a lead time of {scenario.lead_time} would "
        "take too long to plan. Plan such a product by the week."
    )
