"""The main window. It only wires the pages together."""

from datetime import date
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow

from perishgui.ui.kit import preferences
from perishgui.ui.kit.worker import stop_all_jobs
from perishgui.ui.pages.calendar.page import CalendarPage
from perishgui.ui.pages.product import ProductPage
from perishgui.ui.pages.range import RangePage
from perishgui.ui.pages.results import ResultsPage
from perishgui.ui.pages.today import TodayPage
from perishgui.ui.panels.filter_bar import FilterBar
from perishgui.ui.shell.bringing import Bringing, local_files
from perishgui.ui.shell.commands import Commands
from perishgui.ui.shell.frame import Frame
from perishgui.ui.shell.menus import Menus
from perishgui.ui.shell.status_bar import StatusBar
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
        self.bringing = bringing = Bringing(self, document, solving, self.storage, self._days)
        self.steps = Steps(
            partial(bringing.choose, "range"),
            partial(bringing.choose, "sales"),
            solving.solve_all,
            self._show_orders,
        )
        self.today = TodayPage(
            document, solving, self.storage.save, bringing.choose, bringing.paste
        )
        self.range = RangePage(document, solving)
        self.product = ProductPage(
            document, solving, self.steps, self.commands.add_product, self.commands.show_assumed
        )
        self.calendar = CalendarPage(document, solving, partial(bringing.choose, "calendar"))
        self.results = ResultsPage(
            document, solving, bringing.choose, partial(self.storage.open_example, SHOP)
        )
        pages = self.today, self.range, self.product, self.calendar, self.results
        for page in pages:
            page.range_wanted.connect(partial(bringing.choose, "range"))
        self.frame = Frame(pages, self.filter_bar)
        self.setCentralWidget(self.frame)
        self.frame.turn_to(self.product)
        self.status = StatusBar(document, solving, self.storage.open_example)
        self.setStatusBar(self.status)
        self.menus = Menus(self, parts=self)

        self._restore_size()
        self.setAcceptDrops(True)
        self.product.setFocus()
        self.storage.autosave.failed.connect(self.status.showMessage)
        self.storage.watch.took_in.connect(self.status.showMessage)
        bringing.brought.connect(self.status.showMessage)
        bringing.brought.connect(self.today.sort_afresh)
        # Hidden, the page that is being left does no work on the new project.
        document.loading.connect(lambda: self.frame.current.hide())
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
        if local_files(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if paths := local_files(event.mimeData()):
            event.acceptProposedAction()
            # A dialog opened during the drop would freeze the program that the file came from.
            QTimer.singleShot(0, self, lambda: self.bringing.take(paths))

    def _restore_size(self) -> None:
        if not self.restoreGeometry(preferences.layout("geometry")):
            screen = self.screen().availableSize()
            self.resize(min(1440, screen.width() - 10), min(900, screen.height() - 40))

    def _days(self) -> tuple[date, date]:
        """A count is for the morning that the Today page shows."""
        if not self.today.built:
            return date.today(), date.today()
        self.today.desk.follow_clock()
        return self.today.desk.today, self.today.desk.day

    def _show_first_page(self) -> None:
        self.frame.turn_to(self.today if self.document.project.has_ledger else self.product)
        self.frame.current.show()
        self.frame.current.setFocus()

    def _show_orders(self) -> None:
        self.frame.turn_to(self.today)
        self.today.start_counting()

    def _show_moved(self) -> None:
        self.frame.turn_to(self.range)
        self.range.show_moved()

    def _show_title(self) -> None:
        self.setWindowTitle(f"{self.document.title.replace('[*]', '[*][*]')}[*] – perishgui")
        self.setWindowModified(self.document.modified)
