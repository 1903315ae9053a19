"""Menus that write a yes or no, or some weekdays, so that neither has to be typed."""

from collections.abc import Callable, Collection
from functools import partial

from PySide6.QtWidgets import QCheckBox, QMenu, QWidgetAction

from perishgui.model.week import WEEKDAYS, short_names
from perishgui.ui.kit.widgets import column, outlined, panel


def offer_yes_or_no(menu: QMenu, write: Callable[[str], None]) -> None:
    for word in ("yes", "no"):
        menu.addAction(word, partial(write, word))


def offer_weekdays(menu: QMenu, chosen: Collection[int], write: Callable[[str], None]) -> None:
    """Check boxes, because a menu would close after each of its own items."""
    boxes = [outlined(QCheckBox(name)) for name in WEEKDAYS]

    def write_days() -> None:
        days = [day for day, box in enumerate(boxes) if box.isChecked()]
        write(short_names(days) if len(days) < len(boxes) else "")

    for day, box in enumerate(boxes):
        box.setChecked(day in chosen)
        box.clicked.connect(write_days)
    action = QWidgetAction(menu)
    action.setDefaultWidget(panel(column(*boxes), 8))
    menu.addAction(action)
    boxes[0].setFocus()
