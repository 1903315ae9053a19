"""What one table was found to hold, and what it would change."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from enum import Enum, auto
from typing import NamedTuple

from perishgui.answers.model_choice import Showing
from perishgui.demand.fitted import GroupFit
from perishgui.errors import FileError
from perishgui.files.history.layout import HistoryLayout
from perishgui.files.history.table import HistoryTable
from perishgui.files.intake.table import Choices, Table
from perishgui.files.ranges.bad_row import BadRow
from perishgui.files.ranges.layout import Layout
from perishgui.files.sheets.sheet import Sheet
from perishgui.model.units import counted
from perishgui.project import Project
from perishgui.refresh.changes import Refresh
from perishgui.refresh.preview import change_counts
from perishgui.refresh.reduced_sales import Discount


class View(NamedTuple):
    """Where the planner is: `day` is the morning in view, and `store` the chosen one."""

    today: date
    day: date
    store: str | None = None
    showing: Showing = Showing.BY_INPUTS


class Topic(Enum):
    KIND = auto()
    STORE = auto()
    DATE_ORDER = auto()
    COLUMNS = auto()
    NEW_PRODUCTS = auto()


class Unsettled(FileError):
    def __init__(self, text: str, topic: Topic) -> None:
        super().__init__(text)
        self.topic = topic


@dataclass(eq=False)
class Finding:
    """Filled in step by step, so that a table which fails still shows how it was read.

    With a `problem` it changes nothing, and with a `topic` that is a question for the planner.
    `lines` say what changes, `warnings` what is left out, and `notes` how it was read.
    """

    table: Table
    choices: Choices
    problem: str = ""
    topic: Topic | None = None
    lines: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    sheet: Sheet | None = None
    header: int = 0
    titles: Sequence[str] = ()
    # Where the rows do not say: the stores to choose from, the one taken, and the day taken.
    stores: Sequence[str] = ()
    store: str | None = None
    day: date | None = None

    range_layout: Layout | None = None
    keeps_fitted_sales: bool | None = None
    bad_rows: Sequence[BadRow] = ()
    refresh: Refresh | None = None
    touched: list[int] = field(default_factory=list)

    layout: HistoryLayout | None = None
    discounts: Mapping[int, Discount] = field(default_factory=dict)
    is_fitted: bool = False
    history: HistoryTable | None = None
    fits: Sequence[GroupFit] = ()

    @property
    def is_usable(self) -> bool:
        return not (self.problem or self.choices.is_left_out)

    def refreshed(self, project: Project, refresh: Refresh, showing: Showing, lead: str) -> Project:
        project, touched = refresh.applied(project, showing)
        self.refresh, self.touched = refresh, [entry.key for entry in touched]
        text = change_counts(refresh)
        if not refresh.found_any:
            text = f"{len(refresh.new):,} new."
            text += f" {len(refresh.refused):,} left out." if refresh.refused else ""
        if planned := len(refresh.new) + sum(change.needs_planning for change in refresh.changed):
            text += f" {counted(planned, 'product')} will be planned."
        self.lines.append(f"{lead}: {text}")
        return project
