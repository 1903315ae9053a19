"""Scenarios from the rows of a sheet."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from perishgui.errors import FileError, InputError
from perishgui.files.tables.formulas import unguarded
from perishgui.files.tables.numbers import POINT, Percent, parse_input
from perishgui.files.tables.reader import read_sheets
from perishgui.files.tables.sheet import Cell, Sheet, cell_text, column_letter, overflow, title_key
from perishgui.model.inputs import Input, Kind
from perishgui.model.scenario import INPUTS, SHOPS, Scenario
from perishgui.progress import SILENT, Progress

_NAME_TITLES = ("scenario", "scenario name", "product name", "product", "item", "article",
                "product code", "sku", "code", "id")  # fmt: skip
_SPELLED = {"α": "alpha", "β": "beta", "γ": "gamma", "λ": "lambda"}
_PLAIN_NUMBER = re.compile(r"-?[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]{1,3})?").fullmatch


class _Reader(NamedTuple):
    column: int
    described: Input
    decimal_mark: str | None
    # Nearly every cell is a plain number, for which the full parser is ten times slower.
    may_be_plain: bool


@dataclass(frozen=True, slots=True)
class BadRow:
    """A row that is no scenario. `cells` keeps what it said, by input name."""

    row: int
    column: str
    reason: str
    cells: Mapping[str, str]

    @property
    def message(self) -> str:
        column = f", column {self.column}" if self.column else ""
        return f"Row {self.row}{column}: {self.reason}"


@dataclass(frozen=True)
class Layout:
    """Where a sheet's header is, and the column of each input that it gives."""

    header: int
    columns: Mapping[str, int]
    # Inputs that have no column, and are zero in every row.
    zeros: Collection[str] = ()

    @property
    def missing(self) -> list[str]:
        """The required inputs that have no column."""
        needed = ["name", *(name for name, described in INPUTS.items() if described.required)]
        shops = SHOPS[:1] if "discount_shop" in self.columns else SHOPS
        needed += ["secondary_stock_effect", "secondary_elasticity"] * (len(shops) - 1)
        for shop in shops:
            if not {f"{shop}_observed_stock", f"{shop}_observed_sales"} <= self.columns.keys():
                needed.append(f"{shop}_scale")
        return [name for name in needed if name not in {*self.columns, *self.zeros}]


def read_scenarios(path: str | PathLike[str]) -> tuple[list[Scenario], list[BadRow]]:
    """The good and the bad rows of a CSV, TSV or XLSX table. Raises `FileError` if unusable."""
    sheet = likeliest_sheet(read_sheets(Path(path)))
    return split_rows(scenario_rows(sheet, checked_layout(sheet)))


def split_rows(rows: Sequence[Scenario | BadRow]) -> tuple[list[Scenario], list[BadRow]]:
    return [r for r in rows if isinstance(r, Scenario)], [r for r in rows if isinstance(r, BadRow)]


def likeliest_sheet(sheets: Sequence[Sheet]) -> Sheet:
    return max(sheets, key=lambda sheet: len(guess_layout(sheet).columns))


def guess_layout(sheet: Sheet, header: int | None = None) -> Layout:
    """Match titles to inputs. An input with two equally good columns is given neither."""
    if header is None:
        header = sheet.find_header(lambda title: _meaning(title) is not None)
    rivals = _rivals(sheet.titles(header))
    return Layout(header, {name: found[0] for name, found in rivals.items() if len(found) == 1})


def checked_layout(sheet: Sheet) -> Layout:
    """The guessed layout, for callers that cannot ask the planner to correct it."""
    layout = guess_layout(sheet)
    for name, found in _rivals(sheet.titles(layout.header)).items():
        if len(found) > 1:
            letters = " and ".join(map(column_letter, found))
            raise FileError(f"In {sheet.name}, columns {letters} each give {name}. Keep one.")
    if len(layout.columns) < 2:
        raise FileError(f"{sheet.name} is not a scenario table: no row has the column titles.")
    if layout.missing:
        raise FileError(f"{sheet.name} lacks these columns: {', '.join(layout.missing)}.")
    return layout


def scenario_rows(
    sheet: Sheet, layout: Layout, decimal_mark: str | None = None, progress: Progress = SILENT
) -> list[Scenario | BadRow]:
    """Every row in order, each as a scenario or as the reason it is none."""
    inputs = {column: INPUTS[name] for name, column in layout.columns.items() if name != "name"}
    if decimal_mark:
        marks: Mapping[int, str | None] = defaultdict(lambda: decimal_mark)
    else:
        numeric = [column for column, item in inputs.items() if item.is_number]
        marks = sheet.decimal_marks(layout.header, numeric)
    readers = [
        _Reader(at, i, marks[at], marks[at] == POINT and i.is_number) for at, i in inputs.items()
    ]
    titles = sheet.titles(layout.header)
    zeros = dict.fromkeys(layout.zeros, 0.0)
    in_percent = [column for column in inputs if "%" in titles[column]]

    rows: list[Scenario | BadRow] = []
    for number, cells in sheet.body(layout.header):
        if len(rows) % 100 == 0:
            progress.advance(number / len(sheet.rows), f"Checking {sheet.name}")
        try:
            if problem := overflow(cells, len(titles)):
                raise InputError(problem)
            name = unguarded(cell_text(cells[layout.columns["name"]]))
            for at_percent in in_percent:
                cells[at_percent] = _as_percent(cells[at_percent])
            rows.append(Scenario(name=name, **dict(_values(cells, readers), **zeros)))
        except InputError as error:
            at = layout.columns.get(error.field)
            column = "" if at is None else f"{column_letter(at)} ({titles[at]})"
            said = {name: unguarded(cell_text(cells[at])) for name, at in layout.columns.items()}
            # The cells of a shifted row must not pass for good ones when a report is read back.
            said = said if error.field else {"name": said["name"]}
            rows.append(BadRow(number, column, str(error), said))
    if not rows:
        raise FileError(f"{sheet.name} has no rows below its header.")
    return rows


def _as_percent(cell: Cell) -> Cell:
    """A percent sign in the title stands for one in every cell."""
    if isinstance(cell, float):
        return Percent(cell)
    return f"{cell}%" if isinstance(cell, str) and cell.strip()[-1:].isdigit() else cell


def _values(cells: list[Cell], readers: list[_Reader]) -> Iterator[tuple[str, Any]]:
    for column, described, decimal_mark, may_be_plain in readers:
        cell = cells[column]
        if may_be_plain and type(cell) is str and _PLAIN_NUMBER(cell):
            yield described.name, float(cell)
        elif described.kind is Kind.TEXT:
            yield described.name, unguarded(cell_text(cell))
        else:
            yield described.name, parse_input(described, cell, decimal_mark)


def _known_titles() -> dict[str, tuple[int, str]]:
    """From a title's key to its input, with a rank: the lower, the surer."""
    known = {title_key(title): (rank, "name") for rank, title in enumerate(_NAME_TITLES, 10)}
    label_counts = Counter(described.label for described in INPUTS.values())
    for name, described in INPUTS.items():
        symbol = described.symbol
        titles = [
            name.replace("secondary", "discount") if "_" in name else "",
            described.title,
            described.title.replace(" shop", ""),
            f"{described.section} {described.label}",
            described.label if label_counts[described.label] == 1 else "",
            symbol,
            symbol.translate(str.maketrans(_SPELLED)),
        ]
        known |= {title_key(title): (1, name) for title in titles if title}
    return known | {title_key(name): (0, name) for name in ("name", *INPUTS)}


_KNOWN_TITLES = _known_titles()


def _meaning(title: str) -> tuple[int, str] | None:
    """A title may carry its unit or symbol in brackets: “List price (€)”, “Stock effect (β1)”."""
    bare, *asides = re.split(r"[(\[,]", title)
    if whole := _KNOWN_TITLES.get(title_key(title)):
        return whole
    if found := _KNOWN_TITLES.get(title_key(bare)):
        return found[0] + 2, found[1]
    # A bracket alone proves little: (m) is as likely to be metres as the shelf life.
    symbols = (title_key(aside) for aside in asides if len(title_key(aside)) > 1)
    found = next(filter(None, map(_KNOWN_TITLES.get, symbols)), None)
    return found and (found[0] + 4, found[1])


def _rivals(titles: list[str]) -> dict[str, list[int]]:
    """For each input, the columns that match it best."""
    matches = [(found, column) for column, title in enumerate(titles) if (found := _meaning(title))]
    best = {name: rank for (rank, name), _ in sorted(matches, reverse=True)}
    return {
        name: [column for found, column in matches if found == (rank, name)]
        for name, rank in best.items()
    }
