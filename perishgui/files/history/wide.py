"""Tables with a column for each date, or for each product, turned into a row for each."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import groupby, pairwise, zip_longest

from perishgui.files.columns.meanings import CALENDAR, LABELS, Meaning
from perishgui.files.columns.totals import is_sum, summed_label
from perishgui.files.columns.vocabulary import is_code, meaning
from perishgui.files.columns.words import words
from perishgui.files.history.layout import ROLES, Period, Role
from perishgui.files.history.periods import is_period_title, stamp, weekday_named
from perishgui.files.sheets.merges import without_shared_amounts
from perishgui.files.sheets.numbers import is_number
from perishgui.files.sheets.sheet import Cell, Sheet, cell_text

Row = tuple[int, list[Cell]]
Heads = dict[int, tuple[Cell, str]]
_FEWEST_DATES = 4
_FEWEST_WEEKDAYS = 5
_FEWEST_NUMBERED = 10
# Beside the dates, other figures are sums over them.
_KEPT = (*LABELS, Role.PRICE, Role.COST, Meaning.YEAR, Meaning.MONTH, *CALENDAR)
_MEASURES = (*(role for role in ROLES if role is not Role.DATE), Meaning.AMOUNT)
_RATES = (Role.PRICE, Role.DISCOUNT_PRICE, Role.COST)
_TWO_PARTS = (
    re.compile(r"(?P<measure>\D+) \((?P<date>.+)\)"),
    re.compile(r"(?P<measure>\D+?)[ _]+(?P<date>\w{0,2}\d.*)"),
    re.compile(r"(?P<date>.*\d)[ _]+(?P<measure>\D+)"),
)
_PRODUCT_PARTS = (
    re.compile(r"(?P<measure>\D+) \((?P<product>.+)\)"),
    re.compile(r"(?P<product>.+)[ _]\(?(?P<measure>[^\W\d_]{3,})\)?"),
    re.compile(r"(?P<measure>[^\W\d_]+)[ _](?P<product>.+)"),
)


@dataclass(frozen=True)
class Wide:
    """`heads` gives each spread column's date or product, and what it measures.

    Where each measure has a row of its own, `measure_column` names it.
    """

    titles: list[str]
    kept: list[int]
    heads: Heads
    measure_column: int | None = None

    def unpivot(self, rows: Iterable[Row]) -> Iterator[Row]:
        measures = self.titles[len(self.kept) + 1 :]
        for (_, labels), block in groupby(self._labelled(rows), lambda each: each[0]):
            found: dict[Cell, dict[str, Cell]] = {}
            for _, (number, cells) in block:  # noqa: B007
                own = "" if self.measure_column is None else cell_text(cells[self.measure_column])
                for column, (head, measure) in self.heads.items():
                    found.setdefault(head, {})[own or measure] = cells[column]
            for head, values in found.items():
                yield number, [*labels, head, *(values.get(name, "") for name in measures)]

    def without_shared_amounts(self, sheet: Sheet) -> Sheet:
        """A price merged over several dates holds for each, but sales may be their sum."""

        def has_amounts(cells: list[Cell]) -> bool:
            at = self.measure_column
            return at is None or meaning(cell_text(cells[at])) not in _RATES

        columns = {at for at, (_, measure) in self.heads.items() if meaning(measure) not in _RATES}
        return without_shared_amounts(sheet, columns, has_amounts)

    def _labelled(self, rows: Iterable[Row]) -> Iterator[tuple[tuple[int, list[Cell]], Row]]:
        """Rows that belong together get the same key. A label given once holds for those below."""
        above: list[Cell] = [""] * len(self.kept)
        for number, cells in rows:
            labels = [cells[column] for column in self.kept]
            if any(is_sum(cell_text(label)) for label in labels):
                continue
            # Only leading labels carry on: an empty price is not that of the product above.
            given = next((at for at, label in enumerate(labels) if label != ""), None)
            if not any(is_number(cells[column]) for column in self.heads):
                above = labels if given is not None else above
                continue
            if given is not None or self.measure_column is not None:
                above = labels = above[:given] + (labels[given:] if given is not None else [])
                yield (number if self.measure_column is None else 0, labels), (number, cells)
            elif not self.kept:
                yield (number, labels), (number, cells)


def date_columns(row: list[Cell]) -> dict[int, Cell]:
    """The dates that head this row's columns, if there are enough to make it a header."""
    dated = {
        at: cell
        for at, cell in enumerate(row)
        if cell != "" and is_period_title(_date_and_measure(cell)[0])
    }
    if len(set(dated.values())) >= _FEWEST_DATES and 2 * len(dated) > sum(c != "" for c in row) - 8:
        return dated
    counted = {at: cell for at, cell in enumerate(row) if cell_text(cell).isdigit()}
    numbers = [int(cell_text(cell)) for cell in counted.values()]
    in_turn = all(b - a in (1, 7) or b == 1 < a for a, b in pairwise(numbers))
    return counted if len(numbers) >= _FEWEST_NUMBERED and in_turn else {}


def dates_across(sheet: Sheet, header: int) -> Wide | None:
    """A column for each date. What is measured stands in its title, below it or beside the rows."""
    if not (dates := date_columns(sheet.rows[header])):
        return None
    dates = _in_months(dates, sheet.rows[:header]) or dates
    titles, body = _titles_and_body(sheet, header)
    heads = {column: _date_and_measure(cell) for column, cell in dates.items()}
    below = [cell_text(cell) for cell in body[0]] if body else []
    if all(column < len(below) and meaning(below[column]) in _MEASURES for column in dates):
        heads |= _heads_in_two_rows(dates, titles, below)
        titles = [title or under for title, under in zip_longest(titles, below, fillvalue="")]
        body = body[1:]
    others = [at for at in range(len(titles)) if at not in heads]
    naming = [at for at in others if at < min(dates) and _are_measures(_names(body, at))]
    kept = [
        at for at in others if at not in naming and _is_label(titles[at], at < min(dates), body, at)
    ]
    labels = [titles[column] or "Product" for column in kept]
    flat = [*labels, _period_title(dates, labels)]
    if naming:
        return Wide([*flat, *_names(body, naming[-1])], kept, heads, naming[-1])
    return Wide([*flat, *dict.fromkeys(measure for _, measure in heads.values())], kept, heads)


def _heads_in_two_rows(dates: dict[int, Cell], titles: list[str], measures: list[str]) -> Heads:
    """Each date also heads the columns without a title to its right."""
    heads, head = Heads(), dates[min(dates)]
    for column in range(min(dates), len(measures)):
        has_other_title = column not in dates and any(titles[column : column + 1])
        if has_other_title or not measures[column]:
            break
        head = dates.get(column, head)
        heads[column] = head, measures[column]
    return heads


def weekdays_across(sheet: Sheet, header: int) -> Wide | None:
    """A row for each week, as on a baker's sheet."""
    titles, body = _titles_and_body(sheet, header)
    days = [at for at, title in enumerate(titles) if weekday_named(title) is not None]
    if len(days) < _FEWEST_WEEKDAYS:
        return None
    heads: Heads = {at: (titles[at], Role.UNITS.value) for at in days}
    kept = [
        at
        for at in range(len(titles))
        if at not in days and _is_label(titles[at], at < days[0], body, at)
    ]
    return Wide(
        [*(titles[at] or "Product" for at in kept), "Weekday", Role.UNITS.value], kept, heads
    )


def products_across(sheet: Sheet, header: int) -> Wide:
    titles, body = _titles_and_body(sheet, header)
    kept, heads = [], Heads()
    above, product = sheet.titles(header - 1) if header else [], ""
    for column, title in enumerate(titles):
        product = "".join(above[column : column + 1]) or product
        numeric = any(is_number(row[column]) for row in body if column < len(row))
        if meaning(title) in (*CALENDAR, Meaning.YEAR, Meaning.STORE) or not numeric:
            kept.append(column)
        elif title and summed_label(title) is None and not _is_no_product(title, titles):
            twice = titles.count(title) > 1 and product
            heads[column] = (product, title) if twice else _product_and_measure(title, titles)
    measures = dict.fromkeys(measure for _, measure in heads.values())
    return Wide([*(titles[column] for column in kept), "Product", *measures], kept, heads)


def _is_no_product(title: str, titles: list[str]) -> bool:
    """Beside the products may stand the weather, a receipt's number or its amount."""
    found = meaning(title)
    is_takings = found in (Role.REVENUE, Meaning.AMOUNT) and " " not in words(title).removeprefix(
        "net "
    )
    is_receipt = found is Meaning.LINE and is_code(title)
    return found is Meaning.OTHER or ((is_takings or is_receipt) and titles.count(title) == 1)


def _product_and_measure(title: str, titles: list[str]) -> tuple[Cell, str]:
    """“Rye qty” and “Qty (Rye)” say both, if another product has the same measure."""
    for pattern in _PRODUCT_PARTS:
        if (found := pattern.fullmatch(title)) and meaning(found["measure"]) in _MEASURES:
            others = (pattern.fullmatch(each) for each in titles if each != title)
            if any(other and other["measure"] == found["measure"] for other in others):
                return found["product"], found["measure"]
    return title, Role.UNITS.value


def _titles_and_body(sheet: Sheet, header: int) -> tuple[list[str], list[list[Cell]]]:
    """A date or a product is no title that a unit could be added to."""
    titles = [" ".join(cell_text(cell).split()) for cell in sheet.rows[header]]
    return titles, sheet.rows[header + 1 : header + 200]


def _date_and_measure(title: Cell) -> tuple[Cell, str]:
    """“Qty (2025-01-06)” and “2025-01-06 Qty” say both."""
    for pattern in _TWO_PARTS if isinstance(title, str) else ():
        found = pattern.fullmatch(cell_text(title))
        if found and meaning(found["measure"]) in _MEASURES and is_period_title(found["date"]):
            return found["date"], found["measure"]
    return title, Role.UNITS.value


def _is_label(title: str, leads: bool, body: list[list[Cell]], column: int) -> bool:
    cells = [row[column] for row in body if column < len(row) and row[column] != ""]
    known = meaning(title) in _KEPT or (leads and meaning(title) is None)
    return bool(cells) and (known or not any(map(is_number, cells)))


def _names(body: list[list[Cell]], column: int) -> list[str]:
    cells = (row[column] for row in body if column < len(row) and row[column] != "")
    return list(dict.fromkeys(map(cell_text, cells)))


def _are_measures(names: list[str]) -> bool:
    found = [meaning(name) for name in names]
    sells = Role.UNITS in found or Meaning.AMOUNT in found
    mostly = 2 * sum(each in _MEASURES for each in found) > len(names)
    return sells and mostly and 1 < len(names) <= 12


def _in_months(days: dict[int, Cell], above: list[list[Cell]]) -> dict[int, Cell]:
    """Columns 1 to 31 as dates, if the rows above name their months."""
    if not _are_days_of_a_month(days):
        return {}
    named = ((at, stamp(cell)) for row in above for at, cell in enumerate(row) if cell != "")
    months = {at: s.number for at, s in named if s and s.dated and s.period is Period.MONTH}
    found: dict[int, Cell] = {}
    for at, day in days.items():
        if not (starts := [start for start in months if start <= at]):
            return {}
        first = date.fromordinal(months[max(starts)])
        if (each := first + timedelta(int(cell_text(day)) - 1)).month == first.month:
            found[at] = each
    return found if len(set(found.values())) == len(found) else {}


def _are_days_of_a_month(heads: dict[int, Cell]) -> bool:
    texts = [cell_text(cell) for cell in heads.values()]
    return all(text.isdecimal() for text in texts) and 28 <= max(map(int, texts)) <= 31


def _period_title(dates: dict[int, Cell], labels: list[str]) -> str:
    """202514 can only be a week."""
    if Meaning.MONTH in map(meaning, labels) and _are_days_of_a_month(dates):
        return "Day"
    packed = all(len(cell_text(cell)) == 6 and cell_text(cell).isdigit() for cell in dates.values())
    return "Week" if packed and not all(map(stamp, dates.values())) else Role.DATE.value
