"""The four steps of a planner's work, and the sentence that says which is next."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from perishgui.model.units import counted
from perishgui.ui.kit.widgets import button, row, tooltip
from perishgui.ui.state.document import Document

_Act = Callable[[], object]


class Steps(QWidget):
    def __init__(self, bring: _Act, sales: _Act, plan: _Act, orders: _Act) -> None:
        super().__init__()
        self.bring = button("&1  Range sheet…", bring)
        self.sales = button("&2  Sales…", sales)
        self.plan = button("&3  Plan all", plan)
        self.orders = button("&4  Today", orders)
        for step, meaning in (
            (self.bring, "Read your range sheet: a row for each product, with its price, cost, "
             "shelf life and sales. Bring it in again to refresh the figures."),
            (self.sales, "Read a till export or another sales history, if you have one. It gives "
             "each product's sales as they are now, and its busy days."),
            (self.plan, "Plan every product that has no up-to-date plan (Shift+F5)."),
            (self.orders, "Turn this morning's stock count into orders and markdowns."),
        ):  # fmt: skip
            step.setToolTip(tooltip(meaning))
        layout = row(self.bring, self.sales, self.plan, self.orders, margin=0)
        layout.setSpacing(3)
        self.setLayout(layout)


def next_step(document: Document) -> str:
    entries = document.project.entries
    if not entries:
        return "To start, bring in your range sheet (Ctrl+I)."
    if document.is_example:
        return "This is an example. For your own store, bring in your range sheet (Ctrl+I)."
    # Leaving out what plainly has its plan makes this quick in a large range.
    unsure = (e for e in entries if document.steady or not (e.plan and e.scenario.has_real_weeks))
    if waiting := sum(each.found is None for each in map(document.shown, unsure)):
        return f"Next, plan all (Shift+F5). {counted(waiting, 'product')} to go."
    if all(entry.scenario.awaits_sales for entry in entries):
        return "Next, bring in a till export, which gives each product's sales."
    if document.project.mornings or document.project.has_ledger:
        return ""
    if not any(entry.store_plan for entry in entries):
        return ""
    count = "bring in or type this morning's count on the Today page"
    if all("demand_cv" in entry.scenario.assumed for entry in entries):
        return f"Next, bring in a till export if you have one. Otherwise {count}."
    return f"Next, {count}."
