"""What the views of the Results page share: a sentence over figures that a worker provides."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLayout, QMenu, QWidget

from perishgui.project import Entry, Project
from perishgui.ui.kit.widgets import Text, column, enlarged, panel
from perishgui.ui.kit.worker import Worker
from perishgui.ui.state.document import Document


class ResultsView(QWidget):
    """Subclasses implement `build`, which ends in `fill`, and `begin`, which ends in `say`."""

    shown = Signal()
    title = ""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document, self.worker, self.span = document, Worker(self), 0
        self.sentence = enlarged(Text(), 1.15)
        self.sentence.setContentsMargins(4, 2, 4, 2)
        self.built = self.is_current = False
        self._asked: tuple[Project, Sequence[Entry]] | None = None
        self.worker.failed.connect(self.say)

    def assemble(self) -> None:
        """On first sight, because making the plots of all views at once would stall the window."""
        if not self.built:
            self.build()
            self.built = True

    def fill(self, body: QLayout, *controls: QLayout) -> None:
        self.body = panel(body)
        # Its room is kept while it is hidden, so that the sentence does not jump about.
        policy = self.body.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self.body.setSizePolicy(policy)
        self.setLayout(column(*controls, self.sentence, self.body, grow=self.body, margin=0))

    def follow(self, span: int) -> None:
        """Begins again if the project, the filters or the number of weeks have changed."""
        self.assemble()
        project, found = self.document.project, self.document.found
        asked = self._asked
        if not asked or asked[0] is not project or asked[1] is not found or span != self.span:
            self._asked, self.span = (project, found), span
            self.worker.cancel()
            self.begin()

    def forget(self) -> None:
        self._asked = None
        self.worker.cancel()
        if self.built:
            self.say("")

    def say(self, sentence: str, with_figures: bool = False) -> None:
        self.is_current = with_figures
        self.sentence.setText(sentence)
        self.body.setVisible(with_figures)
        self.shown.emit()

    def build(self) -> None:
        raise NotImplementedError

    def begin(self) -> None:
        raise NotImplementedError

    def add_export_actions(self, menu: QMenu) -> None:
        raise NotImplementedError
