"""The tables of a demand fit and its forecast, shared by the window and the command line."""

from collections.abc import Sequence

from perishgui.demand.fitted import GroupFit, ShopFit
from perishgui.demand.forecast import NamedForecast
from perishgui.files.reports.csv_export import Record, Table

_SHOP_COLUMNS = (
    "scale", "stock_effect", "elasticity", "stock_effect_se", "elasticity_se", "rows_used",
    "rows_skipped", "notes", "observed_stock", "observed_sales", "observed_price", "demand_cv",
    "weekday_factors", "holdout_error_percent", "naive_error_percent",
)  # fmt: skip
_FORECAST_COLUMNS = (
    "name", "date", "units", "low", "high", "price", "notes", "error", "lift", "cause",
)  # fmt: skip


def fit_table(fits: Sequence[GroupFit], table_notes: Sequence[str] = ()) -> Table:
    """A row for each group. The discount shop's columns are there only if it was fitted."""
    columns = ["name", *_SHOP_COLUMNS, "error"]
    if any(fit.secondary for fit in fits):
        columns += [f"secondary_{column}" for column in _SHOP_COLUMNS]
    records = []
    for fit in fits:
        record = {"name": fit.name, "error": fit.error} | _shop_record(fit.primary)
        record["notes"] = " ".join([record["notes"], *table_notes]).strip()
        if fit.secondary:
            record |= {f"secondary_{k}": v for k, v in _shop_record(fit.secondary).items()}
        records.append(record)
    return Table.of(columns, records)


def forecast_table(forecasts: Sequence[NamedForecast]) -> Table:
    """A row for each product and period. A product's doubts stand in its first row."""
    records: list[Record] = []
    for each in forecasts:
        if each.figures is None:
            records.append({"name": each.name, "error": each.error})
            continue
        notes = each.notes
        for period, *figures in zip(*each.figures, strict=True):
            row = each.name, period, *map(float, figures), each.price, notes, None
            records.append(dict(zip(_FORECAST_COLUMNS, (*row, *each.lift_on(period)), strict=True)))
            notes = ""
    return Table.of(_FORECAST_COLUMNS, records)


def _shop_record(fit: ShopFit) -> Record:
    record: Record = {"rows_used": len(fit.history), "rows_skipped": fit.skipped}
    record["notes"] = " ".join(fit.warnings + fit.notes)
    if demand := fit.demand:
        record |= {name: getattr(demand, name) for name in _SHOP_COLUMNS[:5]}
        record |= {f"observed_{name}": value for name, value in demand.typical._asdict().items()}
        record |= {"demand_cv": demand.variability, "weekday_factors": demand.weekday_factors}
        record |= dict(zip(_SHOP_COLUMNS[-2:], demand.hold_out or (), strict=False))
    return record
