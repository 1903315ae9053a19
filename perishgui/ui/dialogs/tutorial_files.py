"""Puts the tutorial's example files where a planner can open and edit them."""

from datetime import date, timedelta

from PySide6.QtCore import QFileInfo
from PySide6.QtWidgets import QMessageBox, QWidget

from perishgui.errors import FileError
from perishgui.files.disk import write_atomically
from perishgui.locations import shipped
from perishgui.ui.kit.prompts import folder_to_save_in, message_box, run_dialog, warn

_TILL = "till.csv"
_NAMES = ("range.csv", _TILL, "count.csv")


def save_tutorial_files(parent: QWidget, today: date) -> None:
    if not (folder := folder_to_save_in(parent, "Choose a folder for the tutorial's files")):
        return
    # The planner's own sheet may well be called range.csv.
    kept = [name for name in _NAMES if QFileInfo.exists(str(folder / name))]
    saved = [name for name in _NAMES if name not in kept]
    try:
        for name in saved:
            data = shipped(f"resources/examples/{name}").read_bytes()
            write_atomically(folder / name, [_until(data, today) if name == _TILL else data])
    except FileError as error:
        warn(parent, str(error))
        return
    outcomes = (f"Saved in {folder}", saved), ("Already there, and not replaced", kept)
    text = "\n".join(f"{what}: {', '.join(names)}." for what, names in outcomes if names)
    run_dialog(message_box(parent, text, QMessageBox.Icon.Information))


def _until(till: bytes, today: date) -> bytes:
    """Moved by whole weeks, so that weekdays stay, and cut so that it ends yesterday."""
    titles, *lines = till.decode().splitlines(keepends=True)
    rows = [(date.fromisoformat(line[:10]), line[10:]) for line in lines]
    by = timedelta(weeks=((today - rows[-1][0]).days + 5) // 7)
    return (
        titles + "".join(f"{day + by}{rest}" for day, rest in rows if day + by < today)
    ).encode()
