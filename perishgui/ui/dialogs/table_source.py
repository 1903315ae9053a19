"""Opens a table for a dialog, with the choices that settle how it is read."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLabel, QSpinBox, QWidget

from perishgui.files.sheets import encodings
from perishgui.files.sheets.numbers import COMMA, POINT
from perishgui.files.sheets.reader import read_sheets
from perishgui.files.sheets.sheet import Sheet, column_letter
from perishgui.ui.kit.widgets import STRETCH, Choice, named, row
from perishgui.ui.kit.worker import wait_for


def open_sheets(
    parent: QWidget, path: Path, encoding: str | None = None, streamed: bool = False
) -> list[Sheet] | None:
    return wait_for(
        parent, f"Reading {path.name}", partial(read_sheets, path, encoding, streamed=streamed)
    )


class TableSource(QWidget):
    """`moved` means other columns, so a new mapping. `reread` means the same ones, read anew."""

    moved = Signal()
    reread = Signal()

    def __init__(
        self,
        sheets: Sequence[Sheet],
        first: Sheet,
        path: Path | None,
        find_header: Callable[[Sheet], int],
    ) -> None:
        super().__init__()
        self._sheets, self._path, self._find_header = sheets, path, find_header
        self.sheet_choice = Choice("Sheet", ((s.name, index) for index, s in enumerate(sheets)))
        self.sheet_choice.choose(next(i for i, sheet in enumerate(sheets) if sheet is first))
        self.header_row = named("Header row", QSpinBox(minimum=1))
        self.header_row.setKeyboardTracking(False)
        marks = [("Detect", None), ("Point: 1,250.5", POINT), ("Comma: 1.250,5", COMMA)]
        self.decimal = Choice("Decimal mark", marks)
        known = ((name, code) for code, name in encodings.NAMES.items())
        self.encoding = Choice("Encoding", [("Detect", None), *known])

        controls: list[QWidget] = [QLabel("Header row"), self.header_row, *self.decimal.captioned()]
        if len(sheets) > 1:
            controls += self.sheet_choice.captioned()
        if path and first.notes:
            controls += self.encoding.captioned()
        self.setLayout(row(*controls, STRETCH, margin=0))
        self._show_header()
        self.sheet_choice.activated.connect(self._change_sheet)
        self.header_row.valueChanged.connect(self.moved)
        self.decimal.activated.connect(self.reread)
        self.encoding.activated.connect(self._decode_again)

    @property
    def sheet(self) -> Sheet:
        return self._sheets[self.sheet_choice.currentIndex()]

    @property
    def header(self) -> int:
        return self.header_row.value() - 1

    @property
    def decimal_mark(self) -> str | None:
        mark: str | None = self.decimal.currentData()
        return mark

    def column_names(self) -> list[str]:
        titles = enumerate(self.sheet.titles(self.header))
        return [f"{column_letter(index)}: {title[:40]}" for index, title in titles]

    def offer_columns(self, choice: Choice, chosen: int | None) -> None:
        """Fill a list with the columns by position, and −1 for none."""
        choice.offer([("—", -1), *((name, at) for at, name in enumerate(self.column_names()))])
        choice.choose(-1 if chosen is None else chosen)

    def _show_header(self) -> None:
        self.header_row.blockSignals(True)
        self.header_row.setMaximum(len(self.sheet.rows))
        self.header_row.setValue(self._find_header(self.sheet) + 1)
        self.header_row.blockSignals(False)

    def _change_sheet(self) -> None:
        self._show_header()
        self.moved.emit()

    def _decode_again(self) -> None:
        encoding, streamed = self.encoding.currentData(), self.sheet.stream is not None
        if self._path and (sheets := open_sheets(self, self._path, encoding, streamed)):
            self._sheets = sheets
            self._change_sheet()
