"""All that Today shows, worked out in one go on a worker."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import TYPE_CHECKING, NamedTuple

from perishgui.answers.filtering import Filter
from perishgui.ledger.book import Kind
from perishgui.model.catalogue import Identity
from perishgui.morning.line import Line
from perishgui.morning.overview import Overview, closures, concerns, overview
from perishgui.progress import Progress
from perishgui.project import Entry, Project

if TYPE_CHECKING:
    from perishgui.morning.briefing import Briefing


class Advice(NamedTuple):
    """`lines` are those of the chosen store, and `shown` those that the whole filter lets through.

    `unconfirmed` counts the lines whose order is not the one that was confirmed for the day.
    `unused` are the labels that tell no lines apart, such as the store where there is only one.
    """

    briefing: "Briefing"
    filter: Filter
    entries: Mapping[Identity, Entry]
    lines: list[Line]
    shown: dict[Identity, Line]
    overview: Overview
    notices: list[str]
    closures: list[str]
    sales_until: date | None
    is_confirmed: bool
    unconfirmed: int
    unused: set[str]

    @property
    def can_confirm(self) -> bool:
        return any(line.order_quantity is not None for line in self.lines)


class _Known(NamedTuple):
    basis: object
    line: Line
    is_as_confirmed: bool


class Adviser:
    """Keeps each line for as long as its basis holds, so an edit costs only its own lines."""

    def __init__(self) -> None:
        self._known: dict[int, _Known] = {}

    def advise(self, project: Project, day: date, wanted: Filter, progress: Progress) -> Advice:
        # Imported here, in the worker, to keep the compiled kernels out of the window's start.
        from perishgui.morning.briefing import Briefing

        briefing, store, found = Briefing(project, day), wanted.store, []
        entries = briefing.entries(store)
        for index, entry in enumerate(entries):
            progress.advance(index / len(entries), "Working out the orders")
            basis, known = briefing.basis(entry), self._known.get(entry.key)
            if not known or known.basis != basis:
                line = briefing.line(entry)
                known = self._known[entry.key] = _Known(basis, line, _is_as_confirmed(entry, line))
            found.append(known)
        lines = briefing.completed((known.line for known in found), store)
        shown = sorted((line for line in lines if _passes(line, wanted)), key=_place)
        scenarios = [entry.scenario for entry in wanted.visible(entries)]
        return Advice(
            briefing, wanted, {entry.scenario.identity: entry for entry in entries}, lines,
            {line.identity: line for line in shown}, overview(shown), briefing.notices(store),
            closures(project.calendar, scenarios, day), briefing.sales_until(store),
            briefing.is_confirmed(store), sum(not known.is_as_confirmed for known in found),
            _unused(entries),
        )  # fmt: skip


def _is_as_confirmed(entry: Entry, line: Line) -> bool:
    today = line.day.toordinal()
    if not entry.book.days(Kind.ORDERS).has(today):
        return line.order_quantity is None
    units = entry.book.columns(Kind.ORDERS, range(today, today + 1))[1].sum()
    return bool(abs(units - sum(order.quantity for order in line.orders)) <= 1e-5 * units)


def _unused(entries: Sequence[Entry]) -> set[str]:
    used = {
        "store": len({entry.scenario.store for entry in entries}) > 1,
        "supplier": any(entry.scenario.supplier for entry in entries),
        "category": any(entry.scenario.category for entry in entries),
    }
    return {label for label, is_used in used.items() if not is_used}


def _passes(line: Line, wanted: Filter) -> bool:
    scenario = line.scenario
    category, supplier = (scenario.category, scenario.supplier) if scenario else (None, None)
    if wanted.category not in (None, category):
        return False
    if not wanted.search:
        return True
    text = " ".join(filter(None, (line.title, category, supplier, *concerns(line), *line.notes)))
    return all(word in text.casefold() for word in wanted.search.casefold().split())


def _place(line: Line) -> tuple[bool, bool, str]:
    """What is ordered comes first, by supplier, and otherwise in the project's order."""
    supplier = line.scenario.supplier if line.scenario else None
    return not line.orders, not supplier, (supplier or "").casefold()
