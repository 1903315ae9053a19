"""The one way in: a button, a menu, a paste and a drop all end here."""

from collections.abc import Callable, Sequence
from datetime import date
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QMimeData, QObject, Signal
from PySide6.QtWidgets import QApplication, QWidget

from perishgui.files.project.project_file import is_project
from perishgui.progress import Progress
from perishgui.project import Project
from perishgui.ui.kit.prompts import files_to_open, run_dialog, warn
from perishgui.ui.kit.worker import wait_for
from perishgui.ui.state.document import Document
from perishgui.ui.state.learning import learnt
from perishgui.ui.state.solving import Solving
from perishgui.ui.state.storage import Storage

if TYPE_CHECKING:
    from perishgui.files.intake.table import Table

_FILTER = "Tables and projects (*.csv *.tsv *.txt *.xlsx *.xlsm *.perish);;All files (*)"


class Bringing(QObject):
    """`expected` is the kind of table that a button asks for. It only settles a close call.

    `days` gives today, and the morning that is in view.
    """

    brought = Signal(str)

    def __init__(
        self, window: QWidget, document: Document, solving: Solving, storage: Storage,
        days: Callable[[], tuple[date, date]],
    ) -> None:  # fmt: skip
        super().__init__(window)
        self._window, self._document, self.days = window, document, days
        self._solving, self._storage = solving, storage

    def choose(self, expected: str = "") -> None:
        if paths := files_to_open(self._window, "Bring in files", _FILTER):
            self.take(paths, expected)

    def paste(self, expected: str = "") -> None:
        data = QApplication.clipboard().mimeData() or QMimeData()
        if paths := local_files(data):
            self.take(paths, expected)
        elif data.text().strip():
            self._bring([data.text()], expected)
        else:
            warn(self._window, "The clipboard holds no table. Copy the rows with their header.")

    def take(self, paths: Sequence[Path], expected: str = "") -> None:
        """A project is opened, and any tables beside it go into that one."""
        projects = [path for path in paths if is_project(path)]
        if len(projects) > 1:
            warn(self._window, "These are several projects, and only one can be open.")
        elif not projects or self._storage.open(projects[0]):
            self._bring([path for path in paths if path not in projects], expected)

    def _bring(self, sources: Sequence[Path | str], expected: str) -> None:
        document, window = self._document, self._window
        document.settle()
        work = partial(_opened, sources, document.project, expected)
        if not (sources and (opened := wait_for(window, "Reading", work))):
            return
        tables, unreadable = opened
        if not tables:
            warn(window, "\n\n".join(unreadable))
            return
        is_first_step = expected in ("range", "sales")
        if document.is_example and (is_first_step or any(map(_is_own_range, tables))):
            # A planner's own products take the place of an example, and are not added to it.
            self._storage.new()
            if document.is_example:
                return
        self._preview(tables, unreadable)

    def _preview(self, tables: "list[Table]", unreadable: list[str]) -> None:
        from perishgui.files.intake.finding import View
        from perishgui.ui.dialogs.bring_in.dialog import BringInDialog

        document, window = self._document, self._window
        view = View(*self.days(), document.store_filter, document.showing)
        dialog = BringInDialog(window, document, view, tables, unreadable)
        if not (run_dialog(dialog) and (outcome := dialog.outcome)):
            return
        label = dialog.label
        if project := learnt(window, document, outcome.project, dialog.base, document.shown):
            touched = {key for found in outcome.findings for key in found.touched}
            self._solving.solve(document.apply_refresh(label, project, touched))
            self.brought.emit(label.replace("Bring", "Brought", 1).replace("&&", "&") + ".")


def local_files(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]


def _is_own_range(table: "Table") -> bool:
    return table.path is not None and table.is_whole_range


def _opened(
    sources: Sequence[Path | str], project: Project, expected: str, progress: Progress
) -> "tuple[list[Table], list[str]]":
    # Imported here, in the worker, so that loading the readers stalls neither start nor window.
    import perishgui.files.intake.outcome  # noqa: F401
    from perishgui.files.intake.kinds import TableKind
    from perishgui.files.intake.opening import open_tables

    return open_tables(sources, project, TableKind(expected) if expected else None, progress)
