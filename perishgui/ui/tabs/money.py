"""Where the money goes under each plan."""

from functools import partial

from PySide6.QtWidgets import QWidget

from perishgui.model.policy import Plan
from perishgui.model.result import Result
from perishgui.model.steady_state import current_plans
from perishgui.ui.plots.money import MoneyFigure
from perishgui.ui.tabs.tab import Tab


def _plans(result: Result) -> dict[str, Plan]:
    plans = {
        "Two shops": result.two_shop,
        "One shop": result.primary_only,
        "Today's policy": current_plans([result.scenario])[0],
    }
    return {
        f"{name} (recommended)" if plan is result.best else name: plan
        for name, plan in plans.items()
        if plan
    }


class MoneyTab(Tab):
    def build(self) -> QWidget:
        self.figure = MoneyFigure()
        return self.figure

    def begin(self) -> None:
        if result := self.result:
            present = partial(self.figure.present, units=self.document.units)
            self.compute(lambda _: _plans(result), present)
        else:
            self.ask_for_result()
