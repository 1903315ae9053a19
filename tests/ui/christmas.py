"""A shop with a year and a half of sales, last Christmas among them, and its Calendar page."""

from datetime import date, timedelta
from functools import cache

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from perishgui import Project
from perishgui.ledger.book import Kind
from perishgui.planning.planner import plan_store
from perishgui.ui.pages.calendar.page import CalendarPage
from tests.planned import YOGHURT
from tests.ui.planner import click, pick, type_into

MONDAY = date(2026, 12, 21)
USUAL = {"Cream": 12, "Sprouts": 9, "Beef": 10}
_RUSH = {21: 1.5, 22: 2.5, 23: 4.5, 24: 4, 25: 0, 26: 0}
_OWN = {
    "Cream": {"category": "Dairy", "supplier": "Dales Dairy"},
    "Sprouts": {"category": "Produce", "supplier": "Greens"},
    "Beef": {"category": "Meat", "supplier": "Butcher", "lead_time": 3, "delivery_days": "mon thu"},
}


def december(day):
    return date(2026, 12, 1) + timedelta(day - 1)


def demand(name, day):
    return USUAL[name] * (_RUSH.get(day.day, 1) if day.month == 12 else 1)


@cache
def shop():
    plain = YOGHURT.changed(shelf_life=7, weekday_factors=None, demand_cv=0.1, case_size=1)
    project = Project.of(
        plan_store(plain.changed(name=name, primary_observed_sales=USUAL[name], **own))
        for name, own in _OWN.items()
    )
    days, random = range(date(2025, 6, 2).toordinal(), MONDAY.toordinal()), np.random.default_rng(1)
    books = {}
    for entry in project.entries:
        means = np.array([demand(entry.scenario.name, date.fromordinal(day)) for day in days])
        units = (means * random.uniform(0.85, 1.15, len(days))).round()
        rows = [(day, sold, 2.5, 0) for day, sold in zip(days, units, strict=True) if sold]
        books[entry.key] = entry.book.recorded(Kind.SALES, rows)
    return project.with_books(books)


def open_calendar(planner, today=MONDAY):
    planner.window.calendar.clock = lambda: today
    planner.page(CalendarPage).this_month.click()
    return planner.page(CalendarPage)


def click_day(planner, day, press=QTest.mouseClick):
    grid = planner.page(CalendarPage).grid
    press(grid, Qt.MouseButton.LeftButton, pos=grid.box(day).center().toPoint())
    return planner.page(CalendarPage)


def entry(kind=None, label=None, product=None, last=None, **values):
    """An answer to the dialog of an entry."""

    def answer(dialog):
        if kind:
            pick(dialog.kind, kind)
        for field, text in ((dialog.label, label), (dialog.product, product)):
            if text:
                field.setText(text)
        if last:
            type_into(dialog.last.text, last, finish=False)
            dialog.last.text.editingFinished.emit()
        for name, text in values.items():
            if name in dialog.scopes:
                pick(dialog.scopes[name], text)
            else:
                type_into(dialog.figures[name], text, finish=False)
        click(dialog.ok)
        assert not dialog.isVisible(), dialog.problem.text()

    return answer


def add(planner, day, *what, **values):
    planner.answering(click_day(planner, day).add.click, entry(*what, **values))
    return planner.page(CalendarPage)
