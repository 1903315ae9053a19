"""A refresh in words, for the window's preview and the command line alike."""

from perishgui.model.units import counted
from perishgui.refresh.changes import Refresh


def change_rows(refresh: Refresh) -> list[tuple[str, str, str]]:
    """The product, what happens to it, and why or how. What needs a look comes first."""
    rows = [
        (name if store is None else f"{name}, {store}", "Left out", reason)
        for (name, store), reason in refresh.refused
    ]
    rows += [(scenario.title, "New", "") for scenario in refresh.new]
    for change in sorted(refresh.changed, key=lambda change: not change.needs_planning):
        what = "Changed" if change.needs_planning else "Changed, same plan"
        rows.append((change.new.title, what, change.text))
    rows += [(entry.scenario.title, "Not in the file, stays", "") for entry in refresh.absent]
    return rows + [(entry.scenario.title, "Unchanged", "") for entry in refresh.unchanged]


def change_counts(refresh: Refresh) -> str:
    text = (
        f"{len(refresh.new):,} new, {len(refresh.changed):,} changed, "
        f"{len(refresh.unchanged):,} unchanged."
    )
    if refresh.refused:
        text += f" {counted(len(refresh.refused), 'product')} left out."
    if absent := refresh.absent:
        text += f" {len(absent):,} not in the file will stay."
    return text
