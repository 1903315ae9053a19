"""The menu bar and its shortcuts."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Protocol, TypeVar

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from perishgui.steady.result import Method
from perishgui.ui.dialogs.manual import CONTENTS, show_about, show_manual
from perishgui.ui.dialogs.tutorial_files import save_tutorial_files
from perishgui.ui.kit import preferences, theme
from perishgui.ui.pages.product import ProductPage
from perishgui.ui.panels.switch import SHORTCUT
from perishgui.ui.shell.bringing import Bringing
from perishgui.ui.shell.commands import Commands
from perishgui.ui.shell.frame import Frame
from perishgui.ui.state.document import Document
from perishgui.ui.state.solving import LARGE_BATCH, Solving
from perishgui.ui.state.storage import EXAMPLES, Storage

Option = TypeVar("Option")
_METHODS = {
    f"&Automatic: tabu, or the scan above {LARGE_BATCH} products": None,
    "&Tabu Search": Method.TABU,
    "&Scan": Method.SCAN,
    "&Grid Search": Method.GRID,
}


class Parts(Protocol):
    """What the menus act on."""

    document: Document
    solving: Solving
    storage: Storage
    commands: Commands
    bringing: Bringing
    frame: Frame
    product: ProductPage


class Menus(QObject):
    def __init__(self, window: QMainWindow, parts: Parts) -> None:
        super().__init__(window)
        self._window, self._parts = window, parts
        self._need_scenario: list[QAction] = []
        for title, fill in (
            ("&File", self._file),
            ("&Edit", self._edit),
            ("Produ&ct", self._scenario),
            ("&Plan", self._solve),
            ("&View", self._view),
            ("&Help", self._help),
        ):
            fill(window.menuBar().addMenu(title))
        parts.document.changed.connect(self._enable)
        parts.frame.turned.connect(self._enable)
        self._enable()

    def _add(
        self, menu: QMenu, text: str, run: Callable[[], object], keys: str = "", always: bool = True
    ) -> QAction:
        action = menu.addAction(text)
        action.setShortcuts(QKeySequence.listFromString(keys))
        action.triggered.connect(lambda: run())
        if not always:
            self._need_scenario.append(action)
        return action

    def _options(
        self,
        menu: QMenu,
        options: Mapping[str, Option],
        now: Option,
        pick: Callable[[Option], object],
    ) -> None:
        group = QActionGroup(menu)
        for text, value in options.items():
            action = self._add(menu, text, partial(pick, value))
            action.setCheckable(True)
            action.setChecked(value == now)
            group.addAction(action)

    def _file(self, menu: QMenu) -> None:
        storage, commands, add = self._parts.storage, self._parts.commands, self._add
        add(menu, "&New", storage.new, "Ctrl+N")
        add(menu, "&Open…", storage.choose_and_open, "Ctrl+O")
        self._recent = menu.addMenu("Open &Recent")
        self._recent.aboutToShow.connect(self._list_recent)
        examples = menu.addMenu("Open E&xample")
        for title in EXAMPLES:
            add(examples, title, partial(storage.open_example, title))
        add(menu, "&Save", storage.save, "Ctrl+S")
        add(menu, "Save &As…", storage.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        add(menu, "&Bring In Files…", self._parts.bringing.choose, "Ctrl+I")
        export = menu.addMenu("&Export")
        add(export, "&Results…", commands.export_results, "Ctrl+E", always=False)
        add(export, "&PDF Report…", commands.export_report, "Ctrl+P", always=False)
        add(export, "&Inventory Profiles…", commands.export_profiles, always=False)
        add(export, "&Convergence History…", commands.export_convergence, always=False)
        add(export, "Blank &Template…", commands.export_template)
        menu.addSeparator()
        add(menu, "&Quit", self._window.close, "Ctrl+Q")

    def _edit(self, menu: QMenu) -> None:
        stack, commands = self._parts.document.undo_stack, self._parts.commands
        undo, redo = stack.createUndoAction(menu, "&Undo"), stack.createRedoAction(menu, "&Redo")
        undo.setShortcut("Ctrl+Z")
        redo.setShortcuts(QKeySequence.listFromString("Ctrl+Shift+Z; Ctrl+Y"))
        menu.addActions([undo, redo])
        menu.addSeparator()
        self._add(menu, "&Paste Table…", self._parts.bringing.paste, "Ctrl+V")
        self._add(menu, "&Edit Selected Together…", commands.edit_selected, always=False)

    def _scenario(self, menu: QMenu) -> None:
        parts, document = self._parts, self._parts.document
        self._add(menu, "&Add Product…", parts.commands.add_product, "Ctrl+T")
        menu.addSeparator()
        add = partial(self._add, menu)
        self._on_rows = [
            add("&Duplicate", document.duplicate_selected, "Ctrl+D"),
            add("&Rename", self._on_product(parts.product.scenarios.rename_current), "F2"),
            add("De&lete", document.delete_selected, "Del"),
            add("Move &Up", partial(document.move_selected, -1), "Alt+Up"),
            add("Move Do&wn", partial(document.move_selected, 1), "Alt+Down"),
        ]
        parts.product.scenarios.addActions(self._on_rows)

    def _solve(self, menu: QMenu) -> None:
        solving = self._parts.solving
        self._add(menu, "Plan &Selected", solving.solve_selected, "F5", always=False)
        self._add(menu, "Plan &All", solving.solve_all, "Shift+F5", always=False)
        cancel = self._add(menu, "&Cancel", solving.cancel, "Esc")
        cancel.setEnabled(False)
        solving.worker.busy_changed.connect(cancel.setEnabled)
        menu.addSeparator()
        study = self._parts.commands.compare_methods
        self._add(menu, "Compare &Tabu with Grid Search…", study, always=False)
        self._options(menu.addMenu("&Method"), _METHODS, None, partial(setattr, solving, "method"))

    def _view(self, menu: QMenu) -> None:
        frame, product = self._parts.frame, self._parts.product
        for number, page in enumerate(frame.pages, 1):
            self._add(menu, f"{page.title} Page", partial(frame.turn_to, page), f"Ctrl+{number}")
        tabs = menu.addMenu("&Product's Tabs")
        for index in range(product.tabs.count()):
            show = self._on_product(partial(self._show_tab, index))
            self._add(tabs, product.tabs.tabText(index), show)
        menu.addSeparator()
        self._steady = self._add(menu, "&Steady State", self._switch, SHORTCUT)
        self._steady.setCheckable(True)
        menu.addSeparator()
        self._add(menu, "Go to the Product &List", self._on_product(product.setFocus), "Ctrl+L")
        to_inputs = self._on_product(partial(product.editor.reveal, "list_price"))
        self._add(menu, "Go to the &Inputs", to_inputs, "F6", always=False)
        menu.addSeparator()
        themes = {f"&{name}": name for name in theme.CHOICES}
        self._options(menu.addMenu("&Theme"), themes, theme.chosen(), theme.choose)

    def _help(self, menu: QMenu) -> None:
        window = self._window
        self._add(menu, "&Tutorial", partial(show_manual, window, "tutorial.md"), "F1")
        self._add(menu, "Save the Tutorial's &Files…", self._save_tutorial_files)
        self._add(menu, "Ma&nual", partial(show_manual, window, CONTENTS))
        self._add(menu, "&Glossary", partial(show_manual, window, "reference/glossary.md"))
        self._add(
            menu, "The &Model and Its Limits", partial(show_manual, window, "methods/model.md")
        )
        menu.addSeparator()
        self._add(menu, "&About perishgui", partial(show_about, window))

    def _save_tutorial_files(self) -> None:
        today, _ = self._parts.bringing.days()
        save_tutorial_files(self._window, today)

    def _switch(self) -> None:
        self._parts.document.set_steady(self._steady.isChecked())

    def _on_product(self, act: Callable[[], object]) -> Callable[[], None]:
        def turn_and_act() -> None:
            self._parts.frame.turn_to(self._parts.product)
            act()

        return turn_and_act

    def _show_tab(self, index: int) -> None:
        self._parts.product.tabs.setCurrentIndex(index)
        self._parts.product.tabs.setFocus(Qt.FocusReason.ShortcutFocusReason)

    def _list_recent(self) -> None:
        self._recent.clear()
        for path in preferences.recent_files():
            text = str(path).replace("&", "&&")
            self._add(self._recent, text, partial(self._parts.storage.open, path))
        if self._recent.isEmpty():
            self._recent.addAction("No recent projects").setEnabled(False)

    def _enable(self) -> None:
        document = self._parts.document
        self._steady.setEnabled(document.can_switch)
        self._steady.setChecked(bool(document.current and document.shown(document.current).steady))
        for action in self._need_scenario:
            action.setEnabled(bool(document.selection))
        rows_in_view = self._parts.frame.current.lists_scenarios
        for action in self._on_rows:
            action.setEnabled(bool(document.selection) and rows_in_view)
