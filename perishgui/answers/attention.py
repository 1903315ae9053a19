"""Which scenarios a planner should look at first, and why."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from perishgui.answers.answer import Answer
from perishgui.answers.model_choice import Shown
from perishgui.answers.store_answer import LEAST_SERVED_PERCENT
from perishgui.model.fields import FROM_HISTORY
from perishgui.model.units import Units, quantity
from perishgui.planning.plan import StorePlan
from perishgui.project import Entry

_SEVERAL, _NEARLY_ALL = 3, 0.85
_SENTENCE = re.compile(r"\S.*?(?:[.?!](?=\s|$)|$)")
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
        return Concern(0, 1, "Plan it again" if shown.entry.outdated else "No plan yet")
    if answer.is_empty:
        scenario = shown.entry.scenario
        sales = scenario.primary_observed_sales or scenario.list_price_rate
        reason = f"Dropped, but sells {quantity(sales)} a {units.period}"
        return Concern(2, -sales, reason) if sales else None
    if (profit := answer.profit) < -_HALF_A_CENT:
        return Concern(1, profit, f"Loses {units.rate(-profit)}")
    if isinstance(plan := answer.source, StorePlan) and plan.misses_target:
        reached = plan.best.in_stock_percent
        return Concern(2, reached, f"Misses its target: in stock {reached:.0f}%")
    if (waste := answer.waste_percent) >= _HEAVY_WASTE_PERCENT:
        return Concern(3, -waste, f"Wastes {waste:.0f}% of orders")
    if (served := answer.served_percent) is not None and served < LEAST_SERVED_PERCENT:
        return Concern(4, served, f"Serves only {served:.0f}% of shoppers")
    return None


def shared_doubts(entries: Sequence[Entry]) -> list[str]:
    """The sentences in nearly every product's caveat. They are said once, and not of each."""
    counts = Counter([entry.scenario.caveat for entry in entries if entry.scenario.caveat])
    least = max(_NEARLY_ALL * len(entries), _SEVERAL)
    if counts.total() < least:
        return []
    sentences = _SENTENCE.findall(max(counts, key=counts.__getitem__).replace(FROM_HISTORY, ""))
    return [s for s in sentences if sum(n for text, n in counts.items() if s in text) >= least]


def said_once(shared: Sequence[str]) -> str:
    return f"Across the range: {' '.join(shared)}" if shared else ""


def own_notes(answer: Answer, units: Units, shared: Sequence[str]) -> list[str]:
    notes = answer.notes(units)
    for sentence in shared:
        notes = [note.replace(sentence, "") for note in notes]
    tidied = (" ".join(note.split()).removesuffix(FROM_HISTORY).rstrip() for note in notes)
    return list(filter(None, tidied)) if shared else notes


def notes_of(shown: Shown, units: Units, shared: Sequence[str] = ()) -> str | None:
    """Why it is not stocked or has no plan, and every reason of its own to look twice."""
    if answer := shown.answer:
        reason = [answer.instruction(units)] if answer.is_empty else []
        return " ".join([*reason, *own_notes(answer, units, shared)])
    return shown.failure.message if shown.failure else None
