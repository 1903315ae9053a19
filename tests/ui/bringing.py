"""Works the dialog that brings in files."""

from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent

from tests.ui.planner import click, wait_until


def drop(planner, paths, *answers):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(path) for path in paths])
    how = Qt.DropAction.CopyAction, data, Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier
    planner.answering(lambda: planner.window.dropEvent(QDropEvent(QPointF(), *how)), *answers)


def read(dialog, at=0):
    """A file's card, once it shows what the present choices lead to."""
    wait_until(lambda: dialog.outcome and (dialog.ok.isEnabled() or not dialog.outcome.is_settled))
    return dialog.cards[at]


def unfold(dialog, title=None, at=0):
    if not (card := read(dialog, at)).fold.isChecked():
        click(card.fold)
    details = dialog.details
    if title:
        (tab,) = (tab for tab in range(details.count()) if details.tabText(tab) == title)
        assert details.isTabVisible(tab)
        details.setCurrentIndex(tab)
    return details


def answer(dialog, text, at=0):
    (button,) = (each for each in read(dialog, at).answers if each.text() == text)
    click(button)
    return read(dialog, at)
