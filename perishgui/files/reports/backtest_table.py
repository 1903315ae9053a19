"""The table of a back-test, shared by the window and the command line."""

from collections.abc import Iterator, Sequence

from perishgui.analysis.replayed_weeks import LIMITS, PLAN, BackTest
from perishgui.files.reports.csv_export import Record, Table
from perishgui.model.units import Units
from perishgui.simulation.replay import Score

_COLUMNS = (
    "name", "rule", "weeks", "profit", "sales", "waste", "waste_percent", "lost_sales",
    "sold_out_periods", "notes", "error",
)  # fmt: skip


def backtest_table(
    tests: Sequence[BackTest], units: Units, failures: Sequence[tuple[str, str]] = ()
) -> Table:
    records = [record for test in tests for record in _records(test, units)]
    return Table.of(_COLUMNS, [*records, *({"name": n, "error": why} for n, why in failures)])


def _records(test: BackTest, units: Units) -> Iterator[Record]:
    for way, weeks in test.scores.items():
        total = Score.total(weeks)
        figures = total.profit, total.sold, total.waste, total.waste_percent, total.lost
        notes = f"{test.verdict(units)} {LIMITS}" if way == PLAN else None
        cells = test.name, way, len(weeks), *(round(f, 6) for f in figures), total.sold_out, notes
        yield dict(zip(_COLUMNS, cells, strict=False))
