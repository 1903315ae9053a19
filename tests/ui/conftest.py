import gc

import pytest
from PySide6.QtCore import QEvent

from perishgui.ui import app
from perishgui.ui.kit import theme
from perishgui.ui.kit.worker import running_jobs
from tests.ui.planner import Planner


@pytest.fixture(scope="session")
def application(qapp):
    collector = app.prepare(qapp)
    yield qapp
    collector.timer.stop()
    gc.enable()


@pytest.fixture
def launch(application, qtbot):
    """Starts windows as the application does, and fails a test that leaves a thread running.

    With `qtbot` in play, an exception in a slot fails the test.
    """
    planners = []

    def launch(path=None, *answers):
        planners.append(planner := Planner())
        planner.launch(path, *answers)
        return planner

    yield launch
    for planner in planners:
        planner.leave()
    assert running_jobs() == 0
    application.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    theme.apply("Light")


@pytest.fixture
def planner(launch):
    return launch()
