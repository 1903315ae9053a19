import shutil
import subprocess
import sys

import pytest

from perishgui import load_project
from perishgui.cli import main
from perishgui.locations import recovery_folder
from tests.recording import held
from tests.samples import GROCERY, ROOT
from tests.ui.planner import wait_until

NAME = load_project(GROCERY).scenarios[0].name


@pytest.fixture
def path(tmp_path):
    return shutil.copy(GROCERY, tmp_path / "plan.perish")


@pytest.fixture
def watching(monkeypatch):
    monkeypatch.setattr("perishgui.ui.state.file_watch.WATCH_MS", 10)


def recording(path, day):
    (till := path.with_name("till.csv")).write_text(f'Date,Item,Qty\n2024-03-{day},"{NAME}",7\n')
    return ["record", str(path), "--sales", str(till)]


def days(project):
    return [row[0] for row in held(project)]


def test_saving_keeps_the_days_that_a_command_recorded(launch, path):
    planner = launch(path)
    planner.type("unit_cost", "2")
    subprocess.run([sys.executable, "-m", "perishgui", *recording(path, 11)], cwd=ROOT, check=True)
    planner.choose("Save")
    saved = load_project(path)
    assert (saved.scenarios[0].unit_cost, days(saved), planner.messages) == (2, ["03-11"], [])
    assert (planner.document.project, planner.document.modified) == (saved, False)


@pytest.mark.usefixtures("watching")
def test_new_days_come_into_the_window_and_outlast_undo(launch, path):
    planner = launch(path)
    document, cost = planner.document, planner.scenario.unit_cost
    planner.type("unit_cost", "2")
    main(recording(path, 11))
    wait_until(lambda: document.project.has_ledger)
    assert (planner.scenario.unit_cost, document.modified) == (2, True)
    planner.press("Ctrl+Z")
    assert (planner.scenario.unit_cost, days(document.project)) == (cost, ["03-11"])
    assert not document.modified


@pytest.mark.usefixtures("watching")
def test_a_deleted_product_comes_back_with_the_days_that_it_missed(launch, path):
    planner = launch(path)
    planner.document.delete_selected()
    seen = planner.window.storage.watch.version
    main(recording(path, 11))
    wait_until(lambda: planner.window.storage.watch.version is not seen)
    assert NAME not in planner.names
    planner.document.undo_stack.undo()
    assert days(planner.document.project) == ["03-11"]


def test_a_file_that_was_spoilt_meanwhile_is_replaced_only_when_asked(launch, path):
    planner = launch(path)
    planner.type("unit_cost", "2")
    path.write_text("name,units")
    planner.choose("Save", "Cancel")
    assert path.read_text() == "name,units"
    planner.choose("Save", "Replace")
    assert load_project(path).scenarios[0].unit_cost == 2


def test_recovered_work_keeps_the_days_that_were_recorded_after_the_crash(launch, path):
    first = launch(path)
    first.type("unit_cost", "2")
    first.window.storage.autosave.write_now()
    for file in list(recovery_folder().iterdir()):
        if file.suffix != ".lock":
            shutil.copy(file, file.with_stem("crashed"))
    main(recording(path, 11))
    launch(None, "Recover").choose("Save", "Replace")
    saved = load_project(path)
    assert (saved.scenarios[0].unit_cost, days(saved)) == (2, ["03-11"])
