"""python -m tests.examples: plans and solves the grocery example again, after a change to it."""

from dataclasses import replace

from perishgui import load_project, plan_store, save_project, solve
from perishgui.project import Entry
from tests.samples import GROCERY

if __name__ == "__main__":
    project = load_project(GROCERY)
    entries = (
        Entry(s, solve(s, settings=project.settings), plan=plan_store(s, project.settings))
        for s in project.scenarios
    )
    save_project(replace(project, entries=tuple(entries)), GROCERY)
