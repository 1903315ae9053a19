import pytest

from perishgui import load_project, plan_store, read_scenarios
from perishgui.cli import main
from tests.samples import GROCERY, csv_records

SHEET = """Item,Store,Price,Cost,Life (days),Case size,Sales per day
007,Leeds,2.99,1.57,3,12,20.8
007,York,2.99,1.57,3,12,0
008,Leeds,2.49,1.78,2,12,1.1
009,Leeds,abc,1,2,6,4
"""


@pytest.fixture
def sheet(tmp_path):
    (tmp_path / "range.csv").write_text(SHEET)
    return tmp_path / "range.csv"


def test_every_row_is_planned_or_explained(sheet, capsys):
    assert main(["plan", str(sheet)]) == 1
    stocked, idle, bulky, bad = csv_records(capsys.readouterr().out)
    plan = plan_store(read_scenarios(sheet)[0][0])
    assert (stocked["name"], stocked["store"], stocked["plan"]) == ("007", "Leeds", plan.plan_name)
    stated = [float(stocked[name]) for name in ("profit_low", "profit", "profit_high")]
    assert stated == [plan.profit_low, plan.profit, plan.profit_high]
    assert (idle["plan"], bulky["plan"]) == ("do not stock", "do not stock")
    assert "case is too large" in bulky["instruction"]
    assert "Row 5" in bad["error"]


def test_set_and_seed_reach_the_saved_plans(sheet, tmp_path):
    saved = tmp_path / "range.perish"
    main(["plan", str(sheet), "--set", "delivery_days=mon thu", "--seed", "3", "-o", str(saved)])
    plan = load_project(saved).plans[0]
    assert plan.seed == 3
    assert [day for day in range(7) if plan.decide(day, ()).order] == [2, 6]


def test_the_shipped_plans_are_what_planning_gives_now(capsys):
    assert main(["plan", str(GROCERY)]) == 0
    profits = [float(row["profit"]) for row in csv_records(capsys.readouterr().out)]
    assert profits == pytest.approx([plan.profit for plan in load_project(GROCERY).plans], rel=0.01)


def test_served_plans_every_row_with_one_cost_of_an_empty_shelf(sheet, capsys):
    main(["plan", str(sheet), "--served", "94"])
    written = capsys.readouterr()
    stocked, idle, bulky, _ = rows = csv_records(written.out)
    (cost,) = {row["lost_sale_percent"] for row in rows[:3]}
    assert float(cost) > 0
    assert idle["served_percent"] == ""
    served = (20.8 * float(stocked["served_percent"]) + 1.1 * float(bulky["served_percent"])) / 21.9
    assert served == pytest.approx(94, abs=0.5)
    assert f"With lost_sale_percent={float(cost):g}: " in written.err
