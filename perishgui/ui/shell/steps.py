"""The three steps of a planner's work, and the sentence that says which is next."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from perishgui.model.units import counted
from perishgui.ui.kit.widgets import button, row, tooltip
from perishgui.ui.state.document import Document

_Act = Callable[[], object]


class Steps(QWidget):
    def __init__(self, bring: _Act, plan: _Act, orders: _Act) -> None:
        super().__init__()
        self.bring = button("&1  Import range…", bring)
        self.plan = button("&2  Plan all", plan)
        self.orders = button("&3  Today's orders", orders)
        for step, meaning in (
            (self.bring, "Read your range sheet: a row for each product, with its price, cost, "
             "shelf life and sales. Import it again to refresh the figures."),
            (self.plan, "Solve every product that has no up-to-date plan (Shift+F5)."),
            (self.orders, "Turn this morning's stock count into orders and markdowns."),
        ):  # fmt: skip
            step.setToolTip(tooltip(meaning))
        self.setLayout(row(self.bring, self.plan, self.orders, margin=0))


def next_step(document: Document) -> str:
    entries = document.project.entries
    if not entries:
        return "Start with step 1: import your range sheet."
    if document.is_example:
        return "This is an example. For your own store, start with step 1: import your range sheet."
    shown = list(map(document.shown, entries))
    if waiting := sum(each.found is None for each in shown):
        return f"Next, step 2: plan all. {counted(waiting, 'scenario')} to go."
    if document.project.morning or not any(entry.store_plan for entry in entries):
        return ""
    return "Next, step 3: load or type this morning's count on the Orders tab."
