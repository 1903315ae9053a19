import subprocess
import sys
from datetime import timedelta

import numpy as np
import pytest
from pypdf import PdfReader

from perishgui import Project, Scenario, load_project, read_scenarios, save_project
from perishgui.model.units import Units
from tests.histories import MONDAY
from tests.samples import HISTORY, RANGE_SHEET, TILL_EXPORT, csv_records

YOGHURT = Scenario.assuming(
    name="Yoghurt (synthetic)", list_price=1.2, unit_cost=0.5, shelf_life=9,
    primary_observed_sales=10, case_size=12,
)  # fmt: skip
OFFERS = np.resize([2.5, 2.5, 2.0, 2.5, 2.25], 84)


def sales_lines(product, units, prices):
    days = (MONDAY + timedelta(day) for day in range(len(units)))
    rows = zip(days, np.round(units), prices, strict=True)
    return [f"{day},{product},{sold:g},{price}" for day, sold, price in rows]


@pytest.fixture
def planned(run, tmp_path):
    def planned(lines, life=2, header="date,product,units,price"):
        history, project = tmp_path / "sales.csv", tmp_path / "x.perish"
        history.write_text("\n".join([header, *lines]))
        flags = "--shelf-life", life, "--cost-percent", 50, "-o", project
        assert run("fit", history, *flags)[0] == 0
        return run("plan", project)[1]

    return planned


@pytest.fixture
def project(tmp_path):
    save_project(Project.of([YOGHURT]), tmp_path / "range.perish")
    return tmp_path / "range.perish"


def test_after_a_price_rise_the_plan_is_for_the_new_price(planned):
    prices = np.repeat([2.0, 2.6], [110, 70])
    units = np.random.default_rng(0).normal(29 * 2.6 / prices, 2)
    (row,) = planned(sales_lines("Rye", units, prices))
    assert float(row["list_price"]) == 2.6
    assert float(row["primary_sales"]) == pytest.approx(29, abs=1)


def test_a_product_that_keeps_one_day_orders_about_what_it_sells(planned):
    units = np.random.default_rng(0).normal(40 * (OFFERS / 2.5) ** -1.7, 3)
    (row,) = planned(sales_lines("Rye", units, OFFERS), life=1)
    assert 37 <= float(row["order_quantity"]) <= 42
    assert "no stock column" in row["notes"]


def test_a_steady_and_an_erratic_seller_get_plans_of_their_own(planned):
    random = np.random.default_rng(0)
    calm, wild = random.normal(40, 1.5, 84), random.gamma(3, 13, 84) * (OFFERS / 2.5) ** -4
    steady, erratic = planned(sales_lines("Rye", calm, OFFERS) + sales_lines("Figs", wild, OFFERS))
    assert float(steady["order_quantity"]) <= 1.03 * float(steady["primary_sales"])
    assert float(erratic["waste"]) > 0.05 * float(erratic["order_quantity"])


def test_into_updates_the_project_and_lists_the_changes(run, project):
    status, rows, messages = run("fit", HISTORY, "--into", project)
    assert (status, [row["change"] for row in rows]) == (1, ["Left out", "Changed"])
    assert "Strawberries (synthetic): It is not in the project" in messages
    (scenario,) = load_project(project).scenarios
    assert (scenario.shelf_life, scenario.unit_cost, scenario.case_size) == (9, 0.5, 12)
    assert scenario.primary_observed_sales == pytest.approx(80, rel=0.1)


def test_the_example_till_updates_the_example_range(run, project):
    sheet = read_scenarios(RANGE_SHEET)[0]
    save_project(Project.of(sheet), project)
    status, rows, _ = run("fit", TILL_EXPORT, "--into", project)
    assert (status, [row["change"] for row in rows]) == (0, ["Changed"] * len(sheet))
    for old, new in zip(sheet, load_project(project).scenarios, strict=True):
        assert (new.list_price, new.delivery_days) == (old.list_price, old.delivery_days)
        assert new.primary_observed_sales == pytest.approx(old.primary_observed_sales, rel=0.35)
        assert np.argmax(new.weekday_factors) == 5


def test_the_readers_labels_and_doubts_reach_the_plan(planned):
    units, prices = 18 + np.arange(140) % 5, [2] * 140
    lines = sales_lines("A1,Apples", units, prices) + sales_lines("B2,Figs", units, prices)[:80]
    rows = planned(lines, 1, "date,sku,description,units,price")
    found = [(row["description"], "no longer be sold" in row["notes"]) for row in rows]
    assert found == [("Apples", False), ("Figs", True)]


def test_a_dry_run_and_a_copy_leave_the_project_alone(run, project):
    before, copy = project.read_bytes(), project.with_name("copy.perish")
    flags = "fit", HISTORY, "--into", project, "--shelf-life", 4, "--cost-percent", 50
    assert [row["change"] for row in run(*flags, "--dry-run")[1]] == ["New", "Changed"]
    assert run(*flags, "-o", copy)[0] == 0
    assert [scenario.shelf_life for scenario in load_project(copy).scenarios] == [9, 4]
    assert project.read_bytes() == before


def test_daily_sales_never_go_into_a_weekly_project(run, project):
    save_project(Project(load_project(project).entries, units=Units("week")), project)
    status, _, messages = run("fit", HISTORY, "--into", project)
    assert (status, load_project(project).scenarios) == (2, [YOGHURT])
    assert "by the day, but the project is by the week" in messages


def test_the_forecast_averages_the_sales_that_the_fit_gives(run):
    status, rows, _ = run("forecast", HISTORY)
    assert (status, list(rows[0])[:5]) == (0, ["name", "date", "units", "low", "high"])
    assert [row["date"] for row in rows[:2]] == ["2025-07-07", "2025-07-08"]
    assert all(float(row["low"]) < float(row["units"]) < float(row["high"]) for row in rows)
    sales = float(run("fit", HISTORY)[1][0]["observed_sales"])
    assert sum(float(row["units"]) for row in rows[:7]) / 7 == pytest.approx(sales, rel=1e-3)


def test_a_product_too_new_to_forecast_is_named_and_the_rest_are_written(run, tmp_path):
    history, output = tmp_path / "sales.csv", tmp_path / "out.csv"
    history.write_text(HISTORY.read_text() + "2025-07-06,Figs,9,2.00,4\n")
    assert run("forecast", history, "--periods", 2, "-o", output)[0] == 1
    rows = csv_records(output.read_text("utf-8"))
    assert len(rows) == 5
    assert [row["name"] for row in rows if "Too few rows" in row["error"]] == ["Figs"]


def test_the_forecast_prints(tmp_path):
    output = tmp_path / "out.pdf"
    command = [sys.executable, "-m", "perishgui", "forecast", HISTORY, "-o", output]
    subprocess.run(command, check=True, capture_output=True)
    text = " ".join(PdfReader(output).pages[0].extract_text().split())
    assert "Yoghurt (synthetic)" in text
    assert "Mon 2025-07-07" in text
