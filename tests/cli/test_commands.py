import os
import subprocess
import sys
from datetime import date, timedelta

import pytest
from pypdf import PdfReader

from perishgui import __version__, load_project
from perishgui.cli import main
from tests.samples import GROCERY, HEADER, HISTORY, PAPER, ROOT, ROW, csv_records

PERISHGUI = [sys.executable, "-m", "perishgui"]


@pytest.fixture
def table(tmp_path):
    path = tmp_path / "range.csv"
    path.write_text(f"{HEADER}\n{ROW}\n")
    return path


def without_display():
    return {k: v for k, v in os.environ.items() if "DISPLAY" not in k and k != "QT_QPA_PLATFORM"}


@pytest.mark.parametrize("method", ["tabu", "scan", "grid"])
def test_solve_writes_the_documented_columns(run, table, method):
    status, (row,), messages = run("solve", table, "--method", method, "--seed", 3)
    assert (status, messages) == (0, "")
    assert ",".join(row).startswith(
        "name,plan,profit,order_up_to,order_quantity,transfer_age,discount_price,primary_sales,"
        "transferred,secondary_sales,waste,primary_only_profit,two_shop_profit,current_profit,"
        "notes,error,primary_revenue,secondary_revenue,purchasing,ordering,holding,transferring,"
        "disposal,method,seed,list_price,"
    )
    assert float(row["profit"]) == pytest.approx(1351.86, abs=0.05)
    assert (row["plan"], row["method"], row["seed"]) == (
        "two shops",
        method,
        "3" * (method == "tabu"),
    )


def test_primary_only_has_the_shelf_life_as_its_age_and_no_price(run):
    row = run("solve", GROCERY, "--method", "scan")[1][5]
    assert (row["plan"], row["transfer_age"], row["discount_price"]) == ("primary only", "2", "")
    assert float(row["current_profit"]) < float(row["profit"])


@pytest.mark.parametrize("command", ["solve", "sensitivity", "simulate"])
def test_failed_rows_give_status_1_and_the_others_are_still_written(run, table, command):
    bad, unbounded = (
        "bad" + ROW[5:].replace(",10,", ",x,"),
        "free" + ROW[5:].replace(",1,", ",-50,"),
    )
    table.write_text("\n".join([HEADER, bad, unbounded, ROW]))
    status, rows, messages = run(command, table, "--method", "scan")
    assert status == 1
    assert [(row["name"], bool(row["error"]), bool(row["profit"])) for row in rows[:3]] == [
        ("bad", True, False), ("free", True, False), ("paper", False, True),
    ]  # fmt: skip
    assert "Row 2, column C" in messages


def test_unusable_input_or_output_gives_status_2(run, table, tmp_path):
    for arguments, words in (
        ([tmp_path / "none.csv"], "no such file"),
        ([table, "-o", tmp_path / "none" / "out.csv"], "folder does not exist"),
        ([table, "-o", table], "replace the input"),
        ([table, "-o", tmp_path / "out.xls"], "this command writes"),
        ([table, "--sheet", "Other"], "no sheet"),
    ):
        status, rows, messages = run("solve", *arguments)
        assert (status, rows) == (2, [])
        assert words in messages


def test_the_notes_say_what_is_wrong_with_todays_policy(run, table):
    header = f"{HEADER},primary_capacity,current_order_up_to,current_transfer_age"
    table.write_text(f"{header}\n{ROW},300,400,\n{ROW},300,200,3\n")
    overfull, unfinished = run("solve", table, "--method", "scan")[1]
    assert "Today's policy breaks the primary shelf capacity" in overfull["notes"]
    assert "still needs its discount price" in unfinished["notes"]


def test_a_weekly_history_gives_a_weekly_project_and_its_guesses_are_named(run, tmp_path):
    rows = (f"{date(2024, 1, 1) + timedelta(weeks=n)},{50 + n % 7},{2 + n % 3}" for n in range(70))
    (history := tmp_path / "weekly.csv").write_text("\n".join(["date,units,price", *rows]))
    flags = "--shelf-life", 2, "--cost-percent", 50, "-o", tmp_path / "weekly.perish"
    assert "primary_observed_stock, secondary_scale. Change any" in run("fit", history, *flags)[2]
    assert load_project(flags[-1]).units.period == "week"
    (row,) = run("solve", flags[-1])[1]
    assert "(the stock effect) was not measured" in row["notes"]
    assert {"primary_stock_effect", "secondary_scale"} <= {*row["assumed"].split()}


def test_a_misspelt_column_is_pointed_out(run, table):
    table.write_text(f"{HEADER},case_sise\n{ROW},6\n")
    assert "Columns not used: case_sise" in run("solve", table, "--method", "scan")[2]


def test_solve_saves_a_project(run, table, tmp_path):
    assert run("solve", table, "--seed", 5, "-o", tmp_path / "out.perish")[0] == 0
    project = load_project(tmp_path / "out.perish")
    assert (project.scenarios, project.settings.seed, project.results[0].seed) == ([PAPER], 5, 5)


def test_solve_writes_a_pdf_with_no_display(table, tmp_path):
    table.write_text(f"{HEADER}\n{ROW.replace('paper', '<b>Crème')}\n", "utf-8")
    command = [*PERISHGUI, "solve", table, "-o", tmp_path / "out.pdf"]
    subprocess.run(command, env=without_display(), check=True, cwd=ROOT)
    summary, page = (
        " ".join(p.extract_text().split()) for p in PdfReader(tmp_path / "out.pdf").pages
    )
    assert "1,351.86" in summary
    for words in ("<b>Crème", "Order 325 every day", "start-up plan", "Shelf life 7 days"):
        assert words in page
    assert "List price 20 Primary" in page


def test_the_pdf_never_cuts_a_number_short(run, table, tmp_path, qapp):
    table.write_text(f"{HEADER}\n{ROW.replace(',500,', ',500000,')}\n")
    profit = float(run("solve", table)[1][0]["profit"])
    assert run("solve", table, "-o", tmp_path / "out.pdf")[0] == 0
    assert PdfReader(tmp_path / "out.pdf").pages[0].extract_text().count(f"{profit:,.2f}") == 2


def test_sensitivity_has_a_row_for_each_input(run, table):
    rows = {row["input"]: row for row in run("sensitivity", table, "--percent", 10)[1]}
    assert rows.keys() >= set(HEADER.split(",")[1:])
    assert (rows["unit_cost"]["low_value"], rows["unit_cost"]["high_value"]) == ("9", "11")


def test_simulate_writes_a_row_for_each_rule_and_starts_up_only_when_asked(run, table):
    def profits(*flags):
        rows = run("simulate", table, "--runs", 2, *flags)[1]
        return {row["ordering"]: round(float(row["profit"])) for row in rows}

    assert profits() == {"standing": 1352, "top-up": 897}
    assert profits("--ordering", "top-up", "--start-up") == {"top-up": 1352}


def test_simulate_is_seeded(run):
    flags = "simulate", GROCERY, "--policy", "current", "--periods", 14, "--warm-up", 7, "--runs", 5
    assert run(*flags) == run(*flags) != run(*flags, "--seed", 1)


def test_simulate_needs_todays_policy_to_simulate_it(run, table):
    status, (row,), _ = run("simulate", table, "--policy", "current")
    assert status == 1
    assert "current_order_up_to" in row["error"]


def test_simulate_tunes(run, table):
    table.write_text(f"{HEADER},demand_cv\nnews,20,6,0,0,1,1,100,0,0,1,0,0,0.4\n")
    (row,) = run("simulate", table, "--policy", "tuned", "--ordering", "standing")[1]
    assert float(row["order_up_to"]) == pytest.approx(112.3, abs=1.5)


def test_fit_guesses_columns_and_says_so(run):
    status, rows, messages = run("fit", HISTORY)
    assert status == 0
    assert ",".join(rows[0]).startswith(
        "name,scale,stock_effect,elasticity,stock_effect_se,elasticity_se,rows_used,rows_skipped,notes"
    )
    assert [float(row["elasticity"]) for row in rows] == pytest.approx([1.5, 0.9], abs=0.3)
    assert "--by “product”" in messages


def test_fit_uses_only_the_columns_named_once_units_and_price_are(run):
    _, (row, _), messages = run("fit", HISTORY, "--units", "Units Sold", "--price", "D")
    assert "no stock column" in row["notes"]
    assert "You could add" in messages
    assert "no column “nope”" in run("fit", HISTORY, "--by", "nope")[2]


def test_fit_leads_to_a_recommendation(run, tmp_path):
    project = tmp_path / "fitted.perish"
    assert run("fit", HISTORY, "-o", project)[0] == 2
    assert run("fit", HISTORY, "-o", project, "--shelf-life", 4, "--cost-percent", 50)[0] == 0
    assert [float(row["profit"]) > 0 for row in run("solve", project)[1]] == [True, True]


def test_version_and_a_mistyped_command(capsys):
    for word, status, expected in (("--version", 0, __version__), ("slove", 2, "invalid choice")):
        with pytest.raises(SystemExit) as stopped:
            main([word])
        assert stopped.value.code == status
        assert expected in "".join(capsys.readouterr())


def test_a_windowed_build_without_streams_still_writes_its_file(table, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    assert main(["solve", str(table), "--method", "scan", "-o", str(tmp_path / "out.csv")]) == 0
    assert csv_records((tmp_path / "out.csv").read_text("utf-8"))[0]["name"] == "paper"


@pytest.mark.skipif(sys.platform != "linux", reason="uses a pseudo-terminal")
def test_a_terminal_gets_a_progress_bar(table):
    import termios

    reader, terminal = os.openpty()
    termios.tcsetwinsize(terminal, (24, 100))
    done = subprocess.run(
        [*PERISHGUI, "solve", table], stdout=subprocess.PIPE, stderr=terminal, cwd=ROOT
    )
    os.close(terminal)
    assert b"%|" in os.read(reader, 10_000)
    assert done.stdout.startswith(b"name,plan,")
    os.close(reader)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_the_window_explains_a_missing_display():
    done = subprocess.run(
        PERISHGUI, env=without_display(), capture_output=True, text=True, cwd=ROOT
    )
    assert (done.returncode, "no display" in done.stderr) == (2, True)
