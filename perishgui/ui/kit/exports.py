"""Asks where to put a table or a picture, and puts it there."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QBuffer, QLocale
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QApplication, QMainWindow, QWidget

from perishgui.files.disk import write_atomically
from perishgui.files.reports.csv_export import CsvStyle, Table, delimited_text, write_csv
from perishgui.files.reports.xlsx_export import XLSX, write_xlsx
from perishgui.progress import Progress
from perishgui.ui.kit import preferences
from perishgui.ui.kit.prompts import file_to_save
from perishgui.ui.kit.worker import wait_for

XLSX_FILTER = f"Excel workbook (*{XLSX})"
CSV_FILTERS = {
    "CSV with commas and a decimal point (*.csv)": CsvStyle.COMMA,
    "CSV with semicolons and a decimal comma (*.csv)": CsvStyle.SEMICOLON,
}
_CSV = ".csv"
_PICTURE_SCALE = 2


def export_table(parent: QWidget, name: str, table: Table) -> None:
    """The formats come in the order of their last use."""
    usual = _usual_style()
    filters = sorted(CSV_FILTERS, key=lambda text: CSV_FILTERS[text] is not usual)
    as_csv = preferences.text("table_suffix") == _CSV
    filters.insert(len(filters) if as_csv else 0, XLSX_FILTER)
    chosen = file_to_save(parent, "Export a table", name + (_CSV if as_csv else XLSX), filters)
    if not chosen:
        return
    path, style = chosen[0], CSV_FILTERS.get(chosen[1])
    preferences.remember("table_suffix", _CSV if style else XLSX)
    if style:
        preferences.remember("csv_style", style.value)
        export(parent, path, partial(write_csv, table, path, style))
    else:
        export(parent, path, partial(write_xlsx, table, path))


def export_picture(parent: QWidget, widget: QWidget, name: str) -> None:
    # Drawn first, since the view may change while the dialog is open.
    picture = QPixmap(widget.size() * _PICTURE_SCALE)
    picture.setDevicePixelRatio(_PICTURE_SCALE)
    widget.render(picture)
    if chosen := file_to_save(parent, "Export as PNG", f"{name}.png", ["PNG image (*.png)"]):
        buffer = QBuffer()
        picture.save(buffer, "PNG")
        data = bytes(buffer.data().data())
        export(parent, chosen[0], lambda _: write_atomically(chosen[0], [data]))


def export(parent: QWidget, path: Path, write: Callable[[Progress], None]) -> None:
    def work(progress: Progress) -> bool:
        write(progress)
        return True

    if wait_for(parent, f"Exporting {path.name}", work):
        _confirm(parent, f"Exported {path}.")


def copy_table(parent: QWidget, table: Table) -> None:
    pieces = delimited_text(table, "\t", _local_style().marks[1])

    def work(progress: Progress) -> str:
        text = []
        for piece in pieces:
            progress.check()
            text.append(piece)
        return "".join(text)

    if text := wait_for(parent, "Copying", work):
        QApplication.clipboard().setText(text)
        _confirm(parent, "Copied to the clipboard.")


def _usual_style() -> CsvStyle:
    if (remembered := preferences.text("csv_style")) in tuple(CsvStyle):
        return CsvStyle(remembered)
    return _local_style()


def _local_style() -> CsvStyle:
    """What a spreadsheet on this computer expects."""
    return CsvStyle.SEMICOLON if QLocale().decimalPoint() == "," else CsvStyle.COMMA


def _confirm(widget: QWidget, message: str) -> None:
    window = widget.window()
    if isinstance(window, QMainWindow):
        window.statusBar().showMessage(message, 8000)
