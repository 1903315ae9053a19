"""Starts the application."""

import ctypes
import gc
import os
import signal
import sys
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from perishgui.errors import PerishError
from perishgui.locations import shipped
from perishgui.ui.kit import theme
from perishgui.ui.kit.collector import Collector
from perishgui.ui.kit.worker import stop_all_jobs
from perishgui.ui.shell import crash_log
from perishgui.ui.shell.main_window import MainWindow
from perishgui.version import __version__


def run(path: Path | None) -> int:
    _check_display()
    application = QApplication.instance() or QApplication(sys.argv[:1])
    assert isinstance(application, QApplication)
    collector = prepare(application)
    crash_log.install()
    signal.signal(signal.SIGINT, lambda *_: application.closeAllWindows())

    window = MainWindow()
    signal.signal(signal.SIGTERM, lambda *_: _keep_work_and_end(window))
    finish_opening = window.storage.open_at_launch(path)
    window.show()
    QTimer.singleShot(0, finish_opening)
    # Keeps everything loaded so far out of later collections, which would otherwise stutter.
    gc.freeze()
    try:
        return application.exec()
    finally:
        collector.timer.stop()
        stop_all_jobs()


def prepare(application: QApplication) -> Collector:
    """Process-wide set-up. Keep the result for as long as windows are open."""
    application.setApplicationName("perishgui")
    application.setApplicationVersion(__version__)
    application.setDesktopFileName("perishgui")
    application.setWindowIcon(QIcon(str(shipped("resources/icons/perishgui.png"))))
    application.setStyle("Fusion")
    # Without this, a widget that has a style sheet keeps its colours when the theme changes.
    application.setAttribute(Qt.ApplicationAttribute.AA_UseStyleSheetPropagationInWidgetStyles)
    theme.apply(theme.chosen())
    application.styleHints().colorSchemeChanged.connect(lambda _: theme.apply(theme.chosen()))
    # A worker that makes many small NumPy calls would otherwise starve the window of the GIL.
    sys.setswitchinterval(0.0005)
    return Collector(application)


def _keep_work_and_end(window: MainWindow) -> None:
    """A desktop without a session manager logs off by terminating its programs."""
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    try:
        window.storage.autosave.write_now()
    finally:
        signal.raise_signal(signal.SIGTERM)


def _check_display() -> None:
    """Qt aborts the process when it cannot open a window, with a message for programmers."""
    if sys.platform != "linux" or os.environ.keys() & {"QT_QPA_PLATFORM", "WAYLAND_DISPLAY"}:
        return
    if not os.environ.get("DISPLAY"):
        raise PerishError("There is no display to open a window on. See perishgui --help.")
    from PySide6.QtCore import QLibraryInfo

    plugins = Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath))
    try:
        ctypes.CDLL(str(plugins / "platforms" / "libqxcb.so"))
    except OSError as error:
        raise PerishError(
            f"Qt lacks a system library ({error}). "
            f"{shipped('docs/packaging.md')} lists the packages to install."
        ) from error
