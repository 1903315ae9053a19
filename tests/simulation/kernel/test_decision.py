"""The daily decision on figures small enough to work by hand: 10 shoppers a day, a life of 3."""

import pytest

from perishgui import Scenario, StorePlan
from perishgui.planning.plan import ChosenRule, EvaluatedRule
from perishgui.simulation.records import Day
from perishgui.simulation.rule import Rule

MONDAY, SATURDAY = 0, 5
PRODUCT = Scenario(
    name="Soup", list_price=2, unit_cost=1, order_cost=0, holding_cost=0, disposal_cost=0,
    shelf_life=3, primary_scale=10, primary_stock_effect=0, primary_elasticity=0,
    secondary_scale=4.8, secondary_stock_effect=0, secondary_elasticity=1,
)  # fmt: skip
TOP_UP_TO_30 = Rule((30.0,) * 7, transfer_age=3)
# The discount shelf sells 4.8 / price a day: 3, 4 and 6.
STICKERS = (1.6, 1.2, 0.8)
LAST_DAY = TOP_UP_TO_30._replace(transfer_age=2, early_fill=0.0, deepest=2)


def plan(rule, prices=(), **inputs):
    scenario, idle = PRODUCT.changed(**inputs), Day(*[0.0] * len(Day._fields))
    evaluated = EvaluatedRule(rule, prices, idle, idle.outcome(scenario), 0.0)
    return StorePlan(scenario, ChosenRule.TWO_SHOP, None, evaluated, None, None, 0)


@pytest.mark.parametrize(
    ("rule", "inputs", "stock", "order"),
    [
        ({}, {}, [0, 8, 4], 30 - 12),
        ({}, {"case_size": 5}, [0, 8, 4], 20),
        # Today's ten take the freshest, and the four on their last day expire.
        ({}, {"lead_time": 1}, [12, 5, 4], 30 - (2 + 5)),
        # They take the oldest, so nothing expires.
        ({}, {"lead_time": 1, "freshest_percent": 0}, [12, 5, 4], 30 - 11),
        ({}, {"lead_time": 1, "weekday_factors": [0.5, *[1] * 6]}, [12, 0, 0], 30 - 7),
        # Sales of 5 to 15 leave 7 × 7 / 2 / 10 of twelve on average.
        ({"spread": 0.5}, {"lead_time": 1}, [12, 0, 0], 30 - 2.45),
        ({"weight": 0.5}, {}, [0, 8, 4], 30 - 6),
        ({"last_day_share": 0.5}, {}, [0, 8, 4], 30 - (8 + 2)),
        ({"last_day_share": 0.5, "fade": 0.5}, {}, [0, 8, 4], 30 - (6 + 2)),
        # Only ten of those on their last day can still sell.
        ({"reach": 10.0}, {}, [0, 0, 25], 30 - 10),
        ({"recent_weight": 0.5}, {}, [0, 8, 4], 30 - (12 + 4)),
        ({"least_order": 19.0}, {}, [0, 8, 4], 0),
        ({"ceiling": 25.0}, {}, [0, 8, 4], 25 - 12),
        ({}, {"lead_time": 1, "delivery_days": "wed"}, [0, 0, 0], 0),
    ],
)
def test_the_order_is_the_level_less_what_the_stock_will_be_worth(rule, inputs, stock, order):
    decision = plan(TOP_UP_TO_30._replace(**rule), **inputs).decide(MONDAY, stock)
    assert decision.order == pytest.approx(order)


def test_the_order_counts_what_is_on_its_way_and_uses_the_level_of_its_arrival():
    rule = TOP_UP_TO_30._replace(levels=(40.0, *[30.0] * 6))
    waiting = plan(rule, lead_time=2)
    assert waiting.decide(SATURDAY, [12], on_order=[15]).order == 40 - (12 + 15 - 20)
    assert waiting.decide(SATURDAY, [12], on_order=[15, 6]).order == 40 - 7 - 6


@pytest.mark.parametrize(
    ("rule", "inputs", "stock", "move"),
    [
        ({}, {}, [20, 5, 9], (0, 0, 9)),
        # Four of today's ten take the oldest, and are left theirs.
        ({"keep": 1.0}, {"freshest_percent": 60}, [20, 0, 9], (0, 0, 5)),
        ({"reserve": 1.2}, {"lead_time": 1}, [6, 0, 9], (0, 0, 15 - 12)),
        ({"fill": 2.0}, {}, [20, 0, 9], (0, 0, 2)),
        ({}, {"secondary_capacity": 7}, [20, 0, 9], (0, 0, 7)),
        ({"transfer_age": 1, "early_fill": 12.0}, {}, [20, 5, 9], (0, 3, 9)),
        # Two days of those who take the oldest are eight of the fourteen.
        (
            {"transfer_age": 1, "early_fill": 99.0, "early_keep": 1.0, "fill": 0.0},
            {"freshest_percent": 60},
            [20, 12, 2],
            (0, 4, 2),
        ),
    ],
)
def test_the_oldest_units_that_can_be_spared_are_marked_down(rule, inputs, stock, move):
    decision = plan(LAST_DAY._replace(**rule), STICKERS, **inputs).decide(MONDAY, stock)
    assert decision.move == pytest.approx(move)


@pytest.mark.parametrize(
    ("rule", "inputs", "reduced", "price"),
    [
        ({}, {}, [0, 0, 0], None),
        ({}, {}, [0, 0, 2.5], 1.6),
        ({}, {}, [0, 0, 3.5], 1.2),
        ({}, {}, [0, 0, 5], 0.8),
        ({}, {}, [0, 0, 50], 0.8),
        # Five with two days to go are 2.5 a day, and seven are 3.5.
        ({}, {}, [0, 5, 0], 1.6),
        ({}, {}, [0, 7, 0], 1.2),
        # 20% off draws one of the ten from the list price.
        ({}, {"leakage": 0.5}, [0, 0, 3.5], 1.6),
        ({"patience": 2.0}, {}, [0, 0, 5], 1.6),
        ({}, {"weekday_factors": [0.5, *[1] * 6]}, [0, 0, 2.5], 0.8),
        ({"deepest": 1}, {}, [0, 0, 50], 1.2),
    ],
)
def test_the_sticker_is_the_mildest_that_clears_the_discount_shelf(rule, inputs, reduced, price):
    decision = plan(LAST_DAY._replace(**rule), STICKERS, **inputs).decide(MONDAY, [20], reduced)
    assert decision.discount_price == price
