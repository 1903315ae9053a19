"""Two products' sales, and the means to write and read them as stores export them."""

import csv
import io
import re
from dataclasses import replace
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np
import pytest

from perishgui.files.history.guess import suggested_layout
from perishgui.files.history.table import read_history
from perishgui.files.sheets.reader import sheet_from_text

MONDAY = date(2025, 1, 6)
DAYS = [MONDAY + timedelta(n) for n in range(56)]


class Sale(NamedTuple):
    product: str
    day: date
    units: int
    price: float

    @property
    def revenue(self):
        return round(self.units * self.price, 2)


def _sales():
    random = np.random.default_rng(1)
    for product, level, price in (("Rye", 40, 2.4), ("Cake", 14, 4.2)):
        for day in DAYS:
            share = random.choice([1, 1, 0.9, 0.75])
            yield Sale(product, day, int(random.poisson(level / share)), round(price * share, 2))


SALES = list(_sales())
RYE = SALES[: len(DAYS)]


def receipt_lines(sales=SALES):
    """Each day's sales in lines of up to five units, in order of date."""
    random = np.random.default_rng(2)
    for sale in sorted(sales, key=lambda sale: sale.day):
        left = sale.units
        while left:
            units = min(left, int(random.integers(1, 6)))
            left -= units
            yield sale._replace(units=units)


def text_of(header, rows, separator=","):
    out = io.StringIO()
    writer = csv.writer(out, delimiter=separator)
    writer.writerows([header.split(",") if isinstance(header, str) else header, *rows])
    return out.getvalue()


def read(header, rows=(), needs_period=True, product_columns=None, **answers):
    sheet = sheet_from_text(text_of(header, rows) if rows != () else header, "sales.csv")
    layout = replace(suggested_layout(sheet, product_columns=product_columns), **answers)
    return read_history(sheet, layout, needs_period=needs_period)


def assert_reads_as(table, sales=SALES, prices=True):
    products = list(dict.fromkeys(sale.product for sale in sales))
    assert len(table.groups) == len(products)
    for group, product in zip(table.groups, products, strict=True):
        own, history = [sale for sale in sales if sale.product == product], group.primary
        assert history.day.tolist() == [sale.day.toordinal() for sale in own]
        assert history.units.tolist() == [sale.units for sale in own]
        if prices:
            assert history.price == pytest.approx([sale.price for sale in own])


def formatted(day, pattern):
    """As `strftime`, which on Windows takes only text of the system's code page."""
    return re.sub(r"%.", lambda code: day.strftime(code[0]), pattern)
