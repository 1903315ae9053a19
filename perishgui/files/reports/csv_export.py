"""Tables out as CSV, in a form that spreadsheets open correctly."""

import codecs
import csv
import math
from collections.abc import Iterable, Iterator, Sequence
from enum import StrEnum
from itertools import chain, islice
from pathlib import Path
from types import SimpleNamespace
from typing import Any, NamedTuple

from perishgui.files.disk import write_atomically
from perishgui.files.reports.form import Form
from perishgui.files.sheets.formulas import guarded
from perishgui.files.sheets.numbers import input_text
from perishgui.progress import SILENT, Progress

Record = dict[str, Any]


class Table(NamedTuple):
    """Only a workbook has room for the `name` and the `form`."""

    columns: Sequence[str]
    rows: Iterable[Sequence[Any]]
    name: str | None = None
    form: Form | None = None

    @classmethod
    def of(cls, columns: Sequence[str], records: Iterable[Record]) -> "Table":
        """From a mapping for each row. A column that a record lacks stays empty."""
        return cls(columns, [[record.get(column) for column in columns] for record in records])

    @classmethod
    def by_column(cls, **columns: Iterable[Any]) -> "Table":
        return cls(list(columns), list(zip(*columns.values(), strict=True)))


class CsvStyle(StrEnum):
    COMMA = "comma"
    SEMICOLON = "semicolon"

    @property
    def marks(self) -> tuple[str, str]:
        """The separator and the decimal mark."""
        return (",", ".") if self is CsvStyle.COMMA else (";", ",")


def write_csv(
    table: Table, path: Path, style: CsvStyle = CsvStyle.COMMA, progress: Progress = SILENT
) -> None:
    """Write a file for Excel, which needs a byte-order mark to recognise UTF-8."""

    def chunks() -> Iterator[bytes]:
        yield codecs.BOM_UTF8
        for text in delimited_text(table, *style.marks, line_end="\r\n"):
            progress.check()
            yield text.encode("utf-8", "replace")

    write_atomically(path, chunks())


def delimited_text(
    table: Table, separator: str, decimal_mark: str, line_end: str = "\n"
) -> Iterator[str]:
    """The table in pieces of some hundred rows."""

    def cell(value: Any) -> str:
        if isinstance(value, float):
            text = repr(float(value)).removesuffix(".0") if math.isfinite(value) else ""
        elif isinstance(value, str):
            return guarded(value, separator)
        elif value is None:
            return ""
        else:
            text = input_text(value) if isinstance(value, tuple | bool) else str(value)
        return text if decimal_mark == "." else text.replace(".", decimal_mark)

    rows = chain([table.columns], table.rows)
    while some := list(islice(rows, 200)):
        # The writer quotes only the line ends that it uses itself, so it always gets both.
        lines: list[str] = []
        writer = csv.writer(SimpleNamespace(write=lines.append), delimiter=separator)
        writer.writerows(map(cell, row) for row in some)
        yield "".join(line.removesuffix("\r\n") + line_end for line in lines)
