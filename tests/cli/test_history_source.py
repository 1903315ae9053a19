"""The sample exports in tests/data/inputs, each against its clean twin."""

from dataclasses import replace

import pytest

from perishgui import load_project
from perishgui.cli import main
from tests.exports import RYE, receipt_lines, text_of
from tests.samples import DATA, csv_records

INPUTS = DATA / "inputs"


@pytest.fixture
def fit(tmp_path, capsys):
    """The project, or None if it was refused, and the messages."""

    def fit(path, *flags):
        output = tmp_path / "fit.perish"
        cost = [] if "cost" in str(path.name) else ["--cost-percent", "50"]
        status = main(["fit", str(path), "--shelf-life", "2", *cost, *flags, "-o", str(output)])
        assert status in (0, 2)
        return None if status else load_project(output), capsys.readouterr().err

    return fit


def figures(project):
    return [replace(scenario, name="any", caveat=None) for scenario in project.scenarios]


@pytest.mark.parametrize(
    ("name", "twin", "said"),
    [
        ("till_lines.csv", "clean_one.csv", "Summed 897 lines by day"),
        ("slow_seller_zero_days_omitted.csv", "slow_seller_twin.csv", "98 days"),
        ("zero_shown_as_dash.csv", "slow_seller_twin.csv", "98 days"),
        ("revenue_only.csv", "clean_one.csv", "“Revenue” over the units"),
        ("discount_pct_as_price.csv", "clean_one.csv", "“Amount” over the units"),
        ("ledger_negative_sales.csv", "clean_one.csv", "booked as negatives"),
        ("order_qty_taken_as_sales.csv", "clean_one.csv", "--units “Qty Sold”"),
        ("total_price_before_price.csv", "clean_one.csv", "--price “Price”"),
        ("base_price_first.csv", "clean_one.csv", "--price “Price”"),
        ("cost_total_as_unit_cost.csv", "cost_twin.csv", "--total-cost"),
        ("description_not_grouped.csv", "clean_two.csv", "--by “Description”"),
        ("merged_product_cells.xlsx", "clean_two.csv", "--by “product”"),
        ("french.csv", "clean_two.csv", "--by “Produit”"),
        ("week_numbers.csv", "week_numbers_twin.csv", "covers a week"),
        ("half_converted_dates.xlsx", "half_converted_dates_twin.csv", "swapped day and month"),
    ],
)
def test_an_export_gives_the_scenarios_of_its_clean_twin(fit, name, twin, said):
    (project, messages), (expected, _) = fit(INPUTS / name), fit(INPUTS / twin)
    assert (figures(project), project.units) == (figures(expected), expected.units)
    assert said in messages


def test_the_twins_have_the_stated_figures(fit):
    assert fit(INPUTS / "clean_one.csv")[0].scenarios[0].list_price == 2.5
    assert [s.list_price for s in fit(INPUTS / "clean_two.csv")[0].scenarios] == [2.5, 4]
    assert fit(INPUTS / "cost_twin.csv")[0].scenarios[0].unit_cost == 1.2
    assert fit(INPUTS / "week_numbers.csv")[0].units.period == "week"
    (scenario,) = fit(INPUTS / "half_converted_dates.xlsx")[0].scenarios
    assert scenario.weekday_factors[5] == pytest.approx(2.03, abs=0.12)


def test_a_comma_read_as_thousands_is_pointed_out_and_can_be_changed(fit):
    path = INPUTS / "kg_decimal_comma_quoted.csv"
    project, messages = fit(path)
    assert "“6,091” was read as 6091" in messages
    assert "--decimal comma" in project.scenarios[0].caveat
    assert figures(fit(path, "--decimal", "comma")[0]) == figures(fit(INPUTS / "kg_twin.csv")[0])


@pytest.mark.parametrize(
    ("name", "said"),
    [("ean_sci.csv", "Excel has cut the codes"), ("monthly_rows.csv", "covers a month")],
)
def test_what_cannot_be_planned_is_refused(fit, name, said):
    project, messages = fit(INPUTS / name)
    assert (project, said in messages) == (None, True)


def test_undated_rows_need_a_period_only_for_a_project(fit, tmp_path, capsys):
    (path := tmp_path / "sales.csv").write_text(text_of("units,price", [s[2:] for s in RYE]))
    project, messages = fit(path)
    assert (project, "--row-covers day|week" in messages) == (None, True)
    assert fit(path, "--row-covers", "week")[0].units.period == "week"
    assert main(["fit", str(path)]) == 0
    assert csv_records(capsys.readouterr().out)[0]["rows_used"] == str(len(RYE))


def test_naming_units_and_price_neither_pools_products_nor_takes_lines_for_days(tmp_path, capsys):
    (path := tmp_path / "till.csv").write_text(text_of("item,date,n,p", receipt_lines()))
    assert main(["fit", str(path), "--units", "n", "--price", "p"]) == 0
    rows = csv_records(capsys.readouterr().out)
    assert [(row["name"], row["rows_used"]) for row in rows] == [("Rye", "56"), ("Cake", "56")]


@pytest.mark.parametrize(
    ("text", "flag"),
    [
        ("date,qty a,qty b\n2025-01-06,1,2\n", "--units COL"),
        ("date,qty\n01/02/2025,1\n", "--date-order"),
        ("qty;price\n1,250;2\n", "--decimal"),
        ("date,qty\n" + "".join(f"{s.day},{s.units}\n{s.day},1\n" for s in RYE), "--repeats"),
    ],
)
def test_a_question_names_the_flag_that_settles_it(fit, tmp_path, text, flag):
    (path := tmp_path / "sales.csv").write_text(text)
    project, messages = fit(path)
    assert (project, flag in messages.splitlines()[-1]) == (None, True)
