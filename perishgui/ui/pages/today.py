"""The morning's work: what needs a look, the orders, the markdowns and what to count."""

from PySide6.QtWidgets import QWidget

from perishgui.ui.pages.page import Page
from perishgui.ui.tabs.orders import OrdersTab


class TodayPage(Page):
    title = "Today"

    def build(self) -> QWidget:
        self.orders = OrdersTab(self.document, self.solving)
        return self.orders

    def start_counting(self) -> None:
        self.orders.start_counting()
