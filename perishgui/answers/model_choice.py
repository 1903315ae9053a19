"""Which of an entry's two answers is shown. This is the only place that decides it."""

from enum import Enum, auto
from typing import NamedTuple

from perishgui.answers.answer import Answer
from perishgui.answers.steady_answer import SteadyAnswer
from perishgui.answers.store_answer import StoreAnswer
from perishgui.model.failure import Failure
from perishgui.model.units import Units
from perishgui.planning.plan import StorePlan
from perishgui.project import Entry
from perishgui.steady.result import Result
from perishgui.wording.steady import against_today

_PLAIN = {
    "two shops": "some reduced",
    "primary only": "full price",
    "not solved": "not planned",
    "no policy": "no plan",
}


class Shown(NamedTuple):
    """An entry as the steady state answers it, or as its store plan does."""

    entry: Entry
    steady: bool

    @property
    def found(self) -> Result | StorePlan | Failure | None:
        return self.entry.answer if self.steady else self.entry.plan

    @property
    def answer(self) -> Answer | None:
        found = self.found
        if isinstance(found, Result):
            return SteadyAnswer(found)
        return StoreAnswer(found) if isinstance(found, StorePlan) else None

    @property
    def profit(self) -> float | None:
        found = self.found
        return None if found is None or isinstance(found, Failure) else found.profit

    @property
    def failure(self) -> Failure | None:
        return self.found if isinstance(self.found, Failure) else None

    def today_unsolved(self, units: Units) -> str:
        """What can be said of today's policy with no answer. Only the steady state prices it."""
        return against_today(self.entry.scenario, None, units) if self.steady else ""

    @property
    def status(self) -> str:
        """The plan's name, or in two or three words why there is none."""
        found = self.found
        if found is None:
            return "out of date" if self.entry.outdated else "not solved"
        if isinstance(found, Failure):
            return "no sales yet" if self.entry.scenario.awaits_sales else "no policy"
        return found.plan_name

    @property
    def plain_status(self) -> str:
        """For outside the Product page, where “two shops” would be read as two stores."""
        status = self.status
        return _PLAIN.get(status, status)

    @property
    def error(self) -> str | None:
        """Why there is no answer, as a sentence."""
        if self.found is None:
            return "Out of date: solve it again." if self.entry.outdated else "Not solved yet."
        return self.failure.message if self.failure else None


class Showing(Enum):
    """`BY_INPUTS` is the store plan where a real-week input is set, and else the steady state."""

    BY_INPUTS = auto()
    STEADY_STATE = auto()
    STORE_PLANS = auto()

    def of(self, entry: Entry) -> Shown:
        if self is Showing.BY_INPUTS:
            return Shown(entry, not entry.scenario.has_real_weeks)
        return Shown(entry, self is Showing.STEADY_STATE)
