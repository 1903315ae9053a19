"""A product's count, as the stock by age that its rule decides from."""

from datetime import date
from typing import NamedTuple

from perishgui.demand.outlook import usual_mix
from perishgui.ledger.count import Count, Lot
from perishgui.model.units import counted, quantity
from perishgui.planning.plan import StorePlan


class CountedStock(NamedTuple):
    """`undated` says that some ages were assumed. `doubts` are for the planner to check."""

    primary: list[float]
    discount: list[float]
    on_order: list[float]
    expired: float
    undated: bool
    doubts: list[str]

    @property
    def total(self) -> float:
        return round(sum(self.primary) + sum(self.discount), 3)


def counted_stock(plan: StorePlan, count: Count, day: date) -> CountedStock:
    life, lead_time = plan.scenario.shelf_life, plan.scenario.lead_time
    shelves, on_order = ([0.0] * life, [0.0] * life), [0.0] * lead_time
    days, expired, undated = plan.period_days, 0.0, False
    doubts: list[str] = []
    for lot in count.lots:
        shelf = shelves[lot.reduced]
        if lot.arrives:
            wait = -((day - lot.arrives).days // days)
            if lot.arrives == day:
                shelves[0][0] += lot.units
            elif lot.arrives > day and wait <= lead_time:
                on_order[wait - 1] += lot.units
            elif lot.units:
                doubts.append(_ignored_order(lot, lot.arrives < day))
        elif lot.expiry is None:
            undated = undated or (lot.units > 0 and life > 1)
            mix = usual_mix(plan.scenario, plan, plan.weekday(day))[int(lot.reduced)]
            for age, share in enumerate(mix.tolist()):
                shelf[age] += share * lot.units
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
    return CountedStock(*shelves, on_order, expired, undated, doubts)


def _ignored_order(lot: Lot, is_late: bool) -> str:
    when = "were due on" if is_late else "come after today's order, on"
    return f"{quantity(lot.units)} on order {when} {lot.arrives}, and are not counted."
