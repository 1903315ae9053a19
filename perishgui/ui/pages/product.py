"""One product in depth: the list, its inputs, its answer and the tabs that explain it."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QWidget

from perishgui.ui.kit import preferences
from perishgui.ui.kit.cards import Card, FormCard
from perishgui.ui.kit.flat_tabs import FlatTabWidget
from perishgui.ui.kit.widgets import button, column, panel, row
from perishgui.ui.pages.page import Page
from perishgui.ui.panels.answer import AnswerPanel
from perishgui.ui.panels.editor import Editor
from perishgui.ui.panels.entry_view import scenario_list
from perishgui.ui.panels.filter_bar import ListTotal
from perishgui.ui.state.document import Document
from perishgui.ui.state.solving import Solving
from perishgui.ui.tabs.compare import CompareTab
from perishgui.ui.tabs.convergence import ConvergenceTab
from perishgui.ui.tabs.inventory import InventoryTab
from perishgui.ui.tabs.money import MoneyTab
from perishgui.ui.tabs.profit_map import ProfitMapTab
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
}


class ProductPage(Page):
    """Its panels exist from the start, since the menus act on them. Its tabs do not."""

    title = "Product"
    lists_scenarios = True

    def __init__(
        self,
        document: Document,
        solving: Solving,
        steps: QWidget,
        add_product: Callable[[], None],
        show_assumed: Callable[[], None],
    ) -> None:
        super().__init__(document, solving)
        self._steps, self._add = steps, button("Add a product…", add_product)
        self.scenarios = scenario_list(document)
        self.list_total = ListTotal(document)
        self.editor = Editor(document)
        self.answer = AnswerPanel(document, solving, add_product, show_assumed)
        self.tabs = FlatTabWidget("Views")
        # A full-HD laptop at 200% has only 960 by 540 points, and the window must fit.
        self.tabs.setMinimumSize(550, 205)
        for title, kinds in TABS.items():
            self.tabs.addTab(grouped([kind(document, solving) for kind in kinds]), title)
        self.setFocusProxy(self.scenarios)
        self.assemble()

    def build(self) -> QWidget:
        left = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=6)
        total = row(self.list_total, self._add, grow=self.list_total)
        listing = column(self._steps, self.scenarios, total)
        listing.setSpacing(3)
        left.addWidget(Card(listing, 4, 4))
        left.addWidget(FormCard(column(self.editor), 2, 2))
        left.setSizes([290, 365])
        across = QSplitter(childrenCollapsible=False, handleWidth=6)
        across.addWidget(left)
        views = Card(column(self.tabs), 2, 2)
        across.addWidget(panel(column(Card(column(self.answer), 10, 2), views, grow=views)))
        across.setSizes([390, 900])
        self._splitters = {"left_splitter": left, "main_splitter": across}
        for name, splitter in self._splitters.items():
            splitter.setStretchFactor(1, 1)
            splitter.restoreState(preferences.layout(name))
        if (title := preferences.text("tab")) in TABS:
            self.tabs.setCurrentIndex(list(TABS).index(title))
        return panel(column(across), 8)

    def remember_layout(self) -> None:
        preferences.remember("open_sections", self.editor.open_sections())
        preferences.remember("tab", self.tabs.tabText(self.tabs.currentIndex()))
        for name, splitter in self._splitters.items():
            preferences.remember(name, splitter.saveState())
