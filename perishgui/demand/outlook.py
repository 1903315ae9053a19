"""Where one product stands on a morning: its stock, and the level that its demand has reached."""

from datetime import date
from typing import NamedTuple

import numpy as np

from perishgui.arrays import Array
from perishgui.demand.dated import DatedDemand
from perishgui.demand.guide import period_sales
from perishgui.demand.level import WARM_UP, running_level
from perishgui.demand.regular_price import regular_price
from perishgui.ledger.book import Book
from perishgui.ledger.coverage import Covered
from perishgui.ledger.daily import DailySales, daily_sales, daily_stock
from perishgui.ledger.estimate import Estimate, estimate
from perishgui.model.cautious import STOCK_MULTIPLE
from perishgui.model.scenario import Scenario
from perishgui.planning.plan import StorePlan
from perishgui.planning.prospect import SAME_LEVEL

DAYS_BACK, DAYS_AHEAD = 112, 28
# What the scenario says of its sales counts like this many recorded days.
_PRIOR_DAYS = 2


class Outlook(NamedTuple):
    """A level is a day's demand at an exposure of 1, and `usual` is the one that was planned for.

    `levels` has the level as known on each morning of the estimate. `ahead` has the exposure of
    each day from the last of those on.
    """

    estimate: Estimate
    usual: float
    levels: Array
    ahead: Array

    @property
    def level(self) -> float:
        return float(self.levels[-1])

    @property
    def pace(self) -> float:
        """Demand now against the plan's."""
        ratio = self.level / self.usual if self.usual else 1.0
        return 1.0 if abs(ratio - 1) < SAME_LEVEL else ratio

    @property
    def forecast(self) -> Array:
        """Mean demand at the full price, from this morning on."""
        return self.level * self.ahead

    @property
    def past_forecast(self) -> Array:
        """What each day of the estimate was expected to sell, on its own morning."""
        expected: Array = self.levels * self.estimate.exposure
        return expected


def outlook(
    dated: DatedDemand, plan: StorePlan | None, book: Book, covered: Covered, day: date,
    days_back: int = DAYS_BACK, days_ahead: int = DAYS_AHEAD,
) -> Outlook:  # fmt: skip
    """Reads nothing that was recorded for later, apart from that morning's delivery and count."""
    scenario, today = dated.scenario, day.toordinal()
    first = min((book.days(kind).first for kind in book.packed), default=today)
    days = range(min(max(first, today - days_back), today), today + 1)
    promoted = dated.schedule.shares_off(days, scenario.list_price)
    sales, usual = daily_sales(scenario, book, covered, days, promoted), usual_level(scenario, plan)
    factors = dated.factors(range(days.start, today + days_ahead))
    exposure = factors[: len(days)] * np.where(promoted > 0, 1, _price_response(scenario, sales))
    mix = usual_mix(scenario, plan, day.weekday())
    records = daily_stock(scenario, book, covered, days, dated.schedule.without_deliveries(days))
    found = estimate(scenario, days, sales, records, exposure, usual, mix)
    return Outlook(
        found, usual, _levels(found, usual, dated.effects.weights(days)), factors[len(days) - 1 :]
    )


def usual_level(scenario: Scenario, plan: StorePlan | None) -> float:
    """The demand that the scenario has in mind. With a stock effect, the plan's display sets it."""
    rate = scenario.list_price_rate
    if not scenario.primary_stock_effect:
        return rate
    stock = plan.best.means.opening if plan else None
    stock = stock or scenario.primary_observed_stock or STOCK_MULTIPLE * rate
    display = min(stock, scenario.primary_capacity or stock)
    return float(period_sales(scenario, "primary", display, scenario.list_price))


def usual_mix(scenario: Scenario, plan: StorePlan | None, weekday: int) -> Array:
    """Each age's share of each shelf on such a morning. A shelf never used holds the oldest."""
    mix = np.zeros((2, scenario.shelf_life))
    mix[:, -1] = 1
    if plan and plan.week:
        for reduced in (False, True):
            for day in (weekday, *range(7)):
                if total := sum(lots := plan.week.morning(day, reduced)):
                    mix[int(reduced)] = np.divide(lots, total)
                    break
    return mix


def _price_response(scenario: Scenario, sales: DailySales) -> Array | float:
    """For offers that the calendar lacks, if the response to price is more than a guess."""
    prices = sales.price[np.isfinite(sales.price)]
    if "primary_elasticity" in scenario.assumed or not len(prices) or np.ptp(prices) < 1e-4:
        return 1.0
    relative = np.nan_to_num(sales.price / regular_price(prices), nan=1.0)
    response: Array = np.clip(relative, 0.3, 3) ** -scenario.primary_elasticity
    return response


def level_before(found: Estimate, usual: float, weights: Array, position: int) -> float:
    """From the days before that one alone. `Outlook.levels` are smoothed as suits all days."""
    return float(_levels(found, usual, weights, position)[-1])


def _levels(found: Estimate, usual: float, weights: Array, stop: float = np.inf) -> Array:
    demand = found.trace.demand
    is_known = ~np.isnan(demand) & (np.arange(len(demand)) < stop)
    if not demand[is_known].any() and not (usual and is_known.any()):
        return np.full(len(demand), usual)
    exposure = found.exposure[is_known]
    start = usual or demand[is_known].sum() / exposure.sum()
    prior = np.full(WARM_UP, _PRIOR_DAYS / WARM_UP)
    rates, exposure = np.append(start * prior, demand[is_known]), np.append(prior, exposure)
    level = running_level(rates, exposure, np.append(np.ones(WARM_UP), weights[is_known]))
    levels: Array = level[WARM_UP - 1 + is_known.cumsum() - is_known]
    return levels
