"""A sheet read against a project: it updates the products that exist, and adds the others."""

from collections.abc import Sequence
from typing import Any

from perishgui.demand.fitted_scenario import is_fitted
from perishgui.errors import InputError
from perishgui.files.ranges.bad_row import BadRow
from perishgui.files.ranges.layout import SALES
from perishgui.files.ranges.table import RangeTable, scenario_builder, split_rows
from perishgui.model.scenario import INPUTS, Scenario
from perishgui.model.updating import updated
from perishgui.progress import SILENT, Progress
from perishgui.project import Entry
from perishgui.refresh.changes import SHORT_TITLES, Refresh


def read_refresh(
    entries: Sequence[Entry],
    table: RangeTable,
    progress: Progress = SILENT,
    keep_fitted_sales: bool = False,
) -> tuple[Refresh, list[BadRow]]:
    """Only new products need the five facts, and only they take the layout's `given` values.

    If just the sales have no column, new products wait for a history to give them.
    """
    layout = table.layout
    refresh, build = Refresh(entries), scenario_builder(layout)
    lacking = ", ".join((SHORT_TITLES.get(n) or INPUTS[n].title).lower() for n in layout.missing)

    def take(number: int, name: str, values: dict[str, Any]) -> Scenario:
        def create() -> Scenario:
            if layout.lacks_only_sales:
                marks = INPUTS["assumed"].checked(values.get("assumed"))
                return build(name, values | {SALES: 0.0, "assumed": (*marks, SALES)})
            if lacking:
                raise InputError(f"It is not in the project. To add it, give: {lacking}.", "name")
            return build(name, values)

        def edit(old: Scenario) -> Scenario:
            kept = {SALES: None} if keep_fitted_sales and is_fitted(old) else {}
            return updated(old, values | kept)

        identity = name, INPUTS["store"].checked(values.get("store"))
        told = [key for key, value in values.items() if value is not None]
        any_store, described = "store" not in values, values.get("description")
        return refresh.revise(identity, edit, told, create, any_store, f"Row {number}", described)

    return refresh, split_rows(table.built(take, progress))[1]
