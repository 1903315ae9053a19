"""Weights to the gram, such as 7,662 kg, which could as well be thousands."""

from perishgui.files.sheets.numbers import ambiguous_mark
from perishgui.files.sheets.sheet import Sheet, cell_text
from perishgui.model.catalogue import Catalogue

# A thousand is out of the question for a product that sells less than this in a day.
_MOST_SALES = 50


def mark_of_weights(sheet: Sheet, catalogue: Catalogue) -> str | None:
    """The decimal mark, if every number that leaves it open is in a weighed product's row."""
    marks = set()
    for row in sheet.rows:
        if own := {ambiguous_mark(cell) for cell in row} - {None}:
            named = [s for cell in row for s in catalogue.products(cell_text(cell), None)]
            if not named or any(s.whole_units or s.list_price_rate > _MOST_SALES for s in named):
                return None
            marks |= own
    return marks.pop() if len(marks) == 1 else None
