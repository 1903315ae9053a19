from datetime import date, timedelta
from pathlib import Path

import pytest

from perishgui.files.project.project_file import read_project
from perishgui.refresh.from_ledger import latest_outlook

INPUTS = Path(__file__).parents[1] / "data" / "inputs"
PEAK = INPUTS / "christmas_peak.csv"
COUNTRIES = pytest.mark.parametrize("country", [(), ("--country", "GB")])


def units(rows):
    return [float(row["units"]) for row in rows]


def calendar(tmp_path, *rows):
    path = tmp_path / "calendar.csv"
    path.write_text("\n".join(["from,to,kind,name,label,percent_off,factor", *rows]))
    return "--calendar", path


@COUNTRIES
def test_zeros_on_closed_days_say_nothing_about_the_level(run, country):
    _, (row,), _ = run("fit", INPUTS / "closed_days_as_zeros.csv", *country)
    assert float(row["observed_sales"]) == pytest.approx(40, rel=0.05)
    assert "2 on days when the store was closed" in row["notes"]


@COUNTRIES
def test_the_rush_is_foreseen_and_then_the_store_is_shut(run, country):
    _, rows, said = run("forecast", PEAK, *country)
    assert units(rows) == pytest.approx([120, 120, 120, 120, 0, 40, 40], rel=0.1)
    assert (rows[4]["cause"], rows[2]["cause"]) == ("Closed", "23 December")
    assert float(rows[2]["lift"]) == pytest.approx(3, rel=0.1)
    assert "Taken as closed: Fri 2026-12-25" in said
    assert "in 2024 and 2025" in said


@COUNTRIES
def test_the_rush_is_not_taken_for_the_new_normal(run, country):
    _, rows, _ = run("forecast", INPUTS / "christmas_after.csv", *country)
    assert units(rows) == pytest.approx([0, *[40] * 6], rel=0.1)


def test_the_planners_calendar_overrules_the_past(run, tmp_path):
    typed = "2026-12-23,,demand,Cream,,,2", "2026-12-25,,demand,,,,0.5", "2026-12-27,,closed,,,,"
    _, rows, said = run("forecast", PEAK, *calendar(tmp_path, *typed))
    assert units(rows)[2:] == pytest.approx([80, 120, 20, 40, 0], rel=0.1)
    assert rows[2]["cause"] == "Demand (your factor)"
    assert "Taken as closed" not in said


def test_a_first_christmas_is_said_to_be_unknown(run, tmp_path):
    path, first = tmp_path / "sales.csv", date(2026, 10, 1)
    days = (f"{first + timedelta(n)},{20 + n % 3}" for n in range(81))
    path.write_text("\n".join(["date,units", *days]))
    _, rows, _ = run("forecast", path, "--country", "GB")
    assert units(rows) == pytest.approx([21] * 7, rel=0.05)
    assert "no past to learn from" in rows[2]["cause"]


@pytest.mark.parametrize("command", ["forecast", "fit", "backtest"])
def test_a_bad_country_or_calendar_is_named(run, tmp_path, command):
    status, _, said = run(command, PEAK, "--country", "Narnia")
    assert (status, "“Narnia”" in said) == (2, True)
    status, _, said = run(command, PEAK, *calendar(tmp_path, "2026-12-23,,party,,,,"))
    assert (status, "“party”" in said) == (2, True)


def test_a_project_learns_as_it_records_and_forecasts_what_the_morning_uses(run, tmp_path):
    sheet, path = tmp_path / "range.csv", tmp_path / "shop.perish"
    sheet.write_text("Product,Price,Cost,Shelf life,Sales per day\nCream,2,1,3,40\n")
    run("plan", sheet, "-o", path)
    _, _, said = run("record", path, "--sales", PEAK, "--country", "GB")
    assert "perhaps closed: Fri 2026-12-25" in said
    _, _, said = run("record", path, *calendar(tmp_path, "2026-12-25,,closed,,,,"))
    assert "perhaps closed" not in said

    _, rows, _ = run("forecast", path)
    project = read_project(path)
    (entry,) = project.entries
    assert entry.store_plan
    assert units(rows) == pytest.approx(
        latest_outlook(project, entry, project.coverage()).forecast[:7]
    )
    assert units(rows) == pytest.approx([120, 120, 120, 120, 0, 40, 40], rel=0.12)
    assert float(rows[0]["low"]) < units(rows)[0] < float(rows[0]["high"])
