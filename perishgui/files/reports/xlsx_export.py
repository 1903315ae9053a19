"""Tables out as workbooks, in which text stays text and numbers and dates are what they are."""

import math
from collections.abc import Iterator, Sequence
from datetime import date, datetime
from functools import cache
from itertools import chain, islice
from numbers import Real
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from perishgui.errors import FileError
from perishgui.files.disk import MEGABYTE, write_atomically
from perishgui.files.reports.csv_export import Table
from perishgui.files.reports.form import Form, Look
from perishgui.files.reports.number_formats import column_formats
from perishgui.files.sheets.formulas import kept_on_reading
from perishgui.files.sheets.numbers import input_text
from perishgui.progress import SILENT, Progress

XLSX = ".xlsx"
MAX_ROWS, MAX_COLUMNS, MAX_CELL_LENGTH = 1_048_576, 16_384, 32_767
_CUT = " … (cut short: a cell in Excel holds no more)"
_SAMPLE_ROWS, _WIDEST, _FILTER_BUTTON = 500, 60, 3
# Excel shows a longer cell as #### if it has the text format.
_LONGEST_CODE = 255
_HEADER = {"bold": True, "bottom": 1, "bg_color": "#E8EBEF"}
_LOOKS: dict[Look, dict[str, Any]] = {
    Look.TITLE: {"bold": True, "font_size": 16},
    Look.TEXT: {},
    Look.HEADING: {"bold": True, "font_size": 12, "font_color": "#0072B2"},
    Look.TITLES: _HEADER,
    Look.LINE: {"bottom": 4, "bottom_color": "#B8BCC2", "text_wrap": True, "valign": "top"},
    Look.TOTAL: {"bold": True, "top": 1},
}
_A4 = 9


def write_xlsx(table: Table, path: Path, progress: Progress = SILENT) -> None:
    """Rows go to a scratch folder one by one, so a long table takes no more memory."""

    def chunks() -> Iterator[bytes]:
        with TemporaryDirectory(prefix="perishgui-", ignore_cleanup_errors=True) as folder:
            draft = Path(folder, "draft.xlsx")
            _write_workbook(table, draft, path, progress)
            with draft.open("rb") as file:
                while chunk := file.read(MEGABYTE):
                    progress.check()
                    yield chunk

    write_atomically(path, chunks())


def _write_workbook(table: Table, draft: Path, target: Path, progress: Progress) -> None:
    from xlsxwriter import Workbook
    from xlsxwriter.exceptions import FileCreateError

    def too_many(limit: int, what: str) -> FileError:
        return FileError(
            f"Cannot save {target}: a sheet in Excel holds at most {limit:,} {what}, and this "
            "table has more. Save it as CSV."
        )

    if len(table.columns) > MAX_COLUMNS:
        raise too_many(MAX_COLUMNS, "columns")
    rows = iter(table.rows)
    sample = list(islice(rows, _SAMPLE_ROWS))
    book = Workbook(draft, {"constant_memory": True, "tmpdir": draft.parent, "use_zip64": True})
    sheet = _Sheet(book, table, sample)
    try:
        for row in chain(sample, rows):
            progress.check()
            if sheet.height == MAX_ROWS:
                raise too_many(MAX_ROWS, "rows")
            sheet.append(row)
        sheet.finish()
        if table.form:
            _add_form(book, table.form)
        book.close()
    except FileCreateError as error:
        raise error.args[0] from None
    finally:
        # Closes the scratch files, without the long work of packing an abandoned workbook.
        for each in book.worksheets():
            each.row_data_fh.close()


def _add_form(book: Any, form: Form) -> None:
    sheet = book.add_worksheet(form.name)
    style = cache(lambda look, side: book.add_format(_LOOKS[look] | {"align": side}))
    for at, width in enumerate(form.widths):
        sheet.set_column(at, at, width)
    figures = {at for row in form.rows for at, cell in enumerate(row.cells) if _is_number(cell)}
    for index, (look, cells) in enumerate(form.rows):
        for at, cell in enumerate(cells):
            shown = style(look, "right" if at in figures else "left")
            if isinstance(cell, str):
                _write_text(sheet, index, at, cell, shown)
            else:
                sheet.write(index, at, cell, shown)
    sheet.set_h_pagebreaks([at for at, row in enumerate(form.rows) if row.look is Look.TITLE][1:])
    sheet.ignore_errors({"number_stored_as_text": f"A1:XFD{len(form.rows)}"})
    sheet.hide_gridlines(2)
    sheet.set_paper(_A4)
    sheet.fit_to_pages(1, 0)
    if form.opens_first:
        sheet.activate()


class _Exact(float):
    """XlsxWriter asks for 16 digits, and a number needs up to 17 to read back the same."""

    def __format__(self, _: str) -> str:
        return repr(float(self)).removesuffix(".0")


def _is_number(value: object) -> bool:
    return type(value) is float or (isinstance(value, Real) and not isinstance(value, bool))


class _Sheet:
    """The table's sheet. `sample` holds its first rows, which decide how numbers are shown."""

    def __init__(self, book: Any, table: Table, sample: Sequence[Sequence[Any]]) -> None:
        self._sheet, titles = book.add_worksheet(table.name), table.columns
        self._style = cache(lambda code: book.add_format({"num_format": code}))
        self._formats = [
            column_formats(
                title, (float(r[at]) for r in sample if at < len(r) and _is_number(r[at]))
            )
            for at, title in enumerate(titles)
        ]
        self._widths, self._largest = [0] * len(titles), [0.0] * len(titles)
        self.height = 0
        header = book.add_format(_HEADER)
        for at, title in enumerate(titles):
            self._text(at, title, header)
            self._widths[at] += _FILTER_BUTTON
        self._sheet.freeze_panes(1, int("name" in map(str.lower, titles[:1])))
        self.height = 1

    def append(self, row: Sequence[Any]) -> None:
        for at, value in enumerate(row):
            if value is None:
                continue
            if isinstance(value, str):
                self._text(at, value)
            elif _is_number(value):
                self._number(at, value)
            elif isinstance(value, date) and value.year > 1900:
                code = "yyyy-mm-dd hh:mm" if isinstance(value, datetime) else "yyyy-mm-dd"
                self._sheet.write_datetime(self.height, at, value, self._style(code))
                self._widths[at] = max(self._widths[at], len(code))
            else:
                self._text(at, input_text(value) if isinstance(value, tuple | bool) else str(value))
        self.height += 1

    def finish(self) -> None:
        sheet = self._sheet
        for at, (_, fraction) in enumerate(self._formats):
            width = max(self._widths[at], fraction.width(self._largest[at]))
            sheet.set_column(at, at, min(width + 2, _WIDEST))
        sheet.autofilter(0, 0, self.height - 1, len(self._formats) - 1)
        # Excel would flag every code, and offer to drop its leading zeros.
        sheet.ignore_errors({"number_stored_as_text": f"A1:XFD{self.height}"})
        sheet.repeat_rows(0)

    def _number(self, at: int, value: Any) -> None:
        if math.isfinite(number := _Exact(value)):
            shown = self._formats[at][not number.is_integer()]
            self._sheet.write_number(self.height, at, number, self._style(shown.code))
            self._largest[at] = max(self._largest[at], abs(number))

    def _text(self, at: int, text: str, style: Any = None) -> None:
        if not text:
            return
        text = kept_on_reading(text)
        style = style or self._style("@" if len(text) <= _LONGEST_CODE else "General")
        _write_text(self._sheet, self.height, at, text, style)
        self._widths[at] = max(self._widths[at], len(text))


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    text = _within_limit(text.encode("utf-8", "replace").decode())
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for its own markup, and not escape it.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], style)
    else:
        sheet.write_string(row, column, text, style)


def _within_limit(text: str) -> str:
    """Excel counts in UTF-16, where an emoji is two characters."""
    if len(units := text.encode("utf-16-le")) <= 2 * MAX_CELL_LENGTH:
        return text
    return units[: 2 * (MAX_CELL_LENGTH - len(_CUT))].decode("utf-16-le", "ignore") + _CUT
