"""Sales, deliveries and waste go into the ledger. A sales history is fitted as well."""

import re
from dataclasses import replace
from datetime import date, timedelta

from perishgui.demand.fit import fit_groups
from perishgui.demand.fitted_scenario import with_fit
from perishgui.errors import FileError, PerishError
from perishgui.files.columns.dates import UnclearDateOrder
from perishgui.files.columns.meanings import Meaning
from perishgui.files.history.flat import FlatTable, history_header
from perishgui.files.history.guess import suggested_layout
from perishgui.files.history.layout import ROLES, HistoryLayout, Question, Role
from perishgui.files.history.sample import Sample
from perishgui.files.history.table import read_history
from perishgui.files.intake.finding import Finding, Topic, Unsettled, View
from perishgui.files.intake.kinds import TableKind
from perishgui.files.intake.stores import choose_store
from perishgui.files.records.layout import records_layout
from perishgui.files.records.reading import MOVEMENTS, Reading, Source, Subject, read_recording
from perishgui.files.sheets.sheet import Sheet
from perishgui.ledger.book import Kind
from perishgui.progress import Progress
from perishgui.project import Project
from perishgui.refresh.from_fits import other_period, refresh_from_fits, with_categories
from perishgui.refresh.recording import Recording
from perishgui.refresh.reduced_sales import corrected, discounts, taken_for

# Sales of this many days are a history, from which products without a ledger take their figures.
_HISTORY_DAYS = 28
_COSTS = Role.COST, Role.TOTAL_COST


def with_log(
    project: Project, found: Finding, sheet: Sheet, view: View, progress: Progress
) -> Project:
    """Deliveries or waste."""
    recording = _Log(project, found, sheet, view).recording(project, progress.part(0, 2))
    return with_recording(project, found, recording, progress.part(1, 2))


def with_sales(
    project: Project, found: Finding, sheet: Sheet, view: View, progress: Progress
) -> Project:
    log, recording, why_not = _Log(project, found, sheet, view), Recording(), ""
    try:
        if project.entries and log.is_dated:
            recording = log.recording(project, progress.part(0, 3))
    except (Question, UnclearDateOrder):
        raise
    except PerishError as error:
        if found.choices.fits is False:
            raise
        why_not = str(error)
    found.is_fitted = bool(found.choices.fits)
    if found.choices.fits is None:
        found.is_fitted = _is_a_history(project, recording)
    if found.is_fitted:
        fitted = log.fitted(project, progress.part(1, 3))
        if len(fitted.entries) > len(project.entries) and log.is_dated:
            try:
                recording, why_not = log.recording(fitted, progress.part(2, 3)), ""
            except PerishError as error:
                why_not = str(error)
        project = fitted
        if why_not and project.daily:
            found.notes.append(f"Its days do not go into the ledger. {why_not}")
        if not recording.rows:
            return project
    return with_recording(project, found, recording, progress.part(2, 3))


def with_recording(
    project: Project, found: Finding, recording: Recording, progress: Progress
) -> Project:
    found.warnings += recording.left_out
    found.notes += recording.notes
    project, _, lines = recording.preview(project, progress)
    if not lines and recording.left_out:
        raise FileError("It has nothing for this project.")
    sold = recording.rows.get(Kind.SALES, {})
    entries = (entry for entry in project.entries if entry.scenario.identity in sold)
    days = {entry.key: sold[entry.scenario.identity][:, 0] for entry in entries}
    found.discounts = discounts(project, days, progress)
    if marks := found.choices.marks:
        outdated = taken_for(project, days, progress)
        for percent, mark in marks.items():
            progress.check()
            project = corrected(project, mark, days.keys(), percent).project
        lines = [line for line in lines if line not in outdated]
        lines += taken_for(project, days, progress)
    found.lines += lines or ["There is nothing to record."]
    return project


def _is_a_history(project: Project, recording: Recording) -> bool:
    if not (sold := recording.rows.get(Kind.SALES)):
        return not (recording.rows or (recording.notes and not recording.left_out))
    days = max(table[:, 0].max() - table[:, 0].min() + 1 for table in sold.values())
    entries = (entry for entry in project.entries if entry.scenario.identity in sold)
    return days >= _HISTORY_DAYS and not any(Kind.SALES in e.book.packed for e in entries)


class _Log:
    def __init__(self, project: Project, found: Finding, sheet: Sheet, view: View) -> None:
        self._found, self._sheet, self._view = found, sheet, view
        choices, self._subject = found.choices, Subject(str(found.choices.kind))
        found.header = history_header(sheet) if choices.header is None else choices.header
        layout = records_layout(
            sheet, MOVEMENTS[self._subject], None, choices.product_columns, project.scenarios,
            found.header,
        )  # fmt: skip
        if own := choices.layout:
            moved = {role: at for role, at in layout.columns.items() if role not in ROLES}
            taken = {*own.columns.values(), *own.groups}
            columns = {role: at for role, at in moved.items() if at not in taken} | {**own.columns}
            layout = replace(own, columns=columns, logs=layout.logs)
        found.layout = self._layout = layout
        flat = FlatTable(sheet, found.header, layout.product_columns)
        found.titles = flat.titles
        choose_store(project, found, view)
        self.is_dated = Role.DATE in layout.columns or not flat.sample
        if not self.is_dated and project.entries and _is_one_day(Sample(flat), layout):
            found.day, self.is_dated = choices.day or self._likely_day(), True
        self._basis = choices.sheet, choices.encoding, choices.decimal_mark, choices.date_order

    def recording(self, project: Project, progress: Progress) -> Recording:
        found, choices = self._found, self._found.choices
        how = Reading(
            found.day, found.store, choices.decimal_mark, choices.date_order, choices.whole_days,
            choices.replaces_days, today=self._view.today,
        )  # fmt: skip
        columns = {role: at for role, at in self._layout.columns.items() if role not in _COSTS}
        source = Source(self._subject, self._sheet, replace(self._layout, columns=columns))
        products = [(s.identity, s.description, s.case_size) for s in project.scenarios]
        return found.table.kept(
            f"recording for {len(products)}",
            (self._basis, source.layout, how, products),
            lambda: read_recording(project, [source], how, progress),
        )

    def fitted(self, project: Project, progress: Progress) -> Project:
        found, choices, sheet = self._found, self._found.choices, self._sheet
        layout = choices.layout or suggested_layout(
            sheet, found.header, product_columns=choices.product_columns
        )
        columns = {role: at for role, at in layout.columns.items() if role in ROLES}
        found.layout = layout = replace(layout, columns=columns)
        reading = choices.decimal_mark, choices.date_order, progress.part(0, 10)
        basis, assumed = (self._basis, layout), choices.assumptions
        found.history = table = found.table.kept(
            "history", basis, lambda: read_history(sheet, layout, *reading)
        )
        groups = with_categories(table.groups, project.entries)
        stocks = replace(assumed, shelf_life=None, cost_percent=None)
        found.fits = fits = found.table.kept(
            "fits",
            (basis, stocks, project.calendar, [group.category for group in groups]),
            lambda: fit_groups(groups, stocks, progress, table.warnings, project.calendar),
        )
        if problem := other_period(table.period, project.units.period):
            raise FileError(
                f"{problem} Choose its Period among the inputs, or start a new project."
            )
        if all(fit.error for fit in fits):
            raise FileError(f"Nothing can be fitted, and none of it recorded. {fits[0].error}")
        if choices.lent and choices.lent[1] < len(fits):
            return self._with_lent_fit(project, *choices.lent)
        given = {"store": found.store} if found.store else {}
        refresh = refresh_from_fits(project.entries, fits, assumed, given, progress)
        if not (refresh.new or refresh.changed or refresh.unchanged):
            usable = next(fit.identity[0] for fit in fits if not fit.error)
            why = next(why for (name, _), why in refresh.refused if name == usable)
            raise Unsettled(f"“{usable}”: {why}", Topic.NEW_PRODUCTS)
        return found.refreshed(project, refresh, self._view.showing, "Fitted demand")

    def _with_lent_fit(self, project: Project, key: int, index: int) -> Project:
        found, entries = self._found, list(project.entries)
        for at, entry in enumerate(entries):
            if entry.key == key:
                entries[at] = entry.edited(with_fit(entry.scenario, fit := found.fits[index]))
                found.lines.append(f"“{entry.scenario.title}” takes the demand of “{fit.name}”.")
                found.touched = [key]
        return replace(project, entries=tuple(entries))

    def _likely_day(self) -> date:
        """The day in the file's name, or else the last on which it could be complete."""
        is_delivery = self._found.choices.kind is TableKind.DELIVERIES
        latest = self._view.day - timedelta(0 if is_delivery else 1)
        named = re.search(r"(20\d\d)[-_.]?(\d\d)[-_.]?(\d\d)", self._found.table.name)
        try:
            return min(date(*map(int, named.groups())), latest) if named else latest
        except ValueError:
            return latest


def _is_one_day(sample: Sample, layout: HistoryLayout) -> bool:
    """Without dates, rows of one product are successive periods, unless they are receipts."""
    is_single = layout.groups and not sample.repeats(layout.groups)
    return bool(layout.logs or is_single or (layout.groups and sample.titled(Meaning.LINE)))
