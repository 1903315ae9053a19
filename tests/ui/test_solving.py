import sys
import threading

import pytest
from PySide6.QtCore import QThread

from perishgui import Policy, Result, evaluate
from perishgui.steady.result import Method
from perishgui.ui.kit.worker import Worker, running_jobs
from perishgui.ui.shell import crash_log
from perishgui.ui.state.solving import LARGE_BATCH
from perishgui.ui.tabs.convergence import ConvergenceTab
from tests.samples import PAPER
from tests.ui.planner import click, wait_until


def status(planner):
    return planner.document.shown(planner.document.current).status


def start_endless_solve(planner, steady=False):
    planner.document.set_steady(steady)
    planner.type("unit_cost", "2")
    planner.type("iterations", "10000")
    planner.choose("Plan Selected")
    wait_until(lambda: planner.window.solving.live and planner.window.solving.live.steps)


@pytest.mark.parametrize("steady", [False, True])
def test_the_plot_grows_while_the_search_runs_and_cancel_leaves_no_result(planner, steady):
    tab = planner.tab(ConvergenceTab)
    start_endless_solve(planner, steady)
    drawn = len(tab.figure.data.steps)
    wait_until(lambda: len(tab.figure.data.steps) > drawn + 20)
    wait_until(lambda: any(step.is_restart for step in tab.figure.data.steps))
    assert planner.scenario.name in planner.window.status.currentMessage()
    click(planner.window.status.cancel)
    wait_until(lambda: running_jobs() == 0)
    assert status(planner) == "out of date"
    assert not tab.showing_content


def test_closing_mid_solve_stops_the_thread(planner):
    start_endless_solve(planner)
    planner.choose("Quit", "Discard")
    assert (planner.window.isVisible(), running_jobs()) == (False, 0)


def test_a_result_for_inputs_edited_meanwhile_is_dropped(planner):
    planner.choose("Plan Selected")
    planner.type("unit_cost", "2")
    wait_until(lambda: not planner.window.solving.worker.busy)
    assert status(planner) == "out of date"


def test_a_cancelled_jobs_late_result_never_arrives(planner):
    worker, gate, arrived = Worker(planner.window), threading.Event(), []
    worker.start(lambda _: gate.wait() and "late", arrived.append)
    worker.start(lambda _: QThread.isMainThread(), arrived.append)
    gate.set()
    wait_until(lambda: running_jobs() == 0 and not worker.busy)
    assert arrived == [False]


def test_a_panic_on_a_worker_is_raised_as_a_bug_and_never_passes_for_a_result(planner, qtbot):
    class Panic(BaseException):
        pass

    def panic(_):
        raise Panic

    worker, arrived = Worker(planner.window), []
    with qtbot.captureExceptions() as caught:
        worker.start(panic, arrived.append)
        wait_until(lambda: not worker.busy)
    assert (arrived, [kind for kind, *_ in caught]) == ([], [Panic])


def test_a_large_batch_is_scanned_unless_another_method_is_chosen(planner):
    planner.choose("Steady State")
    planner.document.add("Add", [PAPER] * LARGE_BATCH)
    planner.solve("Plan All")
    assert {result.method for result in planner.document.project.results} == {Method.SCAN}
    planner.choose("Grid Search")
    planner.solve()
    assert planner.document.current.result.method is Method.GRID


def test_a_better_policy_from_the_scan_is_offered_and_never_swapped_in(planner):
    (entry,) = planner.document.add("Add", [PAPER])
    poor = Result(PAPER, evaluate(PAPER, Policy(200, 7)), None, Method.TABU)
    planner.document.record({entry.key: poor})
    answer = planner.window.product.answer
    wait_until(answer.use_scan.isVisible)
    assert "The scan, an independent check, earns" in answer.warnings.text()
    assert planner.document.current.result is poor
    click(answer.use_scan)
    assert "1,351.86" in answer.figures.text()
    planner.document.undo_stack.undo()
    assert planner.document.current.result is poor


def test_conflicting_rules_are_named_in_the_answer(planner):
    planner.choose("Steady State")
    planner.type("case_size", "500")
    planner.solve()
    assert "No policy can meet the case size and" in planner.window.product.answer.warnings.text()


def test_an_unexpected_error_is_logged_and_shown_and_the_window_lives_on(planner, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    crash_log.install()
    planner.choose("Steady State")
    with monkeypatch.context() as patch:
        patch.setattr("perishgui.ui.state.solving.answers", lambda *_: 1 / 0)
        planner.choose("Plan Selected", "OK")
    assert "ZeroDivisionError" in planner.messages[0]
    assert "ZeroDivisionError" in crash_log.log_file().read_text("utf-8")
    planner.type("unit_cost", "2")
    planner.solve()
    assert planner.document.current.result
