"""Scenarios for the tests: fixed ones, the reference tables and random ones."""

import csv
import io
from functools import cache
from pathlib import Path

from hypothesis import strategies as st
from scipy import stats

from perishgui import Policy, Scenario, load_project, read_scenarios

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
GROCERY = ROOT / "resources/examples/grocery.perish"
RANGE_SHEET, TILL_EXPORT = GROCERY.with_name("range.csv"), GROCERY.with_name("till.csv")
SHOP = GROCERY.with_name("shop.perish")
TABLE_1 = ROOT / "resources/examples/paper-table-1.perish"
HISTORY = ROOT / "resources/examples/synthetic-history.csv"

# The last row of the paper's Table 1.
PAPER = Scenario(
    name="paper", list_price=20, unit_cost=10, order_cost=5, holding_cost=0.5, disposal_cost=1,
    shelf_life=7, primary_scale=500, primary_stock_effect=0.5, primary_elasticity=1.4,
    secondary_scale=400, secondary_stock_effect=0.5, secondary_elasticity=1.6,
)  # fmt: skip
NEWSVENDOR = PAPER.changed(
    shelf_life=1, primary_stock_effect=0, primary_elasticity=0, primary_scale=100, holding_cost=0,
    unit_cost=6, demand_cv=0.4,
)  # fmt: skip
NEWS_DEMAND = stats.gamma(0.4**-2, scale=100 * 0.4**2)
HEADER = (
    "name,list_price,unit_cost,order_cost,holding_cost,disposal_cost,shelf_life,primary_scale,"
    "primary_stock_effect,primary_elasticity,secondary_scale,secondary_stock_effect,"
    "secondary_elasticity"
)
ROW = "paper,20,10,5,0.5,1,7,500,0.5,1.4,400,0.5,1.6"


@cache
def reference(name):
    """The scenarios of a reference table, and the best known profit of each."""
    scenarios, bad_rows = read_scenarios(DATA / "reference" / f"{name}.csv")
    assert not bad_rows
    best = csv_records((DATA / "reference" / f"{name}.best.csv").read_text())
    return scenarios, [float(row["profit"]) for row in best]


@cache
def berries():
    return load_project(GROCERY).results[0]


def five_facts(sales=8.0, **changes):
    facts = {"name": "Salad", "list_price": 2.0, "unit_cost": 1.1, "shelf_life": 4}
    return Scenario.assuming(**facts | {"primary_observed_sales": sales} | changes)


def shortfall(profit, best):
    return (best - profit) / abs(best)


def csv_records(text, **options):
    return list(csv.DictReader(io.StringIO(text.removeprefix("\ufeff"), newline=""), **options))


def _maybe(strategy):
    return st.none() | strategy


@st.composite
def scenarios(draw):
    price = draw(st.floats(0.5, 5000))
    sales = draw(st.floats(2, 500))

    def share(low, high):
        return price * draw(st.floats(low, high))

    return Scenario(
        name=draw(st.text(min_size=1, max_size=12).filter(str.strip)),
        list_price=price,
        unit_cost=share(0.3, 0.8),
        order_cost=share(0, 5),
        holding_cost=share(0.001, 0.05),
        disposal_cost=share(-0.1, 0.2),
        shelf_life=draw(st.integers(1, 9)),
        primary_observed_stock=2 * sales,
        primary_observed_sales=sales,
        primary_stock_effect=draw(st.floats(0, 0.65)),
        primary_elasticity=draw(st.floats(0, 3)),
        secondary_observed_stock=sales,
        secondary_observed_sales=sales * draw(st.floats(0.05, 1)),
        secondary_observed_price=0.6 * price,
        secondary_stock_effect=draw(st.floats(0, 0.65)),
        secondary_elasticity=draw(st.floats(0, 3)),
        primary_capacity=draw(_maybe(st.floats(sales, 4 * sales))),
        secondary_capacity=draw(_maybe(st.floats(sales / 10, sales))),
        case_size=draw(_maybe(st.sampled_from([0.5, 2]))),
        discount_steps=draw(_maybe(st.just((25, 40)))),
        transfer_cost=share(0, 0.05),
        leakage=draw(st.sampled_from([0, 0.3, 2])),
        demand_cv=draw(st.sampled_from([0, 0.3, 1.2])),
        freshest_percent=draw(st.sampled_from([100, 60, 0])),
        weekday_factors=draw(_maybe(st.just((1, 0.8, 1, 1.1, 1.3, 1.8, 0)))),
    )


@st.composite
def scenarios_with_policies(draw):
    scenario = draw(scenarios())
    stock = scenario.primary_observed_sales * draw(st.floats(0.1, 6))
    age = draw(st.integers(1, scenario.shelf_life))
    price = scenario.list_price * draw(st.floats(0.2, 1))
    return scenario, Policy.at(stock, age, price, scenario.shelf_life)
