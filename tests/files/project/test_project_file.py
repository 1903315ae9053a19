import errno
import json
import os
import re
from collections import namedtuple
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from perishgui import FileError, Project, TabuSettings, load_project, save_project, solve_many
from perishgui.answers.model_choice import Showing
from perishgui.files.project import format as stored
from perishgui.files.project.project_file import is_project
from perishgui.model.scenario import INPUTS
from perishgui.model.units import Units
from perishgui.planning.planner import plans
from perishgui.project import Entry
from perishgui.simulation.records import Day
from perishgui.simulation.rule import Rule
from tests.samples import DATA, GROCERY, PAPER, five_facts, scenarios

TEXT = GROCERY.read_text("utf-8")


@pytest.fixture
def path(tmp_path):
    folder = tmp_path / "projects"
    folder.mkdir()
    (folder / "plan.perish").write_text(TEXT, "utf-8")
    return folder / "plan.perish"


@settings(max_examples=20)
@given(st.lists(scenarios(), max_size=3), st.text(max_size=3))
def test_save_then_load_is_the_identity(tmp_path_factory, inputs, currency):
    search = TabuSettings(iterations=2, seed=7)
    solved = Project.of(solve_many(inputs, "tabu", search)).entries
    project = Project(
        (*solved, Entry(PAPER), Entry(PAPER, outdated=True)), search, Units("week", currency)
    )
    path = tmp_path_factory.getbasetemp() / "round trip.perish"
    save_project(project, path)
    assert load_project(path) == project


def test_a_file_of_format_1_opens_whole(tmp_path):
    """Never regenerate this fixture: it stands for what users have on their disks."""
    fixture = DATA / "format-1.perish"
    project, document = load_project(fixture), json.loads(fixture.read_text("utf-8"))
    assert project.units == Units("week", "₩")
    assert project.settings == TabuSettings(
        directions=8, cycles=2, tabu_length=3, iterations=4, seed=11
    )
    assert [Showing.STEADY_STATE.of(entry).status for entry in project.entries] == [
        "two shops", "two shops", "primary only", "no policy", "out of date", "not solved",
    ]  # fmt: skip
    for entry, record in zip(project.entries, document["scenarios"], strict=True):
        for name, value in record["inputs"].items():
            assert getattr(entry.scenario, name) == (tuple(value) if type(value) is list else value)
        if result := entry.result:
            assert result.primary_only.profit == record["result"]["primary_only"]["profit"]
            assert [list(step) for step in result.history] == record["result"]["history"]
    assert len(document["scenarios"][0]["inputs"]) == 39 <= len(INPUTS) + 1
    save_project(project, tmp_path / "again.perish")
    assert load_project(tmp_path / "again.perish") == project


def test_a_file_of_format_2_opens_whole_and_its_rules_keep_their_meaning(tmp_path):
    """Never regenerate this fixture either."""
    fixture = DATA / "format-2.perish"
    project = load_project(fixture)
    assert [Showing.BY_INPUTS.of(entry).status for entry in project.entries] == [
        "two shops", "primary only", "do not stock", "no policy", "out of date",
    ]  # fmt: skip
    assert project.plans[0].decide(0, [40, 20, 15, 30]) == (48, (0, 0, 0, 9, 0), 2.6175)
    assert project.plans[1].decide(1, [0, 2, 1, 1]) == (16, (0, 0, 0, 0), None)
    save_project(project, again := tmp_path / "again.perish")
    assert load_project(again) == project
    old, new = (json.loads(file.read_bytes())["scenarios"] for file in (fixture, again))
    for plan in (record["plan"] for record in new if record.get("plan", {}).get("week")):
        assert not any(plan["week"]["means"].pop("lost"))
        plan["week"]["days"] = list(
            map(list, zip(*plan["week"].pop("means").values(), strict=True))
        )
    assert new == old


def test_a_sticker_that_leaves_no_price_is_dropped_from_format_2_and_refused_since(path):
    fixture = DATA / "format-2.perish"
    whole = load_project(fixture)
    path.write_bytes(fixture.read_bytes().replace(b'_percent": 25', b'_percent": 400'))
    (morning,), berries = whole.mornings.values(), ("Berries", "서울")
    overrides = morning.count(berries).overrides._replace(discount_percent=None)
    assert load_project(path) == whole.with_morning(morning.changed(berries, overrides=overrides))
    save_project(whole, path)
    path.write_bytes(path.read_bytes().replace(b'_percent": 25', b'_percent": 100'))
    with pytest.raises(FileError, match="discount_percent is wrong"):
        load_project(path)


def test_saved_plans_open_when_the_simulator_gains_an_output(monkeypatch):
    longer = namedtuple("Day", [*Day._fields, "one_more"], defaults=[*Day._field_defaults, 7.0])
    longer.outcome = Day.outcome
    monkeypatch.setattr("perishgui.files.project.entries.Day", longer)
    plan = load_project(DATA / "format-2.perish").plans[0]
    assert plan.best.means.one_more == plan.week.days[3].one_more == 7


@pytest.mark.parametrize(("record", "kept"), [(Rule, stored.Rule), (Day, stored.Means)])
def test_the_format_keeps_all_of_a_rule_and_its_means(record, kept):
    assert set(record._fields) == set(kept.__struct_fields__)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "is empty"),
        (TEXT[:900], "damaged: it is cut short or garbled at line"),
        ("name,price\n", "not a perishgui project"),
        ('{"format": "other"}', "not a perishgui project"),
        ("[" * 100_000, "not a perishgui project"),
        (re.sub(r'"version": \d', '"version": 99', TEXT), r"newer perishgui \(format version 99"),
        (TEXT.replace('"unit_cost": 0.82', '"unit_cost": -1'), "scenario 2. Unit cost must be"),
        (TEXT.replace('"unit_cost": 0.82', '"unit_cost": NaN'), "scenario 2. Unit cost must be"),
        (TEXT.replace('"unit_cost": 0.82,', ""), "inputs.unit_cost is missing"),
        (TEXT.replace('"case_size"', '"case_sise"'), "case_sise is not a known field"),
        (TEXT.replace('"case_size"', '"leakage"'), "gives 'leakage' twice"),
        (TEXT.replace('"transfer_age": 4', '"transfer_age": 40'), "transfer age must be"),
        (TEXT.replace('"day"', '"year"'), "day or week"),
        (TEXT.replace('"seed": 0', '"\\ud800": 0', 1), "damaged"),
        (TEXT.replace('"error": ', '"error": NaN, "e": ', 1), r"only.error is wrong .*finite"),
        (TEXT.replace('"daily": true', '"daily": 1'), r"plan.daily is wrong \(expected bool"),
    ],
    ids=range(16),
)
def test_a_bad_file_is_refused_with_its_cause(path, text, words):
    path.write_text(text, "utf-8")
    with pytest.raises(FileError, match=words):
        load_project(path)


def test_editing_an_input_by_hand_outdates_its_result(path):
    path.write_text(TEXT.replace('"unit_cost": 0.82', '"unit_cost": 0.9'), "utf-16")
    assert [Showing.STEADY_STATE.of(entry).status for entry in load_project(path).entries[:2]] == [
        "two shops",
        "out of date",
    ]


@pytest.mark.parametrize(
    ("call", "code", "words"),
    [("os.fsync", errno.ENOSPC, "disk is full"), ("pathlib.Path.open", errno.EACCES, "read-only")],
)
def test_a_failed_save_names_its_cause_and_keeps_the_old_file(path, monkeypatch, call, code, words):
    def fail(*_):
        raise OSError(code, os.strerror(code))

    with monkeypatch.context() as patch:
        patch.setattr(call, fail)
        with pytest.raises(FileError, match=words):
            save_project(Project.of([PAPER]), path)
    assert path.read_text("utf-8") == TEXT
    assert list(path.parent.iterdir()) == [path]


def test_a_save_waits_out_a_brief_lock(path, monkeypatch):
    refusals, move = [PermissionError()] * 2, Path.replace

    def locked_at_first(self, target):
        if refusals:
            raise refusals.pop()
        return move(self, target)

    monkeypatch.setattr(Path, "replace", locked_at_first)
    save_project(Project.of([PAPER]), path)
    assert load_project(path).scenarios == [PAPER]


def test_store_plans_are_saved_whole_and_decide_as_before(path):
    scenarios = [five_facts(), five_facts(0), five_facts(disposal_cost=-5), PAPER]
    entries = (Entry(s, plan=plan) for s, plan in zip(scenarios, plans(scenarios), strict=True))
    save_project(project := Project(tuple(entries)), path)
    assert load_project(path) == project
    before, after = project.plans[0], load_project(path).plans[0]
    assert after.decide(1, [3, 2]) == before.decide(1, [3, 2])


def test_a_real_week_input_edited_by_hand_outdates_the_plan_but_not_the_steady_state(path):
    path.write_text(TEXT.replace('"lead_time": 1', '"lead_time": 2', 1), "utf-8")
    entry = load_project(path).entries[0]
    assert (entry.plan, entry.outdated, entry.result is None) == (None, True, False)


@pytest.mark.parametrize("fault", [{"transfer_age": 99}, {"transfer_age": 0}, {"deepest": 7}])
def test_a_rule_that_does_not_fit_its_product_is_refused(path, fault):
    document = json.loads(TEXT)
    document["scenarios"][0]["plan"]["two_shop"]["rule"] |= fault
    path.write_text(json.dumps(document), "utf-8")
    with pytest.raises(FileError, match="rule does not fit"):
        load_project(path)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_a_project_is_known_by_its_content(tmp_path, encoding):
    renamed = tmp_path / "Plan 21.12.2026"
    renamed.write_text("\n" + json.dumps(dict(reversed(json.loads(TEXT).items()))), encoding)
    assert is_project(renamed)
    assert load_project(renamed) == load_project(GROCERY)
    renamed.write_text('name,price\n"perishgui project",1\n', encoding)
    assert not is_project(renamed)


def test_what_could_not_be_opened_again_is_not_saved(path, monkeypatch):
    project = load_project(path)
    save_project(project, path)
    saved = path.read_bytes()
    monkeypatch.setattr("perishgui.files.project.project_file.MAX_PROJECT_BYTES", len(saved))
    save_project(load_project(path), path)
    with pytest.raises(FileError, match="could not be opened again"):
        save_project(replace(project, settings=TabuSettings(seed=10)), path)
    assert (path.read_bytes(), list(path.parent.iterdir())) == (saved, [path])


def test_a_file_of_another_kind_is_refused_unread(path, monkeypatch):
    path.write_bytes(b"PK" + bytes(100))
    monkeypatch.delattr("perishgui.files.project.project_file.read_bytes")
    with pytest.raises(FileError, match="not a perishgui project"):
        load_project(path)


def test_running_out_of_memory_is_explained(path, monkeypatch):
    monkeypatch.setattr("json.loads", lambda *_, **__: bytes(2**62))
    with pytest.raises(FileError, match="not enough memory"):
        load_project(path)


def test_a_file_of_format_3_opens_whole_with_its_ledger_and_calendar(tmp_path):
    """Never regenerate this fixture either."""
    project = load_project(DATA / "format-3.perish")
    bread = project.entries[0]
    assert {kind: bread.book.columns(kind)[1].sum() for kind in bread.book.packed} == {
        "sales": 4867, "deliveries": 5696, "waste": 829, "counts": 48, "orders": 5718,
        "stickers": 1077,
    }  # fmt: skip
    assert [plan.decide(0, [10]).order for plan in project.plans] == [62, 12]
    assert (len(project.calendar.events), list(project.known_files)) == (15, ["till"])
    (morning,) = project.mornings.values()
    assert morning.count(bread.scenario.identity).overrides.order_quantity == 24
    assert bread.profile
    save_project(project, again := tmp_path / "again.perish")
    assert load_project(again) == project
