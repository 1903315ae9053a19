"""What was written for a release, or saved by it, still works.

Each folder in data/released was made by that release, and is never made again: its scripting.md,
its grocery example with the report on it, and commands with the titles that they printed.
"""

import doctest
import inspect
import json
import re
import shlex
import shutil
from datetime import date
from pathlib import Path

import pytest

import perishgui
from perishgui import load_project, read_scenarios, save_project
from perishgui.cli import main
from perishgui.ledger.count import Count, Lot, Overrides
from tests.samples import DATA, PAPER, ROOT, csv_records

RELEASED = DATA / "released"


@pytest.fixture(params=["1.0", "1.1"])
def release(request, tmp_path, monkeypatch):
    """Its folder. The working one is a clone that has the release's own example."""
    folder = RELEASED / request.param
    shutil.copytree(ROOT / "resources", tmp_path / "resources")
    shutil.copytree(RELEASED / "inputs", tmp_path, dirs_exist_ok=True)
    for place in (tmp_path, tmp_path / "resources" / "examples"):
        shutil.copy(folder / "grocery.perish", place)
    monkeypatch.chdir(tmp_path)
    return folder


@pytest.fixture
def page(release):
    return (release / "scripting.md").read_text("utf-8")


def test_its_examples_run(page):
    lines = re.findall(r"^\$ perishgui (.*)", page, re.MULTILINE)
    assert {main(shlex.split(line)) for line in lines} == {0}
    examples = doctest.DocTestParser().get_doctest(page.replace("```", ""), {}, "page", None, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert (failed, attempted > 10) == (0, True)


def test_every_flag_works_and_every_column_is_still_written(release, page, capsys):
    script = (release / "commands.txt").read_text("utf-8")
    for line, titles in re.findall(r"^\$ perishgui (.*)\n(\w.*)?", script, re.MULTILINE):
        assert main(shlex.split(line)) == 0, line
        written = capsys.readouterr().out.partition("\n")[0].strip().split(",")
        assert set(titles.split(",")) <= set(written), line
    flags = set(re.findall(r"(?<=`)--[a-z-]+", page)) - {"--version"}
    assert flags - set(script.split()) == set()


def test_every_function_takes_its_arguments_in_their_order(page):
    owners = {"Project.of": perishgui.Project.of, "decide": perishgui.StorePlan.decide}
    calls = re.findall(r"`([\w.]+)\((.*?)\)`", page.partition("| Name |")[2])
    assert len(calls) >= 10
    for name, arguments in calls:
        if name != "changed":
            taken = inspect.signature(owners.get(name) or getattr(perishgui, name)).parameters
            given = re.findall(r"(?:^|, )(\w+)", arguments)
            assert given == [each for each in taken if each != "self"][: len(given)], name


def test_every_name_and_attribute_is_there(page):
    (scenario,), _ = read_scenarios("rye.csv")
    Path("bad.csv").write_text(Path("rye.csv").read_text().replace("0.9", "x"))
    result, plan = perishgui.solve(PAPER), perishgui.plan_store(scenario)
    failure = perishgui.solve_many([PAPER.changed(disposal_cost=-20)])[0]
    having = {
        "evaluate": result.best, "solve": result, "solve_many": failure, "plan_store": plan,
        "decide": plan.decide(0, [5]), "read_scenarios": read_scenarios("bad.csv")[1][0],
        "Project.of": perishgui.Project.of([plan]), "PerishError": perishgui.InputError(""),
    }  # fmt: skip
    rows = re.findall(r"^\| `([\w.]+).*? \| (.*)", page.partition("| Name |")[2], re.MULTILINE)
    assert len(rows) >= 11
    for name, meaning in rows:
        for word in re.findall(r"`(\w+)`", meaning):
            assert hasattr(perishgui if word[0].isupper() else having[name], word), (name, word)


def test_its_project_opens_whole_and_its_report_is_read_and_written_alike(release, capsys):
    project = load_project("grocery.perish")
    records = json.loads((release / "grocery.perish").read_bytes())["scenarios"]
    for entry, record in zip(project.entries, records, strict=True):
        assert entry.scenario == perishgui.Scenario(**record["inputs"])
        assert entry.result.primary_only.profit == record["result"]["primary_only"]["profit"]
        assert (entry.plan and entry.plan.choice) == record.get("plan", {}).get("choice")
    save_project(project, "again.perish")
    assert load_project("again.perish") == project

    assert main(["solve", str(release / "report.csv"), "--method", "scan"]) == 0
    reports = (release / "report.csv").read_text("utf-8"), capsys.readouterr().out
    then, now = ([float(row["profit"]) for row in csv_records(each)] for each in reports)
    assert now == pytest.approx(then)


def test_a_saved_count_and_its_overrides_are_kept_and_obeyed(capsys):
    fixture, day = DATA / "format-2.perish", date(2026, 12, 21)
    morning = load_project(fixture).morning(day)
    lots = Lot(40, day.replace(day=24)), Lot(5, day, True), Lot(12, arrives=day.replace(day=22))
    assert morning.store_factors == {"Leeds": 0.8, None: 1.1}
    assert morning.counts == {
        ("Berries", "서울"): Count(lots, 1.5, "", Overrides(18, 3, 25, 1)),
        ("00123", "Leeds"): Count((Lot(9),)),
        ("Crab", None): Count(problem="Row 4: the stock is negative."),
    }
    main(["order", str(fixture), "--date", str(day)])
    (line,) = (row for row in csv_records(capsys.readouterr().out) if row["name"] == "Berries")
    assert [line[name] for name in Overrides._fields] == ["18", "3", "25", "1"]
