"""A project's morning: a line for each product, and what is said once of them all."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from datetime import date

from perishgui.demand.dated import LiftSource
from perishgui.demand.outlook import Outlook
from perishgui.ledger.book import Kind
from perishgui.ledger.count import Count
from perishgui.ledger.estimate import MOST_DAYS_WITHOUT_SALES
from perishgui.ledger.recorded_count import count_on
from perishgui.model.catalogue import repeats_note
from perishgui.model.units import counted, listed
from perishgui.model.week import day_name, span_name
from perishgui.morning.line import Line, exceptions_first
from perishgui.morning.orders import order_line
from perishgui.morning.position import position
from perishgui.progress import SILENT, Progress
from perishgui.project import Entry, Project

# Of a store's products, at most this share is named for a count, or this many in a small one.
_COUNTED_SHARE, _FEW = 0.08, 3


class Briefing:
    """It changes nothing, and is safe on a worker."""

    def __init__(self, project: Project, day: date) -> None:
        self.project, self.day, self.morning = project, day, project.morning(day)
        self._coverage = project.coverage()

    def entries(self, store: str | None = None) -> list[Entry]:
        """Of one store or of all, with a product that is listed twice only once."""
        twins = self.project.repeated_keys
        return [
            entry
            for entry in self.project.entries
            if entry.key not in twins and store in (None, entry.scenario.store)
        ]

    def count(self, entry: Entry) -> Count:
        """With the lots that were typed or loaded for this day, or else those confirmed for it."""
        count = self.morning.count(entry.scenario.identity)
        return count if count.lots else count._replace(lots=count_on(entry.book, self.day))

    def basis(self, entry: Entry) -> object:
        """All that the entry's line depends on, for a view that keeps lines between edits."""
        scenario, morning = entry.scenario, self.morning
        count, factor = morning.count(scenario.identity), morning.store_factors.get(scenario.store)
        schedule = self.project.calendar.of(scenario)
        return entry, self.day, count, factor, self._coverage.of(scenario), schedule

    def line(self, entry: Entry) -> Line:
        covered, dated = self._coverage.of(entry.scenario), self.project.dated_demand(entry)
        return order_line(entry, self.morning, self.count(entry), covered, dated)

    def outlook(self, entry: Entry) -> Outlook | None:
        """The days behind its line, if it has records and a plan."""
        if not (plan := entry.store_plan):
            return None
        covered, dated = self._coverage.of(entry.scenario), self.project.dated_demand(entry)
        return position(plan, dated, entry.book, covered, self.count(entry), self.day).outlook

    def lines(self, store: str | None = None, progress: Progress = SILENT) -> list[Line]:
        """Errors and alerts come first."""
        entries, lines = self.entries(store), []
        for index, entry in enumerate(entries):
            if index % 50 == 0:
                progress.advance(index / len(entries), "Working out the orders")
            lines.append(self.line(entry))
        return exceptions_first(self.completed(lines, store))

    def completed(self, lines: Iterable[Line], store: str | None) -> list[Line]:
        """With the products to count picked, and a line for each stranger in the count."""
        known = {entry.scenario.identity for entry in self.project.entries}
        strangers = [
            Line(identity, None, self.day, error=count.problem or _STRANGER)
            for identity, count in self.morning.counts.items()
            if identity not in known and (not store or identity[1] in (store, None))
        ]
        return _with_recounts(list(lines)) + strangers

    def notices(self, store: str | None = None) -> list[str]:
        entries = self.entries(store)
        found = self._missing_sales(entries), self._unconfirmed(entries), self._unknown(entries)
        return list(filter(None, (*found, repeats_note(self.project.scenarios))))

    def sales_until(self, store: str | None = None) -> date | None:
        """The last day whose sales are in for every store that has any."""
        stores = {entry.scenario.store for entry in self.entries(store)}
        lasts = [days.last for each in stores if (days := self._coverage.sales_days(each)).bits]
        return date.fromordinal(min(lasts)) if lasts else None

    def is_confirmed(self, store: str | None = None) -> bool:
        today = self.day.toordinal()
        return any(entry.book.days(Kind.ORDERS).has(today) for entry in self.entries(store))

    def _missing_sales(self, entries: Sequence[Entry]) -> str:
        late: dict[date, list[str]] = defaultdict(list)
        for store in dict.fromkeys(entry.scenario.store for entry in entries):
            days = self._coverage.sales_days(store)
            missing = range(days.last + 1, self.day.toordinal())[-7:] if days.bits else ()
            own = [entry for entry in entries if entry.scenario.store == store] if missing else []
            if any(self._is_open(own, day) for day in missing):
                late[date.fromordinal(days.last)].append(store or "")
        if not late:
            return ""
        parts = [
            f"{day_name(last)}{f' in {listed(stores)}' if any(stores) else ''}"
            for last, stores in sorted(late.items())
        ]
        return (
            f"Sales are in only up to {listed(parts)}. The forecast stands in for the days since, "
            f"for {MOST_DAYS_WITHOUT_SALES} at most."
        )

    def _unconfirmed(self, entries: Sequence[Entry]) -> str:
        """Said only to a planner who usually confirms."""
        confirmed, today = [e.book.days(Kind.ORDERS) for e in entries], self.day.toordinal()
        for day in range(today - 1, today - 7, -1):
            if any(days.has(day) for days in confirmed):
                break
            if self._is_open(entries, day):
                if not any(days.has(day - back) for back in range(1, 8) for days in confirmed):
                    break
                name = day_name(date.fromordinal(day))
                return f"The morning of {name} was not confirmed, so its orders are unknown."
        return ""

    def _is_open(self, entries: Sequence[Entry], day: int) -> bool:
        """A new product has no weekdays of its own yet, and goes by the others'."""
        scenarios, days = [entry.scenario for entry in entries], range(day, day + 1)
        return any(
            (not s.weekday_factors or s.weekday_factors[(day - 1) % 7] > 0)
            and not self.project.calendar.of(s).closed(days)[0]
            for s in [s for s in scenarios if s.weekday_factors] or scenarios
        )

    def _unknown(self, entries: Sequence[Entry]) -> str:
        """The holidays and events of the coming week that have no past to learn from."""
        if not (self.project.daily and (self.project.calendar or self.project.has_ledger)):
            return ""
        week, lacking = range(self.day.toordinal(), self.day.toordinal() + 7), set()
        causes: dict[str, date] = {}
        for entry in entries:
            for lift in self.project.dated_demand(entry).lifts(week):
                if lift.source is LiftSource.UNKNOWN:
                    lacking.add(entry.key)
                    causes.setdefault(lift.cause, lift.day)
        if not causes:
            return ""
        first, last = min(causes.values()), max(causes.values())
        named = listed(sorted(causes, key=causes.__getitem__)) if len(causes) < 4 else "holidays"
        whose = "" if len(lacking) == len(entries) else f" for {counted(len(lacking), 'product')}"
        return (
            f"Demand on {span_name(first, last)} ({named}) is not known{whose}, for lack of a "
            "past, and is taken as normal. Give it a factor in the calendar."
        )


_STRANGER = "It was counted, but is not in the project."


def _with_recounts(lines: list[Line]) -> list[Line]:
    sizes = Counter(line.identity[1] for line in lines)
    room = {store: max(math.ceil(_COUNTED_SHARE * size), _FEW) for store, size in sizes.items()}
    for line in lines:
        # Or the list would fill up again as fast as it was worked through.
        room[line.identity[1]] -= line.is_counted
    doubtful = (index for index, line in enumerate(lines) if line.count_worth)
    for index in sorted(doubtful, key=lambda index: -lines[index].count_worth):
        if room[store := lines[index].identity[1]] > 0:
            room[store] -= 1
            lines[index] = lines[index]._replace(recount=True)
    return lines
