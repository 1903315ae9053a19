"""A product's count, as the stock by age that its rule decides from."""

from dataclasses import dataclass, field
from datetime import date

import numpy as np

from perishgui.arrays import Array
from perishgui.demand.outlook import usual_mix
from perishgui.ledger.count import Count, Lot
from perishgui.model.units import counted, quantity
from perishgui.planning.plan import StorePlan

# For each story of an undated count: what it multiplies the odds by, and where it rounds up.
_ODDS = np.exp(np.linspace(-1.8, 1.2, 12))[:, None, None]
_ROUNDING = ((np.arange(12) * 5 % 12 + 0.5) / 12)[:, None, None]


@dataclass(frozen=True, slots=True)
class CountedStock:
    """`undated` says that some ages were assumed. `doubts` are for the planner to check.

    `stories` are equally likely stocks, by shelf and age. A dated count leaves only one.
    """

    primary: list[float]
    discount: list[float]
    on_order: list[float]
    expired: float
    undated: bool
    doubts: list[str]
    stories: Array = field(compare=False, repr=False)

    @property
    def total(self) -> float:
        return round(sum(self.primary) + sum(self.discount), 3)


def counted_stock(plan: StorePlan, count: Count, day: date, longest_wait: int) -> CountedStock:
    life = plan.scenario.shelf_life
    dated, assumed = np.zeros((2, 2, life))
    on_order = [0.0] * longest_wait
    days, expired, undated = plan.period_days, 0.0, False
    doubts: list[str] = []
    for lot in count.lots:
        shelf = dated[int(lot.reduced)]
        if lot.arrives:
            wait = -((day - lot.arrives).days // days)
            if lot.arrives == day:
                dated[0, 0] += lot.units
            elif lot.arrives > day and wait <= longest_wait:
                on_order[wait - 1] += lot.units
            elif lot.units:
                doubts.append(_ignored_order(lot, lot.arrives < day))
        elif lot.expiry is None:
            undated = undated or (lot.units > 0 and life > 1)
            mix = usual_mix(plan.scenario, plan, plan.weekday(day))[int(lot.reduced)]
            assumed[int(lot.reduced)] += mix * lot.units
        elif lot.expiry < day:
            expired += lot.units
        else:
            age = life - 1 - (lot.expiry - day).days // days
            shelf[max(age, 0)] += lot.units
            if age < 0:
                doubts.append(
                    f"The date {lot.expiry} is beyond the shelf life of "
                    f"{counted(life * days, 'day')}: those {quantity(lot.units)} count as fresh."
                )
    primary, discount = (dated + assumed).tolist()
    stories = dated + (_varied(assumed, plan.scenario.whole_units) if undated else assumed[None])
    return CountedStock(primary, discount, on_order, expired, undated, doubts, stories)


def _varied(lots: Array, whole_units: bool) -> Array:
    """The same totals, with the odds that a unit is old from far below to far above the usual."""
    older = lots[:, ::-1].cumsum(axis=1)
    total = older[:, -1:]
    shifted = _ODDS * older
    varied = total * shifted / np.maximum(shifted + total - older, 1e-300)
    if whole_units:
        varied = np.minimum(np.floor(varied + _ROUNDING), total)
    varied[..., -1:] = total
    stories: Array = np.diff(varied, prepend=0)[..., ::-1]
    return stories


def _ignored_order(lot: Lot, is_late: bool) -> str:
    when = "were due on" if is_late else "come after today's order, on"
    return f"{quantity(lot.units)} on order {when} {lot.arrives}, and are not counted."
