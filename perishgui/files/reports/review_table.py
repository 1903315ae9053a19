"""The weeks that have passed as a table, shared by the window and the command line."""

from collections.abc import Iterator, Sequence
from typing import Any

from perishgui.analysis.review import By, Review, notes
from perishgui.analysis.sticker_evidence import StickerEvidence
from perishgui.analysis.week_figures import WeekFigures
from perishgui.files.reports.csv_export import Table

_FIGURES = (
    "sales", "reduced_sales", "waste", "profit", "planned_profit", "forecast_error_percent",
    "notes", "days", "takings", "recorded_waste", "estimated_waste", "recorded_sold_out_days",
    "estimated_sold_out_days", "estimated_lost_sales", "planned_sales", "planned_waste",
    "planned_sold_out_days", "forecast", "scored_days", "scored_forecast", "scored_demand",
)  # fmt: skip
_STICKERS = (
    "category", "percent_off", "recorded", "stickered", "sold", "deepened", "thrown_away",
    "sold_percent",
)  # fmt: skip


def review_table(review: Review, by: By | None = None) -> Table:
    """A row for each product and week, or else the sums `by` one of the four."""
    if by is None:
        columns = "name", "store", "week", *_FIGURES, "description", "category"
        return Table(columns, _product_weeks(review))
    return Table((by, *_FIGURES), ((k, *_cells(f, by is By.WEEK)) for k, f in review.grouped(by)))


def stickers_table(evidence: StickerEvidence) -> Table:
    rows = [[getattr(row, name) for name in _STICKERS] for row in evidence.by_category]
    return Table(_STICKERS, rows)


def _product_weeks(review: Review) -> Iterator[Sequence[Any]]:
    for entry, rows in zip(review.entries, review.figures, strict=True):
        s, first = entry.scenario, min(entry.book.days(kind).first for kind in entry.book.packed)
        for week, row in zip(review.weeks, rows.tolist(), strict=True):
            if week.toordinal() + 7 > first:
                yield (
                    s.name,
                    s.store,
                    week,
                    *_cells(WeekFigures(*row), True),
                    s.description,
                    s.category,
                )


def _cells(f: WeekFigures, is_one_week: bool) -> list[float | str | None]:
    """What is not known stays empty, so that it cannot be taken for a zero."""

    def where(is_known: float, *values: float | None) -> list[float | None]:
        return [round(v, 3) + 0.0 if is_known and v is not None else None for v in values]

    said = notes(f, is_one_week)
    if f.estimated_waste >= 0.5:
        said.append(f"{'Part of the waste' if f.recorded_waste else 'Waste'} is estimated.")
    return [
        *where(f.days, f.sales, f.reduced_sales), *where(True, f.waste), *where(f.days, f.profit),
        *where(f.has_plan, f.planned_profit), *where(True, f.forecast_error_percent),
        " ".join(said), f.days, *where(f.days, f.takings),
        *where(f.has_waste_log, f.recorded_waste),
        *where(f.has_waste_estimate, f.estimated_waste),
        *where(f.recorded_sold_out, f.recorded_sold_out),
        *where(f.sold_out is not None, f.estimated_sold_out, f.lost_sales),
        *where(f.has_plan, f.planned_sales, f.planned_waste, f.planned_sold_out),
        *where(f.days, f.forecast), f.scored_days,
        *where(f.scored_days, f.scored_forecast, f.scored_demand),
    ]  # fmt: skip
