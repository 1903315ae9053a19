"""The tables of a demand fit and its forecast, shared by the window and the command line."""

from collections.abc import Sequence

from perishgui.demand.fitted import GroupFit, ShopFit
from perishgui.demand.forecast import forecast
from perishgui.files.reports.csv_export import Record, Table

_SHOP_COLUMNS = (
    "scale", "stock_effect", "elasticity", "stock_effect_se", "elasticity_se", "rows_used",
    "rows_skipped", "notes", "observed_stock", "observed_sales", "observed_price", "demand_cv",
    "weekday_factors", "holdout_error_percent", "naive_error_percent",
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


def forecast_table(fits: Sequence[GroupFit], periods: int) -> Table:
    """A row for each group and period. A group's doubts stand in its first row."""
    records: list[Record] = []
    for fit in fits:
        if (demand := fit.primary.demand) is None:
            records.append({"name": fit.name, "error": fit.error})
            continue
        price = demand.typical.price if fit.primary.history.has_price else None
        notes = " ".join(fit.primary.warnings)
        for period, units, low, high in zip(*forecast(fit.primary, periods), strict=True):
            record = {"name": fit.name, "date": period, "price": price, "notes": notes}
            records.append(record | {"units": float(units), "low": float(low), "high": float(high)})
            notes = ""
    return Table.of(("name", "date", "units", "low", "high", "price", "notes", "error"), records)


def _shop_record(fit: ShopFit) -> Record:
    record: Record = {"rows_used": len(fit.history), "rows_skipped": fit.skipped}
    record["notes"] = " ".join(fit.warnings + fit.notes)
    if demand := fit.demand:
        record |= {name: getattr(demand, name) for name in _SHOP_COLUMNS[:5]}
        record |= {f"observed_{name}": value for name, value in demand.typical._asdict().items()}
        record |= {"demand_cv": demand.variability, "weekday_factors": demand.weekday_factors}
        record |= dict(zip(_SHOP_COLUMNS[-2:], demand.hold_out or (), strict=False))
    return record
