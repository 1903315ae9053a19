"""Tables in HTML, which many till systems export under the name of an Excel file."""

import re
from dataclasses import dataclass, field, replace
from html.parser import HTMLParser

from perishgui.errors import FileError
from perishgui.files.sheets.merges import unmerged
from perishgui.files.sheets.sheet import MAX_COLUMNS, MAX_ROWS, Cell, Sheet, Span, check_size
from perishgui.progress import Progress

_MARKUP = re.compile(
    r"\s*(?:<[!?]|<(?:html|head|meta|style|body|div|table|h\d|p)\b|MIME-Version:)", re.IGNORECASE
)
_BLOCK = 100_000


def is_markup(text: str) -> bool:
    return bool(_MARKUP.match(text))


def read_web_page(text: str, name: str, progress: Progress, note: str = "") -> list[Sheet]:
    """Each of its tables as a sheet."""
    parser = _Tables(name)
    # A web archive wraps its lines in the middle of values.
    if not text.lstrip().startswith("MIME"):
        for start in range(0, len(text), _BLOCK):
            progress.advance(start / len(text), f"Reading {name}")
            parser.feed(text[start : start + _BLOCK])
    tables = [table for table in parser.tables if any(map(any, table.rows))]
    if not tables:
        raise FileError(
            f"{name} is a web page or XML file with no table that can be read. Open it in a "
            "spreadsheet and save it as XLSX."
        )
    return [
        replace(table.sheet(f"Table {n}" if len(tables) > 1 else name), notes=(note,) * bool(note))
        for n, table in enumerate(tables, 1)
    ]


@dataclass
class _Table:
    rows: list[list[str]] = field(default_factory=list)
    spans: list[Span] = field(default_factory=list)
    width: int = 0
    in_cell: bool = False
    # For each column, the first row that no cell from above reaches into.
    free_from: dict[int, int] = field(default_factory=dict)

    def add_cell(self, down: int, across: int) -> None:
        top, row = len(self.rows) - 1, self.rows[-1]
        while self.free_from.get(len(row), 0) > top:
            row.append("")
        if down * across > 1:
            self.spans.append(Span(range(top, top + down), range(len(row), len(row) + across)))
            self.free_from |= dict.fromkeys(self.spans[-1].columns, top + down)
        row.append("")
        self.width, self.in_cell = max(self.width, len(row) + across - 1), True

    def sheet(self, name: str) -> Sheet:
        rows: list[list[Cell]] = [
            [*(" ".join(text.split()) for text in row), *[""] * (self.width - len(row))]
            for row in self.rows
        ]
        return unmerged(name, rows, self.spans)


class _Tables(HTMLParser):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.tables: list[_Table] = []
        self._open: list[_Table] = []
        self._name = name

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self._open.append(_Table())
            self.tables.append(self._open[-1])
        elif tag == "br":
            self.handle_data(" ")
        elif self._open and tag in ("tr", "td", "th"):
            table, given = self._open[-1], dict(attrs)
            if tag == "tr" or not table.rows:
                table.rows.append([])
                table.in_cell = False
            if tag != "tr":
                down = _extent(given.get("rowspan"), MAX_ROWS)
                table.add_cell(down, _extent(given.get("colspan"), MAX_COLUMNS))
            check_size(self._name, len(table.rows) - 1, table.width)

    def handle_endtag(self, tag: str) -> None:
        if self._open and tag == "table":
            self._open.pop()
        elif self._open and tag in ("tr", "td", "th"):
            self._open[-1].in_cell = False
        elif tag in ("p", "div"):
            self.handle_data(" ")

    def handle_data(self, data: str) -> None:
        if self._open and self._open[-1].in_cell and self.lasttag not in ("script", "style"):
            self._open[-1].rows[-1][-1] += data


def _extent(text: str | None, most: int) -> int:
    return min(max(int(text[:9]), 1), most) if text and text.isdecimal() else 1
