"""A set of scenarios with their results, their records and shared settings."""

import itertools
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, NamedTuple

from perishgui.demand.dated import DatedDemand
from perishgui.demand.periods import in_period
from perishgui.demand.profile import NO_PROFILE, Profile
from perishgui.errors import SolveError
from perishgui.ledger.book import NO_RECORDS, Book
from perishgui.ledger.count import Morning
from perishgui.ledger.coverage import Coverage
from perishgui.model.calendar import Calendar
from perishgui.model.catalogue import repeated
from perishgui.model.failure import Failure
from perishgui.model.known_file import KnownFile
from perishgui.model.scenario import Scenario
from perishgui.model.units import Units
from perishgui.planning.plan import StorePlan
from perishgui.search.settings import TabuSettings
from perishgui.steady.result import Result

_keys = itertools.count(1)


class Learnt(NamedTuple):
    """The inputs that planning took from the ledger, and a checksum of the sales behind them.

    An input that no longer has its value here was typed over, and is then left alone.
    """

    checksum: int
    inputs: Mapping[str, Any]


class Before(NamedTuple):
    """What an answer earned and ordered until a refresh. `steady` says which model's it was."""

    profit: float
    order: float
    steady: bool


@dataclass(frozen=True, slots=True)
class Entry:
    """A scenario, its steady-state `answer` and its store `plan`.

    Both always belong to exactly these inputs. `outdated` says that an edit discarded one of them.
    `key` follows the entry through edits, and so does `book`, its part of the ledger, and
    `profile`, what the ledger says of dated days.
    """

    scenario: Scenario
    answer: Result | Failure | None = None
    outdated: bool = False
    key: int = field(default_factory=lambda: next(_keys), compare=False)
    plan: StorePlan | Failure | None = None
    before: Before | None = None
    book: Book = NO_RECORDS
    learnt: Learnt | None = None
    profile: Profile = NO_PROFILE

    @property
    def result(self) -> Result | None:
        return self.answer if isinstance(self.answer, Result) else None

    @property
    def store_plan(self) -> StorePlan | None:
        return self.plan if isinstance(self.plan, StorePlan) else None

    def solved(self) -> Result:
        """The result, or a `SolveError` that says why there is none."""
        if isinstance(self.answer, Result):
            return self.answer
        raise SolveError(self.answer.message if self.answer else "Not solved yet.")

    def edited(self, scenario: Scenario) -> "Entry":
        """With other inputs. An answer or a plan survives an edit that it would not notice."""
        entry = replace(self, scenario=scenario, answer=None, plan=None)
        entry = entry.answered(self.answer) if self.answer else entry
        entry = entry.planned(self.plan) if self.plan else entry
        lost = bool((self.answer and not entry.answer) or (self.plan and not entry.plan))
        return replace(entry, outdated=self.outdated or lost)

    def answered(self, answer: Result | Failure) -> "Entry":
        """With this answer, unless the inputs have changed since it was asked for."""
        if answer.scenario is not self.scenario:
            if not self.scenario.has_same_optimum(answer.scenario):
                return self
            answer = replace(answer, scenario=self.scenario)
        return replace(self, answer=answer, outdated=False)

    def planned(self, plan: StorePlan | Failure) -> "Entry":
        """With this store plan, unless the inputs have changed since it was asked for."""
        if plan.scenario is not self.scenario:
            if not self.scenario.has_same_plan(plan.scenario):
                return self
            plan = replace(plan, scenario=self.scenario)
        return replace(self, plan=plan, outdated=False)


@dataclass(frozen=True, slots=True)
class Project:
    """What a project file holds."""

    entries: tuple[Entry, ...] = ()
    settings: TabuSettings = field(default_factory=TabuSettings)
    units: Units = field(default_factory=Units)
    # By day: counts that are not confirmed yet, demand factors and the planner's overrides.
    mornings: Mapping[date, Morning] = field(default_factory=dict)
    # Column titles whose use the planner corrected in an import: the input, or "" for none.
    column_uses: Mapping[str, str] = field(default_factory=dict)
    calendar: Calendar = field(default_factory=Calendar)
    # By a file's titles and the shape of its name.
    known_files: Mapping[str, KnownFile] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.units.country != self.calendar.country:
            object.__setattr__(self, "units", replace(self.units, country=self.calendar.country))

    @classmethod
    def of(cls, items: Iterable[Scenario | Result | StorePlan | Failure]) -> "Project":
        """A project of scenarios, results or store plans, with default settings."""
        return cls(tuple(map(_entry, items)))

    @property
    def scenarios(self) -> list[Scenario]:
        return [entry.scenario for entry in self.entries]

    @property
    def results(self) -> list[Result | None]:
        """One for each scenario: None where it is unsolved or has no best policy."""
        return [entry.result for entry in self.entries]

    @property
    def plans(self) -> list[StorePlan | None]:
        """One for each scenario: None where it has no store plan."""
        return [entry.store_plan for entry in self.entries]

    @property
    def repeated_keys(self) -> set[int]:
        """The entries with the name and store of an earlier one. They are never ordered."""
        return {self.entries[index].key for index in repeated(self.scenarios)}

    @property
    def has_ledger(self) -> bool:
        return any(entry.book for entry in self.entries)

    def coverage(self) -> Coverage:
        return Coverage((entry.scenario, entry.book) for entry in self.entries)

    def dated_demand(self, entry: Entry) -> DatedDemand:
        return DatedDemand(entry.scenario, self.calendar.of(entry.scenario), entry.profile)

    def morning(self, day: date) -> Morning:
        return self.mornings.get(day) or Morning(day)

    def with_morning(self, morning: Morning) -> "Project":
        """In place of that day's. Other days stay as they are."""
        return replace(self, mornings={**self.mornings, morning.day: morning})

    def with_books(self, books: Mapping[int, Book]) -> "Project":
        """With these, by the key of their entry. Recording never outdates a plan."""
        entries = (replace(e, book=books[e.key]) if e.key in books else e for e in self.entries)
        return replace(self, entries=tuple(entries))

    def in_period(self, period: str) -> "Project":
        """With every scenario converted and so without its answers. May raise `InputError`."""
        if period == self.units.period:
            return self
        entries = tuple(
            Entry(
                in_period(e.scenario, period), None, e.outdated or bool(e.answer or e.plan), e.key,
                book=e.book,
            )
            for e in self.entries
        )  # fmt: skip
        return replace(self, entries=entries, units=replace(self.units, period=period))

    @property
    def daily(self) -> bool:
        return self.units.period == "day"

    @property
    def period_days(self) -> int:
        return 1 if self.daily else 7


def _entry(item: Scenario | Result | StorePlan | Failure) -> Entry:
    if isinstance(item, StorePlan):
        return Entry(item.scenario, plan=item)
    return Entry(item) if isinstance(item, Scenario) else Entry(item.scenario, item)
