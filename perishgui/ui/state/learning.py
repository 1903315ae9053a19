"""Edits to the ledger or the calendar, which change what is learnt of dated days."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from perishgui.progress import Progress
from perishgui.project import Entry, Project
from perishgui.refresh.merging import merged
from perishgui.ui.kit.worker import wait_for
from perishgui.ui.state.document import Document


def edit_and_learn(parent: QWidget, document: Document, label: str, project: Project) -> None:
    """What is learnt is part of the undo step, so that no order rests on the old."""
    if ready := learnt(parent, document, project, document.project):
        document.edit(label, ready)


def learnt(
    parent: QWidget, document: Document, project: Project, base: Project,
    prepare: Callable[[Entry], object] | None = None,
) -> Project | None:  # fmt: skip
    """`project` was made from `base`. None if the planner cancels.

    `prepare` is called for each entry on the worker, to fill a cache that would stall the window.
    """
    if prepare or project.has_ledger or base.has_ledger:
        work = partial(_learnt, project, prepare)
        if not (taught := wait_for(parent, "Updating the project", work)):
            return None
        project = taught
    # Plans may have arrived meanwhile, and others may have saved.
    return project if document.project is base else merged(project, base, document.project).project


def _learnt(
    project: Project, prepare: Callable[[Entry], object] | None, progress: Progress
) -> Project:
    from perishgui.refresh.profiles import with_profiles

    project = with_profiles(project, progress)
    if prepare:
        for entry in project.entries:
            progress.check()
            prepare(entry)
    return project
