import os
import shutil
from unittest.mock import Mock

import pytest
from PySide6.QtCore import QLockFile, QMetaMethod, QMimeData, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDropEvent, QSessionManager

from perishgui import load_project
from perishgui.locations import recovery_folder
from perishgui.ui.kit import preferences, theme
from perishgui.ui.kit.worker import Worker
from perishgui.ui.state import recovery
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


def test_a_dropped_project_opens_and_becomes_recent(planner, tmp_path):
    renamed = shutil.copy(TABLE_1, tmp_path / "Plan 21.12.2026")
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(renamed)])
    how = Qt.DropAction.CopyAction, data, Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier
    planner.window.dropEvent(QDropEvent(QPointF(), *how))
    wait_until(lambda: planner.names[0].startswith("Row 1"))
    assert preferences.recent_files() == [renamed.resolve()]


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


@pytest.mark.parametrize(
    "lock", [b"", b"\0" * 60, b"1\nperishgui\nformer-name\nformer-id\n\n", None]
)
def test_work_is_offered_whatever_became_of_its_lock(launch, monkeypatch, lock):
    recovery_folder().mkdir(parents=True)
    shutil.copy(TABLE_1, recovery_folder() / "old.perish")
    if lock is None:
        # As on a full disk.
        monkeypatch.setattr(QLockFile, "tryLock", lambda *_: False)
    else:
        (recovery_folder() / "old.lock").write_bytes(lock)
    assert launch(None, "Recover").names[0].startswith("Row 1")


@pytest.mark.skipif(os.name == "nt", reason="Windows lets nobody write to a lock that is held")
def test_a_running_copys_work_is_not_offered_even_if_its_lock_was_emptied(launch, path):
    launch(path).type("unit_cost", "2")
    wait_until(recovery_files)
    recovery_files()[0].with_suffix(".lock").write_bytes(b"")
    assert list(recovery.abandoned_slots()) == []


def test_what_a_killed_first_autosave_left_is_cleared(launch):
    recovery_folder().mkdir(parents=True)
    for name in ("old.lock", "old.origin", ".old.perish.0123abcd.perishgui.tmp"):
        (recovery_folder() / name).touch()
        os.utime(recovery_folder() / name, (0, 0))
    launch()
    assert list(recovery_folder().iterdir()) == []


def test_autosave_waits_by_the_last_write_and_not_by_the_size(planner, monkeypatch):
    monkeypatch.setattr(recovery.Slot, "write", lambda *_: None)
    monkeypatch.setattr(recovery, "time", Mock(monotonic=Mock(side_effect=[0, 3600])))
    autosave = planner.window.storage.autosave
    timer, worker = (
        autosave.findChild(QTimer, options=Qt.FindChildOption.FindDirectChildrenOnly),
        autosave.findChild(Worker),
    )
    planner.type("unit_cost", "2")
    assert timer.interval() == 0
    wait_until(lambda: not timer.isActive() and not worker.busy)
    planner.type("unit_cost", "3")
    assert timer.interval() == 20_000


@pytest.mark.parametrize(
    ("answers", "cancelled", "saved", "kept"),
    [(["Save"], False, True, []), (["Discard"], False, False, []), (["Cancel"], True, False, [2]),
     ([], False, False, [2])],
)  # fmt: skip
def test_logging_off_asks_if_it_may_and_else_keeps_the_work(
    application, launch, path, monkeypatch, answers, cancelled, saved, kept
):
    monkeypatch.setattr(recovery, "AUTOSAVE_DELAY_MS", 3_600_000)
    planner = launch(path)
    assert application.isSignalConnected(QMetaMethod.fromSignal(application.commitDataRequest))
    planner.type("unit_cost", "2", finish=False)
    # Only the system can make a real one.
    session = Mock(QSessionManager, allowsInteraction=lambda: bool(answers))
    planner.answering(lambda: planner.window.storage.before_logging_off(session), *answers)
    assert session.cancel.called == cancelled
    assert (load_project(path).scenarios[0].unit_cost == 2) == saved
    assert [load_project(file).scenarios[0].unit_cost for file in recovery_files()] == kept
    if not kept:
        planner.choose("Quit")
        assert not planner.window.isVisible()


def test_the_window_remembers_its_layout_and_theme(launch):
    first = launch()
    first.choose("Money")
    first.choose("Dark")
    first.window.product.editor.reveal("leakage")
    first.choose("Quit")
    second = launch().window
    assert second.product.tabs.tabText(second.product.tabs.currentIndex()) == "Money"
    assert second.product.editor.open_sections() == ["Product and costs", "Store rules"]
    assert (theme.chosen(), theme.colours()) == ("Dark", theme.DARK)
