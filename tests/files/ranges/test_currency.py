import pytest

from perishgui.files.ranges.currency import currency_of
from perishgui.files.ranges.layout import guess_layout
from perishgui.files.sheets.reader import sheet_from_text


@pytest.mark.parametrize(
    ("titles", "cells", "currency"),
    [
        ("Price (£),Cost (£)", "2,1", "£"),
        ("Price,Cost", "$2.00,$1.00", "$"),
        ("Price (CHF),Cost", "2,1", "CHF"),
        ("Price (£),Cost (€)", "2,1", None),
        ("Price,Cost", "2,1", None),
    ],
)
def test_only_prices_and_costs_name_the_currency(titles, cells, currency):
    sheet = sheet_from_text(f"Name,{titles},Life,Sales per day\n¥ pie,{cells},3,9\n", "sheet")
    assert currency_of(sheet, guess_layout(sheet)) == currency
