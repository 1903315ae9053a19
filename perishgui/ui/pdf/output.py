"""From pages to a file, with or without a display."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QBuffer, QCoreApplication, QIODevice
from PySide6.QtGui import QGuiApplication

from perishgui.files.disk import write_atomically
from perishgui.ui.pdf.pages import Pages


@contextmanager
def document(path: Path, title: str) -> Iterator[Pages]:
    """The file is written only if all its pages are."""
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    pages = Pages(buffer, title)
    try:
        yield pages
    finally:
        pages.finish()
    write_atomically(path, [bytes(buffer.data().data())])


def application() -> QCoreApplication:
    """Fonts need this object. On Windows and macOS only the native one finds them."""
    if sys.platform not in ("win32", "darwin"):
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    return QGuiApplication.instance() or QGuiApplication([])
