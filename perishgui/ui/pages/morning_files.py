"""What comes out of a morning: the confirmation and the sheets."""

import zlib
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QFileInfo, QObject, QUrl, Signal
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QMenu, QWidget

from perishgui.files.reports.order_tables import orders_table, supplier_table
from perishgui.model.units import counted
from perishgui.model.week import day_name
from perishgui.morning.line import Line, by_supplier, exceptions_first
from perishgui.progress import Progress
from perishgui.project import Project
from perishgui.ui.kit import preferences
from perishgui.ui.kit.exports import export, export_table
from perishgui.ui.kit.prompts import (
    CANCEL,
    ask,
    file_to_save,
    folder_to_save_in,
    warn,
)
from perishgui.ui.kit.worker import wait_for
from perishgui.ui.state.document import Document
from perishgui.ui.state.order_desk import OrderDesk

_PROBLEMS_NAMED = 3


class MorningFiles(QObject):
    """Sheets are for the chosen store or for all, whatever the category and the search."""

    written = Signal(str)

    def __init__(
        self, page: QWidget, document: Document, desk: OrderDesk, save: Callable[[], bool]
    ) -> None:
        super().__init__(page)
        self._page, self._document, self._desk, self._save = page, document, desk, save

    def confirm(self) -> None:
        """The morning is recorded and saved first, so that a sheet that fails loses nothing."""
        from perishgui.ui.pdf.morning_sheets import write_sheets

        document, page, day = self._document, self._page, self._desk.day
        if not (self._is_meant() and (folder := self._folder() or self._choose_folder())):
            return
        if not (lines := self._confirmed_lines()):
            return
        project, store = document.project, document.store_filter
        is_saved = self._save()
        self._remember(folder)
        written = wait_for(
            page, "Writing the sheets", partial(write_sheets, project, lines, store, folder)
        )
        done = f"Wrote {counted(len(written.paths), 'sheet')} to {folder}." if written else ""
        if not written or written.problems:
            done = f"Not all sheets of {day_name(day)} were written."
        self.written.emit(done if is_saved else f"The project is not saved. {done}")
        if written and written.problems:
            more = len(written.problems) - _PROBLEMS_NAMED
            lines_of_text = (
                *written.problems[:_PROBLEMS_NAMED],
                *([f"So it is with {more:,} more."] if more > 0 else []),
                "Nothing is lost. Put that right, or choose another folder under “More”, and "
                "press the button again.",
            )
            warn(page, "\n\n".join(lines_of_text))

    def fill_menu(self, menu: QMenu) -> None:
        advice = self._desk.advice
        menu.addAction("Choose the folder for the sheets…", self._choose_folder)
        if folder := self._folder():
            place = QUrl.fromLocalFile(str(folder))
            menu.addAction("Open that folder", lambda: QDesktopServices.openUrl(place))
        if not (advice and advice.can_confirm):
            return
        menu.addSection("Export without confirming")
        menu.addAction("Staff sheet…", self._export_staff_sheet)
        orders = menu.addMenu("Supplier file")
        for name in by_supplier(advice.lines):
            orders.addAction(f"{name.replace('&', '&&')}…", partial(self._export_order, name))
        orders.addAction("All in one file…", partial(self._export_order, None))
        menu.addAction("Every line…", self._export_lines)

    def _is_meant(self) -> bool:
        day = self._desk.day
        if day == self._desk.clock() or not self._document.project.daily:
            return True
        question = f"{day_name(day)} is not today. Record its orders as placed all the same?"
        return ask(self._page, question, "Confirm", CANCEL) != CANCEL

    def _confirmed_lines(self) -> list[Line] | None:
        from perishgui.morning.confirming import confirmed

        document, day = self._document, self._desk.day
        before, advising = document.project, self._desk.advising()

        def work(progress: Progress) -> tuple[list[Line], Project]:
            lines = advising(progress.part(0, 2)).lines
            progress.advance(0.5, "Recording the morning")
            return lines, confirmed(before, day, lines) if before.daily else before

        if not (found := wait_for(self._page, "Confirming", work)):
            return None
        if document.project is not before:
            warn(self._page, "The plans are still changing. Confirm when planning has ended.")
            return None
        document.edit(f"Confirm {day_name(day)}", found[1])
        return found[0]

    @property
    def _folder_key(self) -> str:
        """Each project has its own, or two would replace each other's sheets."""
        return f"sheet_folders/{zlib.crc32(bytes(self._document.path or Path()))}"

    def _folder(self) -> Path | None:
        name = preferences.text(self._folder_key)
        return Path(name) if name and QFileInfo(name).isDir() else None

    def _choose_folder(self) -> Path | None:
        if folder := folder_to_save_in(self._page, "Choose a folder for the morning's sheets"):
            self._remember(folder)
        return folder

    def _remember(self, folder: Path) -> None:
        preferences.remember(self._folder_key, str(folder))

    def _lines(self) -> Sequence[Line]:
        advice = wait_for(self._page, "Working out the orders", self._desk.advising())
        return exceptions_first(advice.lines) if advice else ()

    def _name(self, what: str) -> str:
        return " ".join(filter(None, (what, self._document.store_filter, str(self._desk.day))))

    def _export_lines(self) -> None:
        if lines := self._lines():
            export_table(self._page, self._name("Orders"), orders_table(lines))

    def _export_order(self, supplier: str | None) -> None:
        if lines := self._lines():
            own = by_supplier(lines).get(supplier, []) if supplier else lines
            name = self._name(f"Order {supplier}" if supplier else "Order")
            export_table(self._page, name, supplier_table(own))

    def _export_staff_sheet(self) -> None:
        from perishgui.ui.pdf.staff_sheet import write_staff_sheet

        name, units = f"{self._name('Staff sheet')}.pdf", self._document.units
        chosen = file_to_save(self._page, "Export the staff sheet", name, ["PDF (*.pdf)"])
        if chosen and (lines := self._lines()):
            export(self._page, chosen[0], partial(write_staff_sheet, lines, units, chosen[0]))
