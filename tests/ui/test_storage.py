import shutil

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent

from perishgui import load_project
from perishgui.locations import recovery_folder
from perishgui.ui.kit import preferences, theme
from tests.samples import GROCERY, TABLE_1
from tests.ui.planner import wait_until


@pytest.fixture(autouse=True)
def _prompt_autosave(monkeypatch):
    monkeypatch.setattr("perishgui.ui.state.recovery.AUTOSAVE_DELAY_MS", 0)


@pytest.fixture
def path(tmp_path):
    return shutil.copy(GROCERY, tmp_path / "plan.perish")


def recovery_files():
    return sorted(recovery_folder().glob("*.perish"))


def test_unsaved_changes_prompt_before_they_are_lost(launch, path):
    planner = launch(path)
    planner.type("unit_cost", "2", finish=False)
    planner.choose("Quit", "Cancel")
    assert planner.window.isVisible()
    planner.choose("New", "Save")
    assert (planner.names, load_project(path).scenarios[0].unit_cost) == ([], 2)


def test_a_damaged_file_leaves_the_open_project_alone(planner, path):
    path.write_bytes(path.read_bytes()[:500])
    before = planner.document.project
    planner.choose("Open", path, "OK")
    assert "damaged" in planner.messages[0]
    assert planner.document.project is before


def test_launching_with_a_bad_file_falls_back_to_the_example(launch, tmp_path):
    planner = launch(tmp_path / "gone.perish", "OK")
    assert "no such file" in planner.messages[0]
    assert planner.document.project == load_project(GROCERY)


def test_a_failed_save_keeps_the_window_and_the_changes(launch, tmp_path):
    (folder := tmp_path / "stick").mkdir()
    planner = launch(shutil.copy(GROCERY, folder / "plan.perish"))
    planner.type("unit_cost", "2")
    shutil.rmtree(folder)
    planner.choose("Quit", "Save", "OK")
    assert "folder does not exist" in planner.messages[-1]
    assert planner.window.isVisible()
    assert planner.document.modified


def test_a_dropped_project_opens_and_becomes_recent(planner):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(TABLE_1)])
    how = Qt.DropAction.CopyAction, data, Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier
    planner.window.dropEvent(QDropEvent(QPointF(), *how))
    wait_until(lambda: planner.names[0].startswith("Row 1"))
    assert preferences.recent_files() == [TABLE_1.resolve()]


def test_two_copies_keep_their_own_recovery_files_and_do_not_overwrite_silently(launch, path):
    first = launch(path)
    first.type("unit_cost", "2")
    wait_until(recovery_files)
    second = launch(path)
    second.type("unit_cost", "2.5")
    wait_until(lambda: len(recovery_files()) == 2)

    first.choose("Save")
    assert [load_project(file).scenarios[0].unit_cost for file in recovery_files()] == [2.5]
    second.choose("Save", "Cancel")
    assert "changed on disk" in second.messages[0]
    assert load_project(path).scenarios[0].unit_cost == 2
    second.choose("Save", "Replace")
    assert (load_project(path).scenarios[0].unit_cost, recovery_files()) == (2.5, [])


@pytest.mark.parametrize(("answer", "files_left"), [("Later", 1), ("Discard", 0)])
def test_abandoned_work_is_kept_until_it_is_discarded(launch, answer, files_left):
    recovery_folder().mkdir(parents=True)
    shutil.copy(TABLE_1, recovery_folder() / "old.perish")
    assert launch(None, answer).names[0].startswith("Berries")
    assert len(recovery_files()) == files_left


def test_the_window_remembers_its_layout_and_theme(launch):
    first = launch()
    first.choose("Range")
    first.choose("Dark")
    first.window.editor.reveal("leakage")
    first.choose("Quit")
    second = launch().window
    assert second.tabs.tabText(second.tabs.currentIndex()) == "Range"
    assert second.editor.open_sections() == ["Product and costs", "Store rules"]
    assert (theme.chosen(), theme.colours()) == ("Dark", theme.DARK)
