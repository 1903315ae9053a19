"""The steps of docs/tutorial.md, for its test and for its pictures."""

import csv
from datetime import date

from perishgui.ui.pages.results import ResultsPage
from perishgui.ui.pages.today import TodayPage
from perishgui.ui.tabs.profit_map import ProfitMapTab
from tests.ui.bringing import unfold
from tests.ui.morning import set_the_clock
from tests.ui.planner import accept, click, wait_until


def follow_the_tutorial(planner, folder, look=lambda widget, name: None):
    """Returns the texts that the tutorial quotes. `look` is shown each view that it pictures."""
    window, steps, said = planner.window, planner.window.steps, []

    def take(step, *answers):
        planner.answering(lambda: click(step), *answers)
        wait_until(lambda: not window.solving.worker.busy)

    def read(product, label):
        planner.select(planner.names.index(product))
        said.append(label.text())

    def refresh_range(dialog):
        accept(dialog)
        said.append(dialog.cards[0].lines.text())

    def fit(dialog):
        unfold(dialog, "Fit and forecast")
        look(dialog, "fit")
        accept(dialog)

    planner.choose("Save the Tutorial's Files", folder, lambda box: box.accept())
    take(steps.bring, folder / "range.csv", accept)
    read("Peaches 4 pack", window.product.answer.headline)
    read("Dressed crab", window.product.answer.headline)
    take(steps.sales, folder / "till.csv", fit)

    results = planner.page(ResultsPage)
    results.tabs.setCurrentIndex(results.views.index(results.back_test))
    click(results.back_test.start)
    wait_until(results.export.isEnabled)
    said.append(results.back_test.sentence.text())
    look(window, "back-test")

    read("Raspberries 150 g", window.product.answer.figures)
    planner.type("min_in_stock_percent", "90")
    take(steps.plan)
    read("Raspberries 150 g", window.product.answer.figures)
    look(planner.tab(ProfitMapTab), "profit-map")

    take(steps.orders)
    today = planner.page(TodayPage)
    set_the_clock(planner, date(2026, 12, 21))
    take(today.bring, folder / "count.csv", accept)
    order, *_ = planner.page(TodayPage).header.tiles
    said.append(f"{order.caption.text()} {order.figure.text()}, {order.detail.text().strip()}")
    look(window, "today")
    take(today.confirm, folder, folder / "shop.perish")

    _make_next_weeks_sheet(folder / "range.csv")
    planner.press("Ctrl+3")
    take(steps.bring, folder / "range.csv", refresh_range)
    return said


def _make_next_weeks_sheet(path):
    rows = list(csv.reader(path.read_text("utf-8").splitlines()))
    rows[1][rows[0].index("Cost price")] = "1.35"
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
