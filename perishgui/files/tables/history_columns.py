"""Which column of a sales history holds what."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import islice

from perishgui.errors import FileError
from perishgui.files.tables.dates import day_number
from perishgui.files.tables.numbers import POINT, number_or_nan
from perishgui.files.tables.sheet import Sheet, column_letter, title_key


class Role(StrEnum):
    UNITS = "Units sold"
    PRICE = "Price"
    DATE = "Date"
    STOCK = "Opening stock"
    CLOSING_STOCK = "Closing stock"
    SOLD_OUT = "Sold-out flag"
    DISCOUNT_UNITS = "Discount units sold"
    DISCOUNT_PRICE = "Discount price"
    COST = "Unit cost"


_UNITS = (
    r"units|sold|quantity|qty|volume|sale(?!s?date)|demand|menge|absatz"
    r"|销量|销售量|数量|판매량|수량"
)
_PRICE = r"price|preis|prix|precio|preço|单价|售价|价格|가격|단가|판매가"
_STOCK = r"stock|inventory|onhand|bestand|库存|재고"
_DISCOUNT = r"discount|markdown|reduced|secondary|打折|折扣|할인"
# In the order in which they are tried: the narrower meanings first.
_PATTERNS = {
    Role.DATE: r"date|datum|fecha|^dt$|^day$|^week|^data$|日期|날짜|일자",
    Role.SOLD_OUT: r"soldout|stockout|outofstock|缺货|품절",
    Role.COST: r"cost|wholesale|批发|进价|원가",
    Role.DISCOUNT_PRICE: rf"(?=.*(?:{_DISCOUNT})).*(?:{_PRICE})",
    Role.DISCOUNT_UNITS: rf"(?=.*(?:{_DISCOUNT})).*(?:{_UNITS})",
    Role.CLOSING_STOCK: rf"(?=.*(?:clos|end|eod|期末)).*(?:{_STOCK})",
    Role.STOCK: rf"{_STOCK}|^opening$",
    Role.PRICE: _PRICE,
    Role.UNITS: _UNITS,
}
_GROUP = (
    r"store|shop|retailer|branch|product|item|sku|article|category|group|name"
    r"|分类|单品|门店|상품|매장"
)
_SAMPLE_ROWS = 200


@dataclass(frozen=True)
class HistoryLayout:
    header: int
    columns: Mapping[Role, int]
    groups: Sequence[int] = ()

    def check(self) -> None:
        given = self.columns.keys()
        if missing := [role.lower() for role in (Role.UNITS, Role.PRICE) if role not in given]:
            raise FileError(f"Say which column gives the {' and which the '.join(missing)}.")
        if len(given & {Role.DISCOUNT_UNITS, Role.DISCOUNT_PRICE}) == 1:
            raise FileError("The discount shop needs both a units column and a price column.")
        if given >= {Role.STOCK, Role.CLOSING_STOCK}:
            raise FileError("Give the opening stock or the closing stock, not both.")
        if len(set(self.columns.values())) < len(given):
            raise FileError("One column is given two meanings.")


def history_header(sheet: Sheet) -> int:
    return sheet.find_header(lambda title: _role(title) is not None)


def likeliest_history(sheets: Sequence[Sheet]) -> Sheet:
    return max(sheets, key=lambda sheet: len(guess_history_layout(sheet).columns))


def guess_history_layout(sheet: Sheet, header: int | None = None) -> HistoryLayout:
    """By title, where the cells below bear the title out. The plainest such title wins."""
    header = history_header(sheet) if header is None else header
    titles = sheet.titles(header)
    sample = [cells for _, cells in islice(sheet.body(header), _SAMPLE_ROWS)]

    def holds(role: Role, column: int) -> bool:
        cells = [row[column] for row in sample]
        if role is Role.DATE:
            return 4 * sum(day_number(cell) is not None for cell in cells) > len(cells)
        return role is Role.SOLD_OUT or any(number_or_nan(cell, POINT) >= 0 for cell in cells)

    columns: dict[Role, int] = {}
    for column, title in sorted(enumerate(titles), key=lambda pair: _doubt(pair[1])):
        if (role := _role(title)) and holds(role, column):
            columns.setdefault(role, column)
    keys = [title_key(title) for title in titles]
    if Role.PRICE not in columns and "discount" in keys:
        columns[Role.PRICE] = keys.index("discount")
    if Role.STOCK in columns:
        columns.pop(Role.CLOSING_STOCK, None)
    if len(pair := columns.keys() & {Role.DISCOUNT_UNITS, Role.DISCOUNT_PRICE}) == 1:
        del columns[pair.pop()]
    unused = [column for column in range(len(titles)) if column not in columns.values()]
    groups = [column for column in unused if re.search(_GROUP, keys[column])]
    return HistoryLayout(header, columns, groups)


def column_called(sheet: Sheet, header: int, name: str) -> int:
    """A column by its title, in any case or spacing, or else by its letter or number."""
    titles = sheet.titles(header)
    positions = range(len(titles))
    for names, wanted in (
        (titles, name),
        ([title_key(title) for title in titles], title_key(name) or name),
        ([column_letter(position) for position in positions], name),
        ([str(position + 1) for position in positions], name),
    ):
        if wanted in names:
            return names.index(wanted)
    raise FileError(f"{sheet.name} has no column “{name}”. It has: {', '.join(titles)}.")


def _doubt(title: str) -> int:
    """“Sales” may be money and “regular price” may not be what was paid. “Qty” is neither."""
    words = title.casefold()
    doubtful = re.search(r"regular|list|[$€£¥₩]|\b(?:eur|usd|gbp)\b", words)
    return 2 if doubtful else 0 if re.search("unit|qty|quantity|actual|paid", words) else 1


def _role(title: str) -> Role | None:
    key = title_key(title)
    if re.search(r"revenue|turnover|value|code$|id$", key):
        return None
    return next((role for role, pattern in _PATTERNS.items() if re.search(pattern, key)), None)
