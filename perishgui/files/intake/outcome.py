"""What some tables would do to a project together. Nothing is edited until the caller does."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from perishgui.errors import FileError, PerishError
from perishgui.files.calendars.table import calendar_columns
from perishgui.files.columns.dates import UnclearDateOrder
from perishgui.files.counts.columns import count_columns
from perishgui.files.counts.table import read_count
from perishgui.files.history.layout import Question
from perishgui.files.intake.finding import Finding, Topic, Unsettled, View
from perishgui.files.intake.kinds import TableKind
from perishgui.files.intake.logs import with_log, with_recording, with_sales
from perishgui.files.intake.memory import remembered
from perishgui.files.intake.ranges import with_range
from perishgui.files.intake.stores import choose_store
from perishgui.files.intake.table import Choices, Table
from perishgui.files.records.reading import Reading, Source, Subject, read_recording
from perishgui.files.sheets.sheet import Sheet
from perishgui.model.catalogue import Catalogue, title_of
from perishgui.model.units import counted
from perishgui.model.week import day_name
from perishgui.progress import SILENT, Progress
from perishgui.project import Project
from perishgui.refresh.recording import Recording

_FLAG = re.compile(r" \(--[a-z-]+\)")


class Outcome(NamedTuple):
    """`findings` are in the order of the tables."""

    project: Project
    findings: list[Finding]

    @property
    def is_settled(self) -> bool:
        """Whether no question is open, and something can come in."""
        return any(f.is_usable for f in self.findings) and not any(f.topic for f in self.findings)


def outcome_of(
    project: Project, tables: Sequence[tuple[Table, Choices]], view: View,
    progress: Progress = SILENT,
) -> Outcome:  # fmt: skip
    """A table that cannot be used holds none of the others up."""
    findings, order = [Finding(*each) for each in tables], [None, *TableKind]
    for index, found in enumerate(sorted(findings, key=lambda f: order.index(f.choices.kind))):
        if found.choices.is_left_out:
            continue
        try:
            project = _with_table(project, found, view, progress.part(index, len(findings)))
        except PerishError as error:
            found.problem, found.topic = str(error), _topic(error)
            found.lines, found.touched = [], []
        # The readers name the command line's flags.
        found.problem = _FLAG.sub("", found.problem)
        own_name = f"{found.sheet.name}: " if found.sheet else ""
        for said in (found.lines, found.warnings, found.notes):
            said[:] = dict.fromkeys(_FLAG.sub("", text.removeprefix(own_name)) for text in said)
    return Outcome(project, findings)


def _topic(error: PerishError) -> Topic | None:
    if isinstance(error, Unsettled):
        return error.topic
    if isinstance(error, UnclearDateOrder):
        return Topic.DATE_ORDER
    return Topic.COLUMNS if isinstance(error, Question) else None


def _with_table(project: Project, found: Finding, view: View, progress: Progress) -> Project:
    table, choices = found.table, found.choices
    if not choices.kind:
        said = "Its columns suit more than one kind." if table.readings else "Its titles are new."
        raise Unsettled(f"{said} What does it hold?", Topic.KIND)
    if not project.entries and choices.kind not in (TableKind.RANGE, TableKind.SALES):
        raise FileError("The project has no products yet. Bring in your range sheet first.")
    found.sheet = sheet = table.sheet(choices, progress)
    project = _READERS[choices.kind](project, found, sheet, view, progress)
    return replace(project, known_files=remembered(project.known_files, table, choices))


def _with_calendar(
    project: Project, found: Finding, sheet: Sheet, view: View, progress: Progress
) -> Project:
    found.header = calendar_columns(sheet).header
    found.titles, choices = sheet.titles(found.header), found.choices
    how = Reading(decimal_mark=choices.decimal_mark, date_order=choices.date_order)
    recording = read_recording(project, [Source(Subject.CALENDAR, sheet)], how, progress)
    return with_recording(project, found, recording, progress)


def _with_count(
    project: Project, found: Finding, sheet: Sheet, view: View, progress: Progress
) -> Project:
    """It is the morning's until that is confirmed, and then goes into the ledger."""
    choices, found.header = found.choices, count_columns(sheet).header
    found.titles, found.day = sheet.titles(found.header), choices.day or view.day
    choose_store(project, found, view)
    new, notes = read_count(
        sheet, Catalogue(project.scenarios), found.day, found.store, choices.decimal_mark,
        choices.date_order, progress,
    )  # fmt: skip
    known = {scenario.identity for scenario in project.scenarios}
    good = [each for each, count in new.counts.items() if each in known and not count.problem]
    found.notes = notes
    found.warnings = Recording(
        unknown=[title_of(k) for k, c in new.counts.items() if k not in known and not c.problem],
        problems=[f"“{title_of(k)}”: {c.problem}" for k, c in new.counts.items() if c.problem],
    ).left_out
    if not (good or new.store_factors):
        raise FileError("It has nothing for this project.")
    found.lines.append(f"The count of {counted(len(good), 'product')} on {day_name(found.day)}.")
    # Rows that an earlier file got wrong, and so left without a product, go.
    old = project.morning(found.day)
    kept = {identity: count for identity, count in old.counts.items() if identity in known}
    return project.with_morning(replace(old, counts=kept).recounted(new))


_READERS: dict[TableKind, Callable[[Project, Finding, Sheet, View, Progress], Project]] = {
    TableKind.RANGE: with_range,
    TableKind.CALENDAR: _with_calendar,
    TableKind.SALES: with_sales,
    TableKind.DELIVERIES: with_log,
    TableKind.WASTE: with_log,
    TableKind.COUNT: _with_count,
}
