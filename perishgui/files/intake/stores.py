"""Which store a table is about, where its rows do not say."""

from perishgui.files.columns.meanings import Meaning
from perishgui.files.columns.vocabulary import doubt
from perishgui.files.columns.words import words
from perishgui.files.intake.finding import Finding, Topic, Unsettled, View
from perishgui.project import Project


def choose_store(project: Project, found: Finding, view: View) -> None:
    """The planner's answer comes first, then the file's name, then the store in view."""
    scenarios = project.scenarios
    stores = sorted({s.store for s in scenarios if s.store})
    found.store = found.choices.store
    if not stores or any(doubt(title, Meaning.STORE) is not None for title in found.titles):
        return
    name = f" {words(found.table.name)} "
    named = [store for store in stores if f" {words(store)} " in name]
    found.stores = stores if len(stores) > 1 else ()
    found.store = found.store or (max(named, key=len) if named else view.store)
    if not found.store and len({s.name for s in scenarios}) < len(scenarios) and found.stores:
        raise Unsettled("Its rows name no store. Which one is it from?", Topic.STORE)
