"""A range sheet adds products and refreshes those that the project has."""

from dataclasses import replace

from perishgui.demand.fitted_scenario import is_fitted
from perishgui.errors import FileError
from perishgui.files.intake.finding import Finding, Topic, Unsettled, View
from perishgui.files.ranges.currency import currency_of
from perishgui.files.ranges.layout import (
    FACTS,
    SALES,
    Layout,
    corrections,
    guess_layout,
    remembered_columns,
)
from perishgui.files.ranges.refresh_table import read_refresh
from perishgui.files.ranges.table import RangeTable
from perishgui.files.sheets.sheet import Sheet
from perishgui.model.scenario import INPUTS
from perishgui.model.units import counted
from perishgui.progress import Progress
from perishgui.project import Project
from perishgui.refresh.changes import SHORT_TITLES

TITLES = {
    "name": "Name or code",
    **{name: described.title for name, described in INPUTS.items()},
    **SHORT_TITLES,
}


def with_range(
    project: Project, found: Finding, sheet: Sheet, view: View, progress: Progress
) -> Project:
    choices, uses = found.choices, project.column_uses
    found.header = header = guess_layout(sheet, choices.header).header
    found.titles = sheet.titles(header)
    guessed = remembered_columns(sheet, header, uses)
    columns = guessed if choices.columns is None else choices.columns
    found.range_layout = layout = Layout(header, columns, choices.given, project.period_days)
    if SALES in columns and any(map(is_fitted, project.scenarios)):
        # A range sheet's sales are cruder than a till's. A list of sales or a report is meant.
        usually = guessed.keys() >= {*FACTS} and "caveat" not in guessed
        keeps = choices.keeps_fitted_sales
        found.keeps_fitted_sales = usually if keeps is None else keeps
    # Products that the project already has need only their names.
    lacks_facts = layout.missing and not layout.lacks_only_sales
    could_refresh = project.entries and "name" in columns and columns.keys() - {"name", "store"}
    if lacks_facts and not could_refresh:
        raise _columns_wanted(layout)
    table = RangeTable(sheet, layout, choices.decimal_mark)
    keep = bool(found.keeps_fitted_sales)
    refresh, bad_rows = read_refresh(project.entries, table, progress, keep)
    if lacks_facts and not refresh.found_any:
        raise _columns_wanted(layout)
    found.bad_rows, found.notes = bad_rows, [*sheet.notes, *table.notes]
    if bad_rows:
        found.warnings.append(
            f"{counted(len(bad_rows), 'row')} will be left out, such as row {bad_rows[0].row}: "
            f"{bad_rows[0].reason}"
        )
    if not (refresh.new or refresh.changed or refresh.unchanged):
        raise FileError("It has no row that can be used.")
    if refresh.new and layout.lacks_only_sales:
        found.warnings.append("No column gives Sales, so new products wait for a till export.")
    if not project.entries and (currency := currency_of(sheet, layout)):
        project = replace(project, units=replace(project.units, currency=currency))
    project = replace(project, column_uses=corrections(sheet, layout, uses))
    project = found.refreshed(project, refresh, view.showing, "Products")
    if any(scenario.assumed for scenario in refresh.new):
        found.lines.append("Cautious figures stand in for what the sheet does not say.")
    return project


def _columns_wanted(layout: Layout) -> Unsettled:
    return Unsettled(
        f"Choose a column for: {', '.join(TITLES[name] for name in layout.missing)}. "
        "File › Export › Blank Template shows an example.",
        Topic.COLUMNS,
    )
