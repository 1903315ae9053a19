"""The weekdays on which a store is shut, such as Sundays, as its products' weeks show them."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace
from typing import Any

import numpy as np

from perishgui.arrays import Array
from perishgui.model.week import short_names
from perishgui.project import Entry, Learnt, Project


def with_opening_days(project: Project, keys: Collection[int] | None = None) -> Project:
    """Nobody is there to order or to take a delivery, so Monday's bread is ordered on Saturday.

    A product with no week of its own gets its store's. What the planner typed stays.
    """
    weeks = defaultdict(list)
    for s in project.scenarios:
        if s.weekday_factors:
            weeks[s.store].append(s.weekday_factors)
    means = {store: np.mean(own, axis=0) for store, own in weeks.items()}
    entries = tuple(
        _taught(entry, means[entry.scenario.store])
        if entry.scenario.store in means and (keys is None or entry.key in keys)
        else entry
        for entry in project.entries
    )
    is_same = all(new is old for new, old in zip(entries, project.entries, strict=True))
    return project if is_same else replace(project, entries=entries)


def _taught(entry: Entry, week: Array) -> Entry:
    s, learnt = entry.scenario, entry.learnt or Learnt(0, {})
    days = None if week.all() else short_names(np.flatnonzero(week).tolist())
    found: dict[str, Any] = {"delivery_days": days}
    if not s.lead_in_working_days:
        # Those are the supplier's days, which count toward the lead time.
        found["order_days"] = days
    if days and not s.weekday_factors:
        found["weekday_factors"] = tuple(week.round(3).tolist())
    values = {
        name: value
        for name, value in found.items()
        if getattr(s, name) == learnt.inputs.get(name) != value
    }
    if not values:
        return entry
    remembered = learnt._replace(inputs={**learnt.inputs, **values})
    return replace(entry.edited(s.changed(**values)), learnt=remembered)
