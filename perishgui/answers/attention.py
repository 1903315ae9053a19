"""Which scenarios a planner should look at first, and why."""

from typing import NamedTuple

from perishgui.answers.model_choice import Shown
from perishgui.answers.store_answer import LEAST_IN_STOCK_PERCENT
from perishgui.model.units import Units, quantity

_HEAVY_WASTE_PERCENT = 15
_HALF_A_CENT = 0.005


class Concern(NamedTuple):
    """Sorts with the most pressing first: by `kind`, and within it by `margin`."""

    kind: int
    margin: float
    reason: str


def attention(shown: Shown, units: Units) -> Concern | None:
    """The most pressing concern, if there is any."""
    if not (answer := shown.answer):
        if shown.entry.scenario.awaits_sales:
            return Concern(0, 1, "No sales yet")
        if shown.failure:
            return Concern(0, 0, "No plan is possible")
        return Concern(0, 1, "Solve it again" if shown.entry.outdated else "No plan yet")
    if answer.is_empty:
        scenario = shown.entry.scenario
        sales = scenario.primary_observed_sales or scenario.list_price_rate
        reason = f"Dropped, but sells {quantity(sales)} a {units.period}"
        return Concern(2, -sales, reason) if sales else None
    if (profit := answer.profit) < -_HALF_A_CENT:
        return Concern(1, profit, f"Loses {units.rate(-profit)}")
    if (waste := answer.waste_percent) >= _HEAVY_WASTE_PERCENT:
        return Concern(3, -waste, f"Wastes {waste:.0f}% of orders")
    if (in_stock := answer.in_stock_percent) is not None and in_stock < LEAST_IN_STOCK_PERCENT:
        return Concern(4, in_stock, f"Sold out on {100 - in_stock:.0f}% of {units.period}s")
    return None


def notes_of(shown: Shown, units: Units) -> str | None:
    """Why it is not stocked or has no plan, and every reason to look twice."""
    if answer := shown.answer:
        reason = [answer.instruction(units)] if answer.is_empty else []
        return " ".join([*reason, *answer.notes(units)])
    return shown.failure.message if shown.failure else None
