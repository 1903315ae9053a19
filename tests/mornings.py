"""Stock counts for the tests and benchmarks, and a store that follows the order sheet."""

from datetime import date, timedelta

from perishgui.files.counts.table import read_count
from perishgui.files.sheets.reader import sheet_from_text
from perishgui.model.catalogue import Catalogue
from perishgui.morning.briefing import Briefing
from perishgui.project import Entry, Project

MONDAY = date(2026, 12, 21)
HEADER = "name,units,expiry_date,reduced,arrives\n"


def count_text(name, day, stock, discount_stock, on_order, dated=True):
    life, rows = len(stock), []
    for shelf, reduced in ((stock, "no"), (discount_stock, "yes")):
        if dated:
            lots = [(n, day + timedelta(life - 1 - age)) for age, n in enumerate(shelf) if n]
        rows += [
            f"{name},{n},{last},{reduced}," for n, last in (lots if dated else [(sum(shelf), "")])
        ]
    rows += [f"{name},{n},,,{day + timedelta(wait)}" for wait, n in enumerate(on_order, 1)]
    return HEADER + "\n".join([f"{name},0,,,", *rows])


def morning_of(scenarios, text, day=MONDAY, **options):
    return read_count(sheet_from_text(text, "count"), Catalogue(scenarios), day, **options).morning


def order_lines(entries, morning):
    return Briefing(Project(tuple(entries)).with_morning(morning), morning.day).lines()


def following_the_sheet(plan, advise=None, dated=True):
    """A `decide` that counts the shelves into a file's text, and does what the order line says."""
    scenario, days = plan.scenario, (MONDAY + timedelta(n) for n in range(10**6))

    def line_for(text, day):
        line = order_lines([Entry(scenario, plan=plan)], morning_of([scenario], text, day))[0]
        return line.order_quantity, line.mark_down, line.sticker_price

    def decide(weekday, stock, discount_stock, on_order):
        day, move = next(days), [0.0] * len(stock)
        text = count_text(scenario.name, day, stock, discount_stock, on_order, dated)
        order, marked, price = (advise or line_for)(text, day)
        for age in range(len(stock) - 1, 0, -1):
            move[age] = min(stock[age], marked)
            marked -= move[age]
        return order, move, price

    return decide
