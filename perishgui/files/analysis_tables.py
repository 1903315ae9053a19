"""The tables behind the analyses, shared by the window and the command line."""

from collections.abc import Iterator, Sequence
from typing import Any

from perishgui.analysis.fit import GroupFit, ShopFit
from perishgui.analysis.simulation import Estimate, Simulated
from perishgui.analysis.simulator import Routine
from perishgui.analysis.tornado import Swing
from perishgui.files.csv_export import Table

Record = dict[str, Any]

_SIDE_COLUMNS = ("value", "profit", "loss", "plan", "clipped")
TORNADO_COLUMNS = (
    "name", "input", "value", "profit", "swing",
    *(f"{side}_{column}" for side in ("low", "high") for column in _SIDE_COLUMNS), "notes", "error",
)  # fmt: skip
SIMULATION_COLUMNS = (
    "name", "profit", "profit_low", "profit_high", "order_quantity", "primary_sales",
    "secondary_sales", "waste", "sold_out_percent", "policy", "ordering", "start_up",
    "order_up_to", "transfer_age", "discount_price", "error",
)  # fmt: skip
_SHOP_COLUMNS = (
    "scale", "stock_effect", "elasticity", "stock_effect_se", "elasticity_se", "rows_used",
    "rows_skipped", "notes", "observed_stock", "observed_sales", "observed_price", "demand_cv",
    "weekday_factors", "holdout_error_percent", "naive_error_percent",
)  # fmt: skip


def tornado_records(name: str, swings: Sequence[Swing]) -> Iterator[Record]:
    for swing in swings:
        record = {"name": name, "input": swing.name, "value": swing.value, "profit": swing.profit}
        for side, move in (("low", swing.down), ("high", swing.up)):
            plan = move.result.plan_name if move.result else None
            cells = move.value, move.profit, move.loss, plan, "yes" if move.clipped else "no"
            record |= {
                f"{side}_{key}": cell for key, cell in zip(_SIDE_COLUMNS, cells, strict=True)
            }
        yield record | {"swing": swing.width, "notes": swing.remark}


def simulation_records(
    name: str, policy_name: str, routines: Sequence[Routine], simulated: Simulated
) -> Iterator[Record]:
    outcome = simulated.outcome
    flows = outcome.order_quantity, outcome.primary_sales, outcome.secondary_sales, outcome.waste
    for row, (policy, ordering, start_up) in enumerate(routines):
        cells = (
            name,
            *Estimate.of(outcome.profit[row]),
            *(flow[row].mean() for flow in flows),
            100 * simulated.sold_out[row].mean(),
            policy_name,
            ordering.value,
            "yes" if start_up else "no",
            policy.order_up_to,
            policy.transfer_age,
            policy.discount_price,
        )
        yield dict(zip(SIMULATION_COLUMNS, cells, strict=False))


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


def _shop_record(fit: ShopFit) -> Record:
    record: Record = {"rows_used": len(fit.history), "rows_skipped": fit.skipped}
    record["notes"] = " ".join(fit.warnings + fit.notes)
    if demand := fit.demand:
        record |= {name: getattr(demand, name) for name in _SHOP_COLUMNS[:5]}
        record |= {f"observed_{name}": value for name, value in demand.typical._asdict().items()}
        record |= {"demand_cv": demand.variability, "weekday_factors": demand.weekday_factors}
        record |= dict(zip(_SHOP_COLUMNS[-2:], demand.hold_out or (), strict=False))
    return record
