"""What the fits of a sales history would do to a project."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from perishgui.demand.assumptions import Assumptions
from perishgui.demand.fitted import GroupFit
from perishgui.demand.fitted_scenario import new_scenario, with_fit
from perishgui.demand.history import Group
from perishgui.errors import InputError
from perishgui.model.catalogue import Catalogue
from perishgui.model.overrides import with_gaps_filled
from perishgui.model.scenario import Scenario
from perishgui.progress import SILENT, Progress
from perishgui.project import Entry
from perishgui.refresh.changes import Refresh

_TOLD = (
    "primary_observed_sales", "list_price", "primary_elasticity", "primary_stock_effect",
    "demand_cv", "secondary_observed_sales", "weekday_factors",
)  # fmt: skip


def refresh_from_fits(
    entries: Sequence[Entry],
    fits: Sequence[GroupFit],
    assumptions: Assumptions,
    given: Mapping[str, Any],
    progress: Progress = SILENT,
) -> Refresh:
    """Updates the products that exist, and creates the others if it is told enough.

    `given` fills gaps in both. Its `store` is the one that a history without stores is from.
    """
    refresh = Refresh(entries)
    # A till may print its store's name on every line, though the project has no need of one.
    storeless = len({fit.store for fit in fits}) == 1 and not any(e.scenario.store for e in entries)

    def update(fit: GroupFit, old: Scenario) -> Scenario:
        return with_gaps_filled(with_fit(old, fit), given)

    def create(fit: GroupFit) -> Scenario:
        try:
            return new_scenario(fit, assumptions, given)
        except InputError as error:
            if fit.error or not entries:
                raise
            raise InputError(f"It is not in the project. {error}", error.field) from error

    for index, fit in enumerate(fits):
        progress.advance(index / len(fits), "Matching the products")
        name, store = fit.identity[0], fit.store or given.get("store")
        try:
            refresh.revise(
                (name, store), partial(update, fit), _TOLD,
                partial(create, fit), store is None or storeless, "Another part of the history",
                fit.description,
            )  # fmt: skip
        except InputError as error:
            refresh.refused.append(((name, store), str(error)))
    return refresh


def with_categories(groups: Sequence[Group], entries: Sequence[Entry]) -> list[Group]:
    """A till seldom names the categories, which the fit needs for shrinkage within them."""
    catalogue = Catalogue(entry.scenario for entry in entries)

    def category(group: Group) -> str | None:
        products = catalogue.products(group.product or group.name, None, group.description, True)
        return group.category or next(filter(None, (each.category for each in products)), None)

    return [replace(group, category=category(group)) for group in groups]


def other_period(history: str, project: str) -> str:
    """Why the history cannot go into the project, if it cannot."""
    if history == project:
        return ""
    return f"The history is by the {history}, but the project is by the {project}."
