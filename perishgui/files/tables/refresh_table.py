"""A sheet read against a project: it updates the products that exist, and adds the others."""

from collections.abc import Sequence
from typing import Any

from perishgui.analysis.refresh import SHORT_TITLES, Refresh
from perishgui.errors import InputError
from perishgui.files.tables.bad_row import BadRow
from perishgui.files.tables.scenario_layout import Layout
from perishgui.files.tables.scenario_table import built_rows, scenario_builder, split_rows
from perishgui.files.tables.sheet import Sheet
from perishgui.model.scenario import INPUTS, Scenario
from perishgui.progress import SILENT, Progress
from perishgui.project import Entry


def read_refresh(
    entries: Sequence[Entry],
    sheet: Sheet,
    layout: Layout,
    decimal_mark: str | None = None,
    progress: Progress = SILENT,
) -> tuple[Refresh, list[BadRow]]:
    """Only new products need all five facts, and only they take the layout's `given` values."""
    refresh, build = Refresh(entries), scenario_builder(layout)
    lacking = ", ".join((SHORT_TITLES.get(n) or INPUTS[n].title).lower() for n in layout.missing)

    def take(number: int, name: str, values: dict[str, Any]) -> Scenario:
        def create() -> Scenario:
            if lacking:
                raise InputError(f"It is not in the project. To add it, give: {lacking}.", "name")
            return build(name, values)

        identity = name, INPUTS["store"].checked(values.get("store"))
        return refresh.take(identity, values, create, "store" not in values, f"Row {number}")

    return refresh, split_rows(built_rows(sheet, layout, take, decimal_mark, progress))[1]
