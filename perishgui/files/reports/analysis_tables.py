"""The tables of the tornado and the simulation, shared by the window and the command line."""

from collections.abc import Iterator, Sequence

from perishgui.analysis.tornado import Swing
from perishgui.files.reports.csv_export import Record
from perishgui.simulation.confidence import ConfidenceInterval
from perishgui.steady.fixed_policies.routines import Routine, Simulation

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


def tornado_records(name: str, swings: Sequence[Swing]) -> Iterator[Record]:
    for swing in swings:
        record = {"name": name, "input": swing.name, "value": swing.value, "profit": swing.profit}
        for side, move in (("low", swing.down), ("high", swing.up)):
            plan = move.best.plan_name if move.best else None
            cells = move.value, move.profit, move.loss, plan, "yes" if move.clipped else "no"
            record |= {
                f"{side}_{key}": cell for key, cell in zip(_SIDE_COLUMNS, cells, strict=True)
            }
        yield record | {"swing": swing.width, "notes": swing.remark}


def simulation_records(
    name: str, policy_name: str, routines: Sequence[Routine], simulated: Simulation
) -> Iterator[Record]:
    outcome = simulated.outcome
    flows = outcome.order_quantity, outcome.primary_sales, outcome.secondary_sales, outcome.waste
    for row, (policy, ordering, start_up) in enumerate(routines):
        cells = (
            name,
            *ConfidenceInterval.of(outcome.profit[row]),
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
