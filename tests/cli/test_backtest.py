import pytest

from perishgui import Project, save_project
from perishgui.cli import main
from tests.exports import SALES, text_of
from tests.samples import csv_records, five_facts


@pytest.fixture
def back_test(tmp_path, capsys):
    history = tmp_path / "sales.csv"
    history.write_text(text_of("product,date,units,price", SALES))

    def back_test(*flags):
        status = main(["backtest", str(history), "--weeks", "2", *map(str, flags)])
        out, err = capsys.readouterr()
        return status, csv_records(out), err

    return back_test


def test_every_product_gets_a_row_for_each_rule_and_the_limits_are_said(back_test):
    status, rows, said = back_test("--shelf-life", 2, "--cost-percent", 50)
    assert status == 0
    assert [(row["name"], row["rule"]) for row in rows] == [
        (name, rule) for name in ("Rye", "Cake") for rule in ("The plan", "Last week's sales")
    ]
    recorded = sum(sale.units for sale in SALES[-14:])
    assert float(rows[2]["sales"]) + float(rows[2]["lost_sales"]) == pytest.approx(recorded)
    assert f"earned {float(rows[0]['profit']) + float(rows[2]['profit']):,.2f}" in said
    assert "cannot test a markdown" in said


def test_a_project_gives_todays_policy_and_a_product_that_it_lacks_is_named(back_test, tmp_path):
    rye = five_facts(name="Rye", list_price=2.4, current_order_up_to=60)
    save_project(Project.of([rye]), path := tmp_path / "week.perish")
    status, rows, _ = back_test("--project", path)
    assert (status, rows[2]["rule"], rows[3]["name"]) == (1, "Today's policy", "Cake")
    assert "not in the project" in rows[3]["error"]


def test_without_a_life_and_a_cost_it_says_what_it_needs(back_test):
    status, _, said = back_test()
    assert (status, "Without --project, it needs --shelf-life" in said) == (2, True)
