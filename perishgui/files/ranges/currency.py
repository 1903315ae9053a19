"""The currency that a table's prices are marked with."""

import re
from collections.abc import Sequence
from itertools import islice

from perishgui.files.ranges.layout import Layout
from perishgui.files.sheets.sheet import Cell, Sheet, cell_text

_MARK = re.compile(r"[$€£¥₩₹₽₺₪₫₱฿₴₦元円원]|\b(?:EUR|USD|GBP|CHF|SEK|NOK|DKK|PLN|CZK|zł|Kč)\b")


def currency_of(sheet: Sheet, layout: Layout) -> str | None:
    """From the titles of price and cost and their first cells. None unless they agree on one."""
    columns = [at for name, at in layout.columns.items() if name in ("list_price", "unit_cost")]
    rows: list[Sequence[Cell]] = [row for _, row in islice(sheet.body(layout.header), 5)]
    rows.append(sheet.titles(layout.header))
    found = {mark for row in rows for at in columns for mark in _MARK.findall(cell_text(row[at]))}
    return found.pop() if len(found) == 1 else None
