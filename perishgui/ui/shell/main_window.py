"""The main window. It only wires the pages together."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow

from perishgui.files.project.project_file import is_project
from perishgui.ui.kit import preferences
from perishgui.ui.kit.prompts import TABLE_FILTER, file_to_open
from perishgui.ui.kit.worker import stop_all_jobs
from perishgui.ui.pages.calendar.page import CalendarPage
from perishgui.ui.pages.product import ProductPage
from perishgui.ui.pages.range import RangePage
from perishgui.ui.pages.results import ResultsPage
from perishgui.ui.pages.today import TodayPage
from perishgui.ui.panels.filter_bar import FilterBar
from perishgui.ui.shell.commands import Commands
from perishgui.ui.shell.frame import Frame
from perishgui.ui.shell.menus import Menus
from perishgui.ui.shell.status_bar import TABLE_1, StatusBar
from perishgui.ui.shell.steps import Steps
from perishgui.ui.state.document import Document
from perishgui.ui.state.solving import Solving
from perishgui.ui.state.storage import SHOP, Storage


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.document = document = Document(self)
        self.solving = solving = Solving(document)
        self.storage = Storage(self, document, solving.stop)
        self.commands = Commands(self, document, solving)
        self.filter_bar = FilterBar(document)
        import_range = partial(self._bring, "Import your range sheet", self.commands.import_table)
        self.steps = Steps(
            import_range,
            partial(self._bring, "Open a sales history", self.commands.fit_history),
            solving.solve_all,
            self._show_orders,
        )
        self.today = TodayPage(document, solving, self.storage.save, import_range)
        self.range = RangePage(document, solving)
        self.product = ProductPage(
            document, solving, self.steps, self.commands.add_product, self.commands.show_assumed
        )
        self.calendar = CalendarPage(document, solving, import_range)
        self.results = ResultsPage(
            document, solving, self._bring_in_files, partial(self.storage.open_example, SHOP)
        )
        pages = self.today, self.range, self.product, self.calendar, self.results
        self.frame = Frame(pages, self.filter_bar)
        self.setCentralWidget(self.frame)
        self.frame.turn_to(self.product)
        self.status = StatusBar(document, solving, lambda: self.storage.open_example(TABLE_1))
        self.setStatusBar(self.status)
        self.menus = Menus(self, parts=self)

        self._restore_size()
        self.setAcceptDrops(True)
        self.product.setFocus()
        self.storage.autosave.failed.connect(self.status.showMessage)
        self.storage.watch.took_in.connect(self.status.showMessage)
        document.loaded.connect(self._show_first_page)
        document.refreshed.connect(self._show_moved)
        document.changed.connect(self._show_title)
        self._show_title()

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.storage.may_close():
            event.ignore()
            return
        self.solving.stop()
        self.storage.watch.follow(None)
        self.storage.autosave.discard()
        stop_all_jobs()
        preferences.remember("geometry", self.saveGeometry())
        self.product.remember_layout()
        event.accept()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _dropped_file(event):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if path := _dropped_file(event):
            event.acceptProposedAction()
            handle = self.storage.open if is_project(path) else self.commands.import_table
            # A dialog opened during the drop would freeze the program that the file came from.
            QTimer.singleShot(0, self, lambda: handle(path))

    def _restore_size(self) -> None:
        if not self.restoreGeometry(preferences.layout("geometry")):
            screen = self.screen().availableSize()
            self.resize(min(1440, screen.width() - 10), min(900, screen.height() - 40))

    def _bring(self, title: str, read: Callable[[Path], None]) -> None:
        """A planner's own file takes the place of an example, and is not added to it."""
        if path := file_to_open(self, title, TABLE_FILTER):
            if self.document.is_example:
                self.storage.new()
            if not self.document.is_example:
                read(path)

    def _show_first_page(self) -> None:
        self.frame.turn_to(self.today if self.document.project.has_ledger else self.product)

    def _show_orders(self) -> None:
        self.frame.turn_to(self.today)
        self.today.start_counting()

    def _bring_in_files(self) -> None:
        self.frame.turn_to(self.today)
        if self.today.showing_content:
            self.today.bring_in_files()

    def _show_moved(self) -> None:
        self.frame.turn_to(self.range)
        self.range.show_moved()

    def _show_title(self) -> None:
        self.setWindowTitle(f"{self.document.title.replace('[*]', '[*][*]')}[*] – perishgui")
        self.setWindowModified(self.document.modified)


def _dropped_file(event: QDropEvent) -> Path | None:
    urls = event.mimeData().urls()
    return Path(urls[0].toLocalFile()) if len(urls) == 1 and urls[0].isLocalFile() else None
