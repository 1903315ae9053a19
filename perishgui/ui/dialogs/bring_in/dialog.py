"""Says what some files hold and what they will change, and then brings them in together."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QStackedWidget, QWidget

from perishgui.files.intake.finding import Topic, View
from perishgui.files.intake.outcome import Outcome, outcome_of
from perishgui.files.intake.table import Table
from perishgui.model.units import counted
from perishgui.ui.dialogs.bring_in.card import FileCard
from perishgui.ui.dialogs.bring_in.details import Details
from perishgui.ui.dialogs.dialog import Dialog
from perishgui.ui.kit.cards import Notices, leading
from perishgui.ui.kit.widgets import FAINT, STRETCH, OneLine, column, named, panel, row, scrolling
from perishgui.ui.kit.worker import STEPS, Worker
from perishgui.ui.state.document import Document

_FOLDED_WIDTH, _UNFOLDED = 760, (1240, 700)
_TYPING_PAUSE_MS = 400
_ASKED_IN_DETAILS = Topic.COLUMNS, Topic.NEW_PRODUCTS


class BringInDialog(Dialog):
    """`outcome` is made from `base`, and is None while it is not that of the choices shown."""

    def __init__(
        self, parent: QWidget, document: Document, view: View, tables: Sequence[Table],
        unreadable: list[str],
    ) -> None:  # fmt: skip
        super().__init__(parent, "Bring in files", "Bring in")
        self._document, self._view, self.base = document, view, document.project
        self.outcome: Outcome | None = None
        self.cards = [FileCard(table, view.day, len(tables) > 1) for table in tables]
        self.unreadable = Notices()
        self.unreadable.say(unreadable)
        self.status = OneLine(role=FAINT)
        self._bar = named("Progress", QProgressBar(maximum=STEPS, textVisible=False))
        self._bar.setFixedSize(140, 8)
        self._list = panel(column(self.unreadable, *self.cards, STRETCH))
        self._area, self._stack = scrolling(self._list), QStackedWidget()
        self._stack.hide()
        self._details: dict[FileCard, Details] = {}
        self._unfolded: FileCard | None = None
        self.fill(column(self._area, self._stack, grow=self._stack), _FOLDED_WIDTH, 200)
        self.footer.insertLayout(0, row(self._bar, self.status, grow=self.status), 1)
        self.problem.hide()
        leading(self.ok)

        self.worker = Worker(self)
        self.worker.progressed.connect(self._show_progress)
        self.worker.busy_changed.connect(self._bar.setVisible)
        self._pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MS)
        self._pause.timeout.connect(self._read)
        self.finished.connect(self._halt)
        for card in self.cards:
            card.changed.connect(self._read)
            card.fold.clicked.connect(partial(self._follow_fold, card))
        self._read()
        self._fit_size()

    @property
    def details(self) -> Details | None:
        """Those in view."""
        return self._details[self._unfolded] if self._unfolded else None

    @property
    def label(self) -> str:
        kept = [f for f in self.outcome.findings if f.is_usable] if self.outcome else []
        what = counted(len(kept), "table") if len(kept) != 1 else kept[0].table.name
        return f"Bring in {what}".replace("&", "&&")

    def accept(self) -> None:
        if self.outcome and self.ok.isEnabled():
            super().accept()

    def _halt(self) -> None:
        self.worker.cancel()
        self._pause.stop()
        self.ok.setEnabled(False)

    def _await_typing(self) -> None:
        """What is in hand was read with the old figures, and must not be brought in."""
        self._halt()
        self.outcome = None
        self._pause.start()

    def _read(self) -> None:
        self._halt()
        self.outcome = None
        if not all(each.take_figures() for each in self._details.values()):
            self.status.setText("Correct the marked figure.")
            return
        self.status.setText("Reading…")
        self._bar.reset()
        tables = [(card.table, card.choices) for card in self.cards]
        self.worker.start(partial(outcome_of, self.base, tables, self._view), self._present)

    def _show_progress(self, steps: int, text: str) -> None:
        self._bar.setValue(steps)
        self.status.setText(text or "Reading…")

    def _present(self, outcome: Outcome) -> None:
        self.outcome = outcome
        for card, found in zip(self.cards, outcome.findings, strict=True):
            card.present(found)
            if card in self._details:
                self._details[card].present(found)
        topics = [found.topic for found in outcome.findings if found.topic]
        self.status.setText(f"{counted(len(topics), 'question')} to answer." if topics else "")
        self.ok.setEnabled(outcome.is_settled)
        asking = [c for c in self.cards if c.found and c.found.topic in _ASKED_IN_DETAILS]
        if asking and self._unfolded not in asking:
            self._fold(asking[0], True)
        elif not self._unfolded and outcome.is_settled:
            self.ok.setFocus()
        self._fit_size()

    def _follow_fold(self, card: FileCard, _: bool = False) -> None:
        self._fold(card, card.fold.isChecked())

    def _fold(self, card: FileCard, is_open: bool) -> None:
        """One file's details at a time. They are built when first wanted."""
        was_open, self._unfolded = self._unfolded, card if is_open else None
        for each in self.cards:
            each.fold.setChecked(each is self._unfolded)
        if is_open and card.found:
            if card not in self._details:
                self._details[card] = details = Details(self._document, card)
                details.typed.connect(self._await_typing)
                details.present(card.found)
                self._stack.addWidget(details)
            self._stack.setCurrentWidget(self._details[card])
        self._stack.setVisible(is_open)
        if bool(was_open) != is_open:
            self._fit_size()
            self._resize_to(*(_UNFOLDED if is_open else (_FOLDED_WIDTH, 0)))
        self._fit_size()
        QTimer.singleShot(0, self, lambda: self._area.ensureWidgetVisible(card, 0, 0))

    def _fit_size(self) -> None:
        """As high as the cards need, and no higher."""
        needed = self._list.heightForWidth(self.width() - 24) + 2
        most = 0.3 if self._unfolded else 0.75
        self._area.setFixedHeight(min(needed, int(most * self.screen().availableSize().height())))
        if not self._unfolded:
            self._resize_to(self.width(), 0)

    def _resize_to(self, width: int, height: int) -> None:
        """About its middle, and within the screen."""
        screen, middle = self.screen().availableGeometry(), self.geometry().center()
        if layout := self.layout():
            layout.activate()
        self.resize(min(width, screen.width() - 40), min(height, screen.height() - 60))
        if self.isVisible():
            box = self.geometry()
            box.moveCenter(middle)
            box.moveTop(max(min(box.top(), screen.bottom() - box.height()), screen.top() + 30))
            box.moveLeft(max(min(box.left(), screen.right() - box.width()), screen.left()))
            self.setGeometry(box)
