"""What every tab shares: it is built on first sight, and what it shows never outlives an edit."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import (
    QLayout,
    QMenu,
    QProgressBar,
    QStackedWidget,
    QWidget,
)

from perishgui.answers.answer import Answer
from perishgui.progress import Progress
from perishgui.ui.kit.flat_tabs import FlatTabWidget
from perishgui.ui.kit.widgets import (
    FAINT,
    STRETCH,
    Text,
    button,
    column,
    menu_button,
    named,
    panel,
    row,
)
from perishgui.ui.kit.worker import STEPS, Worker
from perishgui.ui.plots.figure import Figure
from perishgui.ui.state.document import Document
from perishgui.ui.state.solving import Solving

_NO_PRODUCTS = "Bring in your range sheet, or add a product, to see this."


class Tab(QWidget):
    """Subclasses implement `build` and `begin`.

    `begin` runs whenever `subject` has changed and the tab is on screen. It ends by calling
    `reveal`, `explain` or `compute`.
    """

    # Needed only in a group.
    title = ""

    def __init__(self, document: Document, solving: Solving) -> None:
        super().__init__()
        self.document, self.solving = document, solving
        self.built = False
        self._subject: object = None
        document.changed.connect(self.refresh)

    def build(self) -> QWidget:
        raise NotImplementedError

    def build_controls(self) -> QLayout:
        """What stays on screen above the content, even while there is none."""
        return row()

    def begin(self) -> None:
        raise NotImplementedError

    def subject(self) -> object:
        """Everything that the content depends on."""
        entry = self.document.current
        return self.document.shown(entry) if entry else None

    @property
    def answer(self) -> Answer | None:
        """The current answer, if it has anything to show."""
        answer = self.document.answer_of(self.document.current)
        return answer if answer and not answer.is_empty else None

    @property
    def figures(self) -> list[Figure[Any]]:
        return self.findChildren(Figure)

    @property
    def showing_content(self) -> bool:
        return self.built and self._pages.currentIndex() == 1

    def refresh(self) -> None:
        if not self.built:
            return
        subject = self.subject(), self.document.units
        if subject == self._subject:
            return
        self._subject = subject if self.isVisible() else None
        self.worker.cancel()
        for figure in self.figures:
            if figure.data is not None:
                figure.clear()
        self.explain("")
        self.read_out.clear()
        if self.isVisible():
            self.begin()

    def restart(self) -> None:
        self._subject = None
        self.refresh()

    def reveal(self) -> None:
        self._pages.setCurrentIndex(1)

    def explain(self, hint: str) -> None:
        """Show a sentence in place of the content."""
        self.hint.setText(hint)
        self._again.hide()
        self._pages.setCurrentIndex(0)

    def ask_for_result(self) -> None:
        entry = self.document.current
        if entry and entry.scenario.awaits_sales:
            self.explain("There is nothing to show until this product's sales are known.")
        elif entry and self.document.shown(entry).found:
            self.explain("There is nothing to show, because this product has no stock to plan.")
        else:
            self.explain("Press Plan (F5) to see this." if entry else _NO_PRODUCTS)

    def compute(self, work: Callable[[Progress], Any], present: Callable[[Any], None]) -> None:
        """Run `work` in the worker, hand its value to `present`, and reveal the content."""

        def done(value: Any) -> None:
            present(value)
            self.reveal()

        self.explain("Working…")
        self.worker.start(work, done)

    def add_export_actions(self, menu: QMenu) -> None:
        for figure in self.figures:
            figure.add_export_actions(menu)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if not self.built:
            self._assemble()
        self.refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        if self.built and self.worker.busy and not event.spontaneous():
            self.worker.cancel()
            self._subject = None

    def _assemble(self) -> None:
        self.worker = Worker(self)
        self.hint, self.read_out = Text(role=FAINT), Text(role=FAINT)
        self.hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._again = button("Start again", self.restart)
        self._bar = named("Progress", QProgressBar(maximum=STEPS, textVisible=False))
        self.cancel = button("Cancel", self._cancel)
        self.export = menu_button("Export", self.add_export_actions)

        controls = self.build_controls()
        controls.setSpacing(6)
        self._pages = QStackedWidget()
        waiting = column(STRETCH, self.hint, row(STRETCH, self._again, STRETCH), STRETCH)
        self._pages.addWidget(panel(waiting, 40))
        self._pages.addWidget(self.build())
        self._pages.currentChanged.connect(lambda page: self.export.setEnabled(page == 1))
        self.export.setEnabled(False)
        self.read_out.setFixedHeight(2 * self.fontMetrics().lineSpacing())
        footer = row(self.read_out, self._bar, self.cancel, self.export, grow=self.read_out)
        layout = column(controls, self._pages, footer, grow=self._pages)
        layout.setContentsMargins(6, 6, 6, 2)
        layout.setSpacing(2)
        self.setLayout(layout)
        for figure in self.figures:
            figure.hovered.connect(self.read_out.setText)
        self.worker.progressed.connect(self._bar.setValue)
        self.worker.failed.connect(self.explain)
        self.worker.busy_changed.connect(self._show_busy)
        self._show_busy(False)
        self.built = True

    def _show_busy(self, busy: bool) -> None:
        self._bar.reset()
        self.read_out.clear()
        for widget in (self._bar, self.cancel):
            widget.setVisible(busy)

    def _cancel(self) -> None:
        self.worker.cancel()
        self.explain("Cancelled.")
        self._again.show()


def grouped(tabs: Sequence[Tab]) -> QWidget:
    """One tab as it is, and several under a tab bar of their own."""
    if len(tabs) == 1:
        return tabs[0]
    group = FlatTabWidget("Views")
    for tab in tabs:
        group.addTab(tab, tab.title)
    return panel(column(group))
