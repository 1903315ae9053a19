"""Edits to the ledger or the calendar, which change what is learnt of dated days."""

from functools import partial

from PySide6.QtWidgets import QWidget

from perishgui.progress import Progress
from perishgui.project import Project
from perishgui.refresh.merging import merged
from perishgui.ui.kit.worker import wait_for
from perishgui.ui.state.document import Document


def edit_and_learn(parent: QWidget, document: Document, label: str, project: Project) -> bool:
    """What is learnt is part of the undo step, so no order rests on the old. False if cancelled."""
    base = document.project
    if project.has_ledger or base.has_ledger:
        if not (learnt := wait_for(parent, "Learning from the ledger", partial(_learnt, project))):
            return False
        project = learnt
    document.edit(label, with_changes_since(document, base, project))
    return True


def with_changes_since(document: Document, base: Project, project: Project) -> Project:
    """Plans arrive, and others save, while a worker makes `project` out of `base`."""
    return project if document.project is base else merged(project, base, document.project).project


def _learnt(project: Project, progress: Progress) -> Project:
    from perishgui.refresh.profiles import with_profiles

    return with_profiles(project, progress)
