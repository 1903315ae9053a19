"""Asks before a project goes from days to weeks or back, and converts it."""

from PySide6.QtWidgets import QWidget

from perishgui.errors import InputError
from perishgui.project import Project
from perishgui.ui.kit.prompts import CANCEL, ask
from perishgui.ui.kit.worker import wait_for
from perishgui.ui.state.document import Document

_ROUNDING = "Shelf lives are rounded down to whole weeks, and lead times to the nearest. "


def change_period(parent: QWidget, document: Document, period: str) -> None:
    old = document.project
    if period == old.units.period:
        return
    if old.entries:
        new = wait_for(parent, "Converting", lambda _: _converted(old, period))
        if not new or ask(parent, _question(old, new), "Convert", CANCEL) == CANCEL:
            return
    else:
        new = old.in_period(period)
    document.edit(f"Plan by the {period}", new)


def _converted(project: Project, period: str) -> Project:
    try:
        return project.in_period(period)
    except InputError as error:
        raise InputError(
            f"This project stays by the {project.units.period}. {error}\n\nTo plan other products "
            f"by the {period}, choose File › New and set the period before you add them."
        ) from error


def _question(old: Project, new: Project) -> str:
    was, now = min(zip(old.scenarios, new.scenarios, strict=True), key=lambda s: s[0].shelf_life)
    return (
        f"Convert every product from {old.units.period}s to {new.units.period}s?\n\n"
        f"For “{was.title}”, a shelf life of {old.units.periods(was.shelf_life)} becomes "
        f"{new.units.periods(now.shelf_life)}. {_ROUNDING * old.daily}Sales, demand variability "
        "and holding costs are converted too. Shelf capacities stay as they are.\n\nDelivery "
        "days, weekday patterns and today's policies are cleared, and every product must be "
        "planned again. Undo brings it all back."
    )
