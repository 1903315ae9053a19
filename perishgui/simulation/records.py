"""What goes into the simulator, and what comes out."""

from typing import Any, NamedTuple

from perishgui.arrays import Array
from perishgui.model.policy import Flows, Outcome, priced
from perishgui.model.scenario import Scenario


class RandomNumbers(NamedTuple):
    """Random numbers by run and period.

    For whole units there are then, by shop, one for shoppers who take the freshest and one for
    those who take the oldest: as a uniform number, and as its normal quantile.
    """

    traffic: Array
    uniform: Array
    normal: Array


class Day(NamedTuple):
    """One period, or the means of many. In means, what is 0 or 1 becomes a share."""

    # An order counts a lead time before its delivery, even if it had to be placed earlier.
    ordered: Any
    sold: Any
    moved: Any
    discount_opening: Any
    discount_sold: Any
    waste: Any
    discount_revenue: Any
    stock_time: Any
    orders: Any
    opening: Any
    is_open: Any
    in_stock: Any
    sold_out: Any
    overfull: Any
    reduced: Any
    # 0 while the discount shelf is empty.
    sticker_price: Any
    # The opening stock if there was a delivery, and otherwise 0.
    refilled: Any
    # Shoppers who came for the product and found none.
    lost: Any = 0.0

    def outcome(self, scenario: Scenario) -> Outcome[Any]:
        flows = Flows(*self[: len(Flows._fields)])
        return priced(scenario, flows, self.discount_revenue, self.stock_time, self.orders)

    def objective(self, scenario: Scenario) -> Any:
        """What a plan is chosen for: its profit, less the penalty for lost sales."""
        return self.outcome(scenario).profit - scenario.lost_sale_cost * self.lost

    def settled(self) -> "Day":
        """In the long run all that is ordered is sold or thrown away.

        Counting it so keeps the stock at the two ends of a run out of the profit.
        """
        return Day(self.sold + self.discount_sold + self.waste, *self[1:])


class Records(NamedTuple):
    """What the simulator fills in. The last two stay empty if they are not wanted.

    `sums` adds up `Day` by run and, if it has room, by weekday. `days` keeps it by run and
    period. `ages` adds up the shelves by weekday, moment (before and after the decision), shop and
    age.
    """

    sums: Array
    days: Array
    ages: Array
