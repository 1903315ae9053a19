"""python -m tests.examples: makes the generated examples again, after a change to them."""

import csv
from dataclasses import replace
from datetime import date, timedelta

import numpy as np

from perishgui import load_project, plan_store, read_scenarios, save_project, solve
from perishgui.project import Entry
from tests.example_shop import example_shop
from tests.samples import GROCERY, RANGE_SHEET, SHOP, TILL_EXPORT

FIRST_MONDAY, WEEKS = date(2026, 8, 3), 20
WEEK = np.array([0.8, 0.8, 0.9, 1.0, 1.25, 1.45, 0.8])


def plan_the_grocery():
    project = load_project(GROCERY)
    entries = (
        Entry(s, solve(s, settings=project.settings), plan=plan_store(s, project.settings))
        for s in project.scenarios
    )
    save_project(replace(project, entries=tuple(entries)), GROCERY)


def till_rows():
    """Synthetic sales of the range sheet's products, with drift and an offer every fifth week."""
    random, days = np.random.default_rng(1), np.arange(7 * WEEKS)
    for number, product in enumerate(read_scenarios(RANGE_SHEET)[0]):
        drift = random.normal(0, 0.012, len(days)).cumsum()
        on_offer = (days // 7 + number) % 5 == 0
        prices = np.round(product.list_price * np.where(on_offer, 0.8, 1), 2)
        usual = product.primary_observed_sales * WEEK[days % 7] * np.exp(drift - drift[0])
        traffic = random.gamma(40, 1 / 40, len(days))
        sold = random.poisson(usual * traffic * (prices / product.list_price) ** -1.7)
        for day, units, price in zip(days.tolist(), sold.tolist(), prices, strict=True):
            if units:
                yield FIRST_MONDAY + timedelta(day), product.name, units, f"{units * price:.2f}"


if __name__ == "__main__":
    plan_the_grocery()
    save_project(example_shop(), SHOP)
    with TILL_EXPORT.open("w", newline="", encoding="utf-8") as file:
        titles = "Date", "Item", "Quantity sold", "Takings"
        csv.writer(file, lineterminator="\n").writerows([titles, *sorted(till_rows())])
