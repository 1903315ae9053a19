"""The application as a process on a real X server, where a missing library would abort it."""

import subprocess
import sys

import pytest

from tests.samples import ROOT
from tests.x_server import x_server

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="X11 is for Linux")

# Runs the real entry point, and acts once the window has been painted.
SCRIPT = """
import os, sys
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
from perishgui.cli import main
from perishgui.locations import recovery_folder
from perishgui.ui.shell.main_window import MainWindow
from tests.ui.planner import type_into

application = QApplication([])

def steps():
    while not (shown := [w for w in application.topLevelWidgets() if isinstance(w, MainWindow)]):
        yield
    (window,) = shown
    while not window.windowHandle().isExposed():
        yield
    print(application.platformName(), flush=True)
{steps}

def answer(text):
    if box := application.activeModalWidget():
        next(button for button in box.buttons() if button.text() == text).click()

timer, script = QTimer(interval=10), steps()
timer.timeout.connect(lambda: next(script, None))
timer.start()
sys.exit(main([]))
"""
CRASH = """
    type_into(window.product.editor.fields["unit_cost"], "2.125")
    while not list(recovery_folder().glob("*.perish")):
        yield
    os.kill(os.getpid(), 9)
"""
RECOVER_EDIT_AND_BE_TERMINATED = """
    while not window.document.modified:
        answer("Recover")
        yield
    print(window.product.editor.fields["unit_cost"].text(), flush=True)
    type_into(window.product.editor.fields["unit_cost"], "2.25")
    os.kill(os.getpid(), 15)
"""
RECOVER_AND_CLOSE_MID_SOLVE = """
    while not window.document.modified:
        answer("Recover")
        yield
    print(window.product.editor.fields["unit_cost"].text())
    type_into(window.product.editor.fields["iterations"], "10000")
    window.solving.solve_selected()
    while not window.solving.live:
        yield
    QTimer.singleShot(0, window.close)
    while True:
        answer("Discard")
        yield
"""


def test_start_be_killed_recover_and_close_mid_solve(tmp_path):
    def run(steps):
        command = [sys.executable, "-c", SCRIPT.format(steps=steps)]
        return subprocess.run(
            command, env=env, cwd=ROOT, capture_output=True, text=True, timeout=90
        )

    with x_server() as env:
        killed = run(CRASH)
        assert (killed.returncode, killed.stdout) == (-9, "xcb\n"), killed.stderr
        ended = run(RECOVER_EDIT_AND_BE_TERMINATED)
        assert (ended.returncode, ended.stdout) == (-15, "xcb\n2.125\n"), ended.stderr
        closed = run(RECOVER_AND_CLOSE_MID_SOLVE)
    assert (closed.returncode, closed.stdout) == (0, "xcb\n2.25\n"), closed.stderr
    assert "QThread" not in closed.stderr
    assert not list(tmp_path.rglob("*.perish"))
