"""Unexpected exceptions are logged and shown, and the window lives on."""

import logging
import sys
import threading
import traceback
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from types import TracebackType

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QMessageBox

from perishgui.locations import log_file
from perishgui.ui.kit.prompts import message_box
from perishgui.version import __version__

_log = logging.getLogger("perishgui")
_showing: list[QMessageBox] = []


def install() -> None:
    # A profile that cannot be written to must not keep the window from opening.
    with suppress(OSError):
        log_file().parent.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(log_file(), "a", 1_000_000, backupCount=3, encoding="utf-8")
        handler.setFormatter(logging.Formatter("%(asctime)s [%(process)d] %(message)s"))
        _log.addHandler(handler)
    _log.setLevel(logging.INFO)
    _log.info("perishgui %s started on %s", __version__, sys.platform)
    sys.excepthook = _report


def _report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    _log.error("Unexpected error", exc_info=(kind, error, trace))
    # A fault in painting repeats with every frame, so one box at a time is enough.
    if _showing or threading.current_thread() is not threading.main_thread():
        return
    box = message_box(
        QApplication.activeWindow(),
        f"Something went wrong: {kind.__name__}: {error}\n\nYour project is still open. "
        f"The details are in {log_file()}.",
        QMessageBox.Icon.Critical,
    )
    box.setDetailedText("".join(traceback.format_exception(kind, error, trace)))
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.finished.connect(lambda _: _showing.clear())
    _showing.append(box)
    box.open()
