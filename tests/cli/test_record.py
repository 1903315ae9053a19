import subprocess
import sys
from datetime import date

import pytest

from perishgui import Project, load_project, save_project
from perishgui.cli import main, sources
from perishgui.ledger.book import Kind
from tests.planned import yoghurt
from tests.recording import held
from tests.samples import DATA, ROOT

KILLED_WHILE_SAVING = """
import os, sys
from perishgui.cli import main
os.fsync = lambda file: os.kill(os.getpid(), 9)
main(sys.argv[1:])
"""


@pytest.fixture
def path(tmp_path):
    (folder := tmp_path / "shop").mkdir()
    save_project(Project.of([yoghurt()]), folder / "shop.perish")
    return folder / "shop.perish"


@pytest.fixture
def till(tmp_path):
    def write(day, rows="Yoghurt,7"):
        (file := tmp_path / f"till {day}.csv").write_text(f"Date,Item,Qty\n2024-03-{day},{rows}\n")
        return file

    return write


def command(*words):
    return main(list(map(str, words)))


def started(*words, start=("-m", "perishgui")):
    line = [sys.executable, *start, *map(str, words)]
    return subprocess.Popen(line, cwd=ROOT, stdout=subprocess.DEVNULL)


def days(path, kind=Kind.SALES):
    return [row[0] for row in held(load_project(path), kind)]


def test_a_dry_run_says_the_same_and_saves_nothing(path, till, capsys):
    before, flags = path.read_bytes(), ("--sales", till(11), till(12), "--country", "de-sh")
    assert (command("record", path, *flags, "--dry-run"), path.read_bytes()) == (0, before)
    said = capsys.readouterr().out
    assert (command("record", path, *flags), capsys.readouterr().out) == (0, said)
    project = load_project(path)
    assert (days(path), project.calendar.country) == (["03-11", "03-12"], "DE-SH")
    assert ("14 units" in said, project.plans) == (True, [yoghurt()])


def test_an_unknown_product_gives_status_1_and_an_unusable_table_2(run, path, till):
    status, _, said = run("record", path, "--sales", till(11, "Tofu,1\n2024-03-11,Yoghurt,2"))
    assert (status, "“Tofu”" in said, days(path)) == (1, True, ["03-11"])
    status, _, said = run("record", path, "--sales", till(12), "--calendar", till(13))
    assert (status, "is no calendar" in said, days(path)) == (2, True, ["03-11"])
    assert run("record", path, "--country", "Narnia")[0] == run("record", path)[0] == 2


def test_a_confirmed_morning_and_its_supplier_file_read_back(path, tmp_path):
    (count := tmp_path / "count.csv").write_text("name,units\nYoghurt,3\n")
    flags = "--date", date(2024, 3, 11), "--supplier", "-o", (sent := tmp_path / "supplier.xlsx")
    before = path.read_bytes()
    assert (command("order", path, "--stock", count, *flags), path.read_bytes()) == (0, before)
    assert command("order", path, "--stock", count, *flags, "--confirm") == 0
    assert command("record", path, "--deliveries", sent) == 0
    ((_, units, arrives),) = held(project := load_project(path), Kind.ORDERS)
    assert (units > 0, held(project, Kind.DELIVERIES)) == (True, [(arrives, units, 0)])
    assert held(project, Kind.COUNTS) == [("03-11", 3, 0, 0, 0)]


def test_commands_that_run_at_once_all_keep_their_days(path, till):
    running = [started("record", path, "--sales", till(day)) for day in (11, 12, 13)]
    running.append(started("record", path, "--waste", till(14)))
    assert [each.wait(120) for each in running] == [0] * 4
    assert (days(path), days(path, Kind.WASTE)) == (["03-11", "03-12", "03-13"], ["03-14"])
    assert list(path.parent.iterdir()) == [path]


def test_planning_keeps_a_day_that_was_recorded_meanwhile(path, till, monkeypatch):
    def plans(*_):
        assert started("record", path, "--sales", till(11)).wait(120) == 0
        yield yoghurt()

    save_project(Project.of([yoghurt().scenario]), path)
    monkeypatch.setattr(sources, "plans", plans)
    assert command("plan", path, "-o", path) == 0
    assert (days(path), load_project(path).plans) == (["03-11"], [yoghurt()])


def test_a_killed_save_leaves_the_project_whole_and_unlocked(path, till):
    killed = started("record", path, "--sales", till(11), start=("-c", KILLED_WHILE_SAVING))
    assert (abs(killed.wait(120)), len(list(path.parent.glob(".*.lock")))) == (9, 1)
    assert (command("record", path, "--sales", till(12)), days(path)) == (0, ["03-12"])
    assert list(path.parent.glob(".*.lock")) == []


def test_a_project_with_a_ledger_is_not_replaced_without_a_copy(run, path, till):
    run("record", path, "--sales", till(11))
    _, _, said = run("solve", DATA / "inputs" / "range.csv", "-o", path)
    assert "shop (replaced 1).perish" in said
    assert days(path.with_stem("shop (replaced 1)")) == ["03-11"]


def test_a_range_sheet_changes_and_adds_products_and_keeps_the_ledger(path, till, tmp_path, capsys):
    command("record", path, "--sales", till("04"))
    (sheet := tmp_path / "range.csv").write_text(
        "Name,Price,Cost,Shelf life,Sales per day\nYoghurt,2.9,,,\nSkyr,2,1,9,5\nQuark,2,,,\n"
    )
    assert command("record", path, "--range", sheet, "--sales", till("05", "Skyr,3")) == 1
    project, said = load_project(path), capsys.readouterr()
    assert [(s.name, s.list_price) for s in project.scenarios] == [("Yoghurt", 2.9), ("Skyr", 2)]
    assert [held(project, at=at)[0][:2] for at in (0, 1)] == [("03-04", 7), ("03-05", 3)]
    assert "Products: 1 new, 1 changed" in said.out
    assert "Skyr: New" in said.out
    assert "perishgui plan" in said.out
    assert "range.csv: Row 4" in said.err


def test_a_sheets_currency_is_kept_and_a_price_list_needs_no_vat_rate(tmp_path, capsys):
    sheet, path = tmp_path / "range.csv", tmp_path / "shop.perish"
    sheet.write_text("Name,Price,Cost,Shelf life,Sales per day\nRye,€2,€1,1,5\n", "utf-8")
    command("plan", sheet, "-o", path)
    assert load_project(path).units.currency == "€"
    sheet.write_text("Name,Price (inc VAT)\nRye,2.2\n")
    assert command("record", path, "--range", sheet) == 0
    assert "VAT" not in capsys.readouterr().err
