"""The main window. It only wires the panels together."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QSplitter, QTabWidget

from perishgui.files.project.project_file import is_project
from perishgui.ui.kit import preferences
from perishgui.ui.kit.prompts import TABLE_FILTER, file_to_open
from perishgui.ui.kit.widgets import button, column, named, panel, row
from perishgui.ui.kit.worker import stop_all_jobs
from perishgui.ui.panels.answer import AnswerPanel
from perishgui.ui.panels.editor import Editor
from perishgui.ui.panels.entry_view import scenario_list
from perishgui.ui.panels.filter_bar import FilterBar, ListTotal
from perishgui.ui.shell.commands import Commands
from perishgui.ui.shell.menus import Menus
from perishgui.ui.shell.status_bar import TABLE_1, StatusBar
from perishgui.ui.shell.steps import Steps
from perishgui.ui.state.document import Document
from perishgui.ui.state.solving import Solving
from perishgui.ui.state.storage import Storage
from perishgui.ui.tabs.compare import CompareTab
from perishgui.ui.tabs.convergence import ConvergenceTab
from perishgui.ui.tabs.inventory import InventoryTab
from perishgui.ui.tabs.money import MoneyTab
from perishgui.ui.tabs.orders import OrdersTab
from perishgui.ui.tabs.profit_map import ProfitMapTab
from perishgui.ui.tabs.range import RangeTab
from perishgui.ui.tabs.risk import RiskTab
from perishgui.ui.tabs.start_up import StartUpTab
from perishgui.ui.tabs.sweep import SweepTab
from perishgui.ui.tabs.tab import Tab, grouped
from perishgui.ui.tabs.tornado import TornadoTab

TABS: dict[str, tuple[type[Tab], ...]] = {
    "Inventory": (InventoryTab,),
    "Convergence": (ConvergenceTab,),
    "Profit map": (ProfitMapTab,),
    "Money": (MoneyTab,),
    "Sensitivity": (TornadoTab, SweepTab),
    "Risk": (RiskTab, StartUpTab),
    "Compare": (CompareTab,),
    "Range": (RangeTab,),
    "Orders": (OrdersTab,),
}


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.document = document = Document(self)
        self.solving = solving = Solving(document)
        self.storage = Storage(self, document, solving.stop)
        self.commands = Commands(self, document, solving)
        self.filter_bar = FilterBar(document)
        self.scenarios = scenario_list(document)
        self.list_total = ListTotal(document)
        self.editor = Editor(document)
        self.answer = AnswerPanel(
            document, solving, self.commands.add_product, self.commands.show_assumed
        )
        self.tabs = named("Views", QTabWidget())
        # A full-HD laptop at 200% has only 960 by 540 points, and the window must fit.
        self.tabs.setMinimumSize(570, 250)
        for title, kinds in TABS.items():
            self.tabs.addTab(grouped([kind(document, solving) for kind in kinds]), title)
        self.steps = Steps(
            partial(self._bring, "Import your range sheet", self.commands.import_table),
            partial(self._bring, "Open a sales history", self.commands.fit_history),
            solving.solve_all,
            self._show_orders,
        )
        self.status = StatusBar(document, solving, lambda: self.storage.open_example(TABLE_1))
        self.setStatusBar(self.status)
        self.menus = Menus(self, parts=self)

        self._splitters = self._arrange()
        self._restore_layout()
        self.setAcceptDrops(True)
        self.scenarios.setFocus()
        self.storage.autosave.failed.connect(self.status.showMessage)
        document.refreshed.connect(self._show_moved)
        document.changed.connect(self._show_title)
        self._show_title()

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.storage.may_close():
            event.ignore()
            return
        self.solving.stop()
        self.storage.autosave.discard()
        stop_all_jobs()
        preferences.remember("geometry", self.saveGeometry())
        preferences.remember("open_sections", self.editor.open_sections())
        preferences.remember("tab", self.tabs.tabText(self.tabs.currentIndex()))
        for name, splitter in self._splitters.items():
            preferences.remember(name, splitter.saveState())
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

    def _arrange(self) -> dict[str, QSplitter]:
        left = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        add = button("Add a product…", self.commands.add_product)
        total = row(self.list_total, add, grow=self.list_total)
        listing = column(self.steps, self.filter_bar, self.scenarios, total)
        listing.setSpacing(3)
        left.addWidget(panel(listing))
        left.addWidget(self.editor)
        left.setSizes([265, 405])
        across = QSplitter(childrenCollapsible=False)
        across.addWidget(left)
        across.addWidget(panel(column(self.answer, self.tabs, grow=self.tabs)))
        across.setSizes([390, 900])
        for splitter in (left, across):
            splitter.setStretchFactor(1, 1)
        self.setCentralWidget(panel(column(across), 4))
        return {"left_splitter": left, "main_splitter": across}

    def _restore_layout(self) -> None:
        if not self.restoreGeometry(preferences.layout("geometry")):
            screen = self.screen().availableSize()
            self.resize(min(1440, screen.width() - 10), min(900, screen.height() - 40))
        for name, splitter in self._splitters.items():
            splitter.restoreState(preferences.layout(name))
        if (title := preferences.text("tab")) in TABS:
            self.tabs.setCurrentIndex(list(TABS).index(title))

    def _bring(self, title: str, read: Callable[[Path], None]) -> None:
        """A planner's own file takes the place of an example, and is not added to it."""
        if path := file_to_open(self, title, TABLE_FILTER):
            if self.document.is_example:
                self.storage.new()
            if not self.document.is_example:
                read(path)

    def _show_orders(self) -> None:
        for tab in self.tabs.findChildren(OrdersTab):
            self.tabs.setCurrentWidget(tab)
            tab.start_counting()

    def _show_moved(self) -> None:
        for tab in self.tabs.findChildren(RangeTab):
            self.tabs.setCurrentWidget(tab)
            tab.show_moved()

    def _show_title(self) -> None:
        self.setWindowTitle(f"{self.document.title.replace('[*]', '[*][*]')}[*] – perishgui")
        self.setWindowModified(self.document.modified)


def _dropped_file(event: QDropEvent) -> Path | None:
    urls = event.mimeData().urls()
    return Path(urls[0].toLocalFile()) if len(urls) == 1 and urls[0].isLocalFile() else None
