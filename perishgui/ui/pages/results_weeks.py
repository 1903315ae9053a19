"""The recorded weeks against the plan: a sentence, the headline figures, a picture and a table."""

from collections.abc import Callable
from datetime import date
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu

from perishgui.analysis.review import By, Review, Reviewer, notes
from perishgui.analysis.week_figures import WeekFigures
from perishgui.files.reports.review_table import review_table
from perishgui.model.units import Units
from perishgui.model.week import day_name
from perishgui.progress import Progress
from perishgui.ui.kit.cards import Card, Tile
from perishgui.ui.kit.exports import export_picture, export_table
from perishgui.ui.kit.flat_tabs import FlatTabs
from perishgui.ui.kit.table_view import TableView, sorted_by
from perishgui.ui.kit.widgets import FAINT, OneLine, Text, column, evenly, row, split
from perishgui.ui.pages.results_view import ResultsView
from perishgui.ui.plots.review import ReviewFigure

_UNITS, _MONEY, _SIGNED, _PERCENT = "{:,.0f}", "money", "signed", "{:.0f}%"
# Each column's figure, which is None where it is not known, and how it is written.
_COLUMNS: dict[str, tuple[Callable[[WeekFigures], float | None], str]] = {
    "Takings": (lambda f: f.takings, _MONEY),
    "Units\nsold": (lambda f: f.sales, _UNITS),
    "Of which\nreduced": (lambda f: f.reduced_sales, _UNITS),
    "Waste,\nrecorded": (lambda f: f.recorded_waste if f.has_waste_log else None, _UNITS),
    "Waste,\nestimated": (lambda f: f.estimated_waste if f.has_waste_estimate else None, _UNITS),
    "Sell-outs,\nrecorded": (lambda f: f.recorded_sold_out or None, _UNITS),
    "Sell-outs,\nestimated": (lambda f: f.estimated_sold_out if f.tracked_days else None, _UNITS),
    "Profit,\nestimated": (lambda f: f.profit, _MONEY),
    "Planned\nprofit": (lambda f: f.planned_profit if f.has_plan else None, _MONEY),
    "Against\nthe plan": (lambda f: f.lead, _SIGNED),
    "Forecast\nerror": (lambda f: f.forecast_error_percent, _PERCENT),
}
_LEAD = 1 + list(_COLUMNS).index("Against\nthe plan")
_TILES = (
    "Takings", "Sold with a sticker", "Waste at cost", "Sell-outs, estimated", "Profit, estimated",
    "Forecast error",
)  # fmt: skip


class _Listing(NamedTuple):
    by: By
    column: int
    descending: bool


class _Rows(NamedTuple):
    """`remarks` are true of every row, and so are said once."""

    cells: list[list[str]]
    empty_columns: set[int]
    remarks: str


class WeeksView(ResultsView):
    title = "Against the plan"

    def build(self) -> None:
        self.tiles = [Tile(caption) for caption in _TILES]
        self.figure, self.table = ReviewFigure(), TableView("Results")
        self.by, read_out = FlatTabs("Add up by"), OneLine(role=FAINT)
        for by in By:
            self.by.addTab(f"By {by}")
        self.remarks = Text(role=FAINT)
        self._reviewer = Reviewer()
        header = self.table.horizontalHeader()
        header.setStretchLastSection(True)
        header.setSectionsClickable(True)
        self._sort_as_usual()
        header.sectionClicked.connect(self._list_again)
        self.by.currentChanged.connect(self._sort_as_usual)
        self.by.currentChanged.connect(self._list_again)
        self.figure.hovered.connect(read_out.setText)
        listed = column(row(self.by, read_out, grow=read_out), self.table, self.remarks)
        down = split({Card(column(self.figure)): 48, Card(listed, 6, 4): 52}, down=True)
        self.fill(column(evenly(self.tiles), down, grow=down))

    def begin(self) -> None:
        self.say("Reading the ledger…")
        self._list_again()

    def forget(self) -> None:
        super().forget()
        self._reviewer = Reviewer()

    def add_export_actions(self, menu: QMenu) -> None:
        if review := self.figure.data:

            def export(by: By | None) -> None:
                export_table(self, "Results", review_table(review, by))

            shown = self._listing.by
            menu.addAction("Every product and week as XLSX or CSV…", lambda: export(None))
            menu.addAction(f"The table by {shown} as XLSX or CSV…", lambda: export(shown))
            menu.addAction(
                "The picture as PNG…", partial(export_picture, self, self.figure, "Results")
            )

    @property
    def _listing(self) -> _Listing:
        header = self.table.horizontalHeader()
        descending = header.sortIndicatorOrder() is Qt.SortOrder.DescendingOrder
        return _Listing(list(By)[self.by.currentIndex()], header.sortIndicatorSection(), descending)

    def _sort_as_usual(self) -> None:
        """The latest week first, or what fell furthest short of its plan."""
        up, down = Qt.SortOrder.AscendingOrder, Qt.SortOrder.DescendingOrder
        usual = (_LEAD, up) if self.by.currentIndex() else (0, down)
        self.table.horizontalHeader().setSortIndicator(*usual)

    def _list_again(self) -> None:
        project, listing = self.document.project, self._listing
        reviewed = partial(self._reviewer.review, project, self.document.found, self.span)

        def work(progress: Progress) -> tuple[Review, _Rows]:
            review = reviewed(progress)
            return review, _rows(review, listing, project.units, progress)

        self.worker.start(work, lambda done: self._present(*done, listing.by))

    def _present(self, review: Review, rows: _Rows, by: By) -> None:
        units, total = self.document.units, review.total
        if total.days and not self.is_current:
            self.figure.present(review, units)
            for tile, words in zip(self.tiles, _headlines(total, units), strict=True):
                tile.say(*words)
        titles = "Week from" if by is By.WEEK else by.capitalize(), *_COLUMNS, "Notes"
        self.table.show_rows(titles, rows.cells, range(1, len(titles) - 1))
        for at in range(len(titles)):
            self.table.setColumnHidden(at, at in rows.empty_columns)
        self.remarks.say(rows.remarks)
        self.say(review.sentence(units), bool(total.days))


def _rows(review: Review, listing: _Listing, units: Units, progress: Progress) -> _Rows:
    values: list[Any] = []
    rows, noted, empty = [], [], set(range(1, len(_COLUMNS) + 1))
    for label, f in review.grouped(listing.by):
        progress.check()
        figures = [read(f) if f.days else None for read, _ in _COLUMNS.values()]
        texts = map(partial(_written, units), figures, (form for _, form in _COLUMNS.values()))
        name = day_name(label) if isinstance(label, date) else label or f"No {listing.by}"
        rows.append([name, *texts])
        noted.append(notes(f, listing.by is By.WEEK))
        values.append((label, *figures, " ".join(noted[-1]))[listing.column])
        empty -= {at for at in empty if rows[-1][at]}
    common = [note for note in noted[0] if all(note in own for own in noted)] if noted else []
    for cells, own in zip(rows, noted, strict=True):
        cells.append(" ".join(note for note in own if note not in common))
    return _Rows(sorted_by(rows, values, listing.descending), empty, " ".join(common))


def _written(units: Units, value: float | None, form: str) -> str:
    if value is None:
        return ""
    if form in (_MONEY, _SIGNED):
        return ("+" if form == _SIGNED and value >= 0.005 else "") + units.money(round(value, 2))
    return form.format(value)


def _headlines(f: WeekFigures, units: Units) -> list[tuple[str, str]]:
    waste = sold_out = error = "–", "not known"
    if f.waste is not None:
        share = f"{f.waste / (f.sales + f.waste or 1):.1%} of units"
        estimated = "partly estimated" if f.recorded_waste else "estimated"
        waste = units.money(f.waste_cost, True), estimated if f.estimated_waste >= 0.5 else share
    if f.sold_out is not None:
        sold_out = f"{f.sold_out:,.0f}", f"{f.sold_out / (f.tracked_days or f.days):.0%} of days"
    if f.forecast_error_percent is not None:
        error = f"{f.forecast_error_percent:.0f}%", "by product and week"
    lead = ""
    if f.lead is not None and f.planned_profit > 0:
        share = f"{abs(f.lead) / f.planned_profit:.1%}"
        lead = f"{share} {'above' if f.lead > 0 else 'below'} plan"
    return [
        (units.money(f.takings, True), f"{f.sales:,.0f} units"),
        (f"{f.reduced_sales:,.0f}", f"{f.reduced_sales / (f.sales or 1):.1%} of units"),
        waste, sold_out, (units.money(f.profit, True), lead), error,
    ]  # fmt: skip
