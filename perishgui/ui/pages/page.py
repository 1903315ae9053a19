"""What every page shares: it is built on first sight, and follows the project only while shown."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QPushButton, QStackedLayout, QWidget

from perishgui.ui.kit.cards import leading
from perishgui.ui.kit.widgets import FAINT, STRETCH, Text, button, column, enlarged, panel, row
from perishgui.ui.state.document import Document
from perishgui.ui.state.solving import Solving


class Page(QWidget):
    """Subclasses implement `build` and `refresh`.

    `refresh` runs when the page comes into view, and after each change while it is there. It ends
    by calling `reveal` or `explain`.
    """

    range_wanted = Signal()
    title = ""
    # Whether its rows are the document's selection, so that keys such as Delete may act on them.
    lists_scenarios = False

    def __init__(self, document: Document, solving: Solving) -> None:
        super().__init__()
        self.document, self.solving = document, solving
        self.built = False
        document.changed.connect(self.follow)

    def build(self) -> QWidget:
        return QWidget()

    def refresh(self) -> None:
        self.reveal()

    @property
    def showing_content(self) -> bool:
        return self.built and self._sides.currentIndex() == 0

    def follow(self) -> None:
        if self.built and self.isVisible():
            self.refresh()

    def reveal(self) -> None:
        self._sides.setCurrentIndex(0)

    def explain(self, headline: str, hint: str = "", *next_steps: QPushButton) -> None:
        """In place of the content: why there is none, and what to do next."""
        self.headline.setText(headline)
        self.hint.setText(hint)
        for step in next_steps:
            if self._next_steps.indexOf(step) < 0:
                self._next_steps.insertWidget(self._next_steps.count() - 1, step)
        for step in self._empty.findChildren(QPushButton):
            step.setVisible(step in next_steps)
        self._sides.setCurrentIndex(1)

    def ask_for_products(self) -> None:
        hint = "Start with your range sheet: a row for each product."
        self.explain("No products yet", hint, self.import_range)

    def assemble(self) -> None:
        if self.built:
            return
        self.headline, self.hint = enlarged(Text(bold=True), 1.4), Text(role=FAINT)
        for label in (self.headline, self.hint):
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.import_range = leading(button("Bring in your range sheet…", self.range_wanted.emit))
        self._next_steps = row(STRETCH, STRETCH)
        words = column(STRETCH, self.headline, self.hint, self._next_steps, STRETCH)
        words.setSpacing(12)
        self._empty = panel(row(STRETCH, words, STRETCH, grow=words), 20)
        self._sides = QStackedLayout(self)
        self._sides.addWidget(self.build())
        self._sides.addWidget(self._empty)
        self.built = True

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.assemble()
        self.refresh()
