"""The profit map. Clicking it tries a policy."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from PySide6.QtWidgets import QWidget

from perishgui.analysis.profiles import profiles
from perishgui.analysis.profit_map import ProfitMap, best_by_age, profit_map
from perishgui.model.policy import Plan, Policy
from perishgui.model.result import Result
from perishgui.model.rules import broken_rules, rule_names
from perishgui.model.shelf import Array
from perishgui.model.steady_state import evaluate
from perishgui.model.units import quantity
from perishgui.progress import Progress
from perishgui.ui.kit.widgets import STRETCH, Choice, Text, column, panel, row
from perishgui.ui.plots.inventory import InventoryFigure
from perishgui.ui.plots.profit_map import AgesFigure, MapFigure, MapView
from perishgui.ui.tabs.tab import Tab


class _Computed(NamedTuple):
    result: Result
    ages: Sequence[Plan | None]
    map: ProfitMap


def _compute(
    result: Result, ages: Sequence[Plan | None], age: int, progress: Progress
) -> _Computed:
    ages = ages or best_by_age(result.scenario, progress)
    here = ages[age - 1]
    landmarks = result.policy, result.scenario.current_policy, here.policy if here else None
    return _Computed(result, ages, profit_map(result.scenario, age, list(filter(None, landmarks))))


class ProfitMapTab(Tab):
    def build(self) -> QWidget:
        self.map, self.ages = MapFigure(), AgesFigure()
        self.inventory = InventoryFigure("Inventory of the chosen point", compact=True)
        self.age, self.chosen = Choice("Transfer age"), Text()
        self.age.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToContents)
        self.age.activated.connect(lambda index: self._show_age(index + 1))
        self.ages.plots[0].clicked.connect(lambda x, _: self._show_age(round(x)))
        self.map.plots[0].clicked.connect(self.try_point)
        self.map.nudged.connect(self._nudge)

        choice = row(*self.age.captioned(), STRETCH)
        left = column(choice, self.map, self.chosen, grow=self.map)
        right = column(self.ages, self.inventory)
        right.setStretch(0, 3)
        right.setStretch(1, 5)
        both = row(left, right)
        both.setStretch(0, 3)
        both.setStretch(1, 2)
        return panel(both)

    def begin(self) -> None:
        if not (result := self.result):
            self.ask_for_result()
            return
        life = result.scenario.shelf_life
        names = [*(self.document.units.periods(age) for age in range(1, life)), "one shop only"]
        self.age.offer((name, None) for name in names)
        self.compute(partial(_compute, result, (), result.policy.transfer_age), self._present)

    def try_point(self, stock: float, price: float) -> None:
        life = self._computed.result.scenario.shelf_life
        self._choose(Policy.at(stock, self._computed.map.age, price, life), "Chosen")

    def _nudge(self, across: int, up: int) -> None:
        def stepped(axis: Array, value: float, direction: int) -> float:
            return float(np.clip(value + direction * (axis[2] - axis[0]), axis[0], axis[-1]))

        shown, policy = self._computed.map, self._policy
        price = stepped(shown.price, policy.discount_price or 0, up)
        self.try_point(stepped(shown.stock, policy.order_up_to, across), price)

    def _show_age(self, age: int) -> None:
        result, ages, _ = self._computed
        if 1 <= age <= len(ages):
            # The old map stays for the moment that the new one takes, and so does the focus.
            self.worker.start(partial(_compute, result, ages, age), self._present)

    def _present(self, computed: _Computed) -> None:
        self._computed = result, ages, shown = computed
        self.age.setCurrentIndex(shown.age - 1)
        self.ages.present(ages, self.document.units)
        if shown.age == result.policy.transfer_age:
            self._choose(result.policy, "Optimum")
        elif plan := ages[shown.age - 1]:
            self._choose(plan.policy, "Best at this age")
        else:
            self.try_point(float(shown.stock.mean()), float(shown.price.mean()))

    def _choose(self, policy: Policy, name: str) -> None:
        (result, _, shown), units = self._computed, self.document.units
        scenario, self._policy = result.scenario, policy
        known = {"Optimum": result.policy, "Today": scenario.current_policy, name: policy}
        marks = {label: each for label, each in known.items() if each}
        path = [step for step in result.history if step.discount_price]
        self.map.present(MapView(shown, marks, path), units)

        plan = evaluate(scenario, policy)
        self.inventory.present(profiles(scenario, plan), units)
        price = f" at {units.money(policy.discount_price)}" if policy.discount_price else ""
        text = (
            f"{name}: stock {quantity(policy.order_up_to)}{price} earns {units.rate(plan.profit)}"
        )
        broken = broken_rules(scenario, plan)
        self.chosen.setText(f"{text}, and breaks {rule_names(broken)}." if broken else f"{text}.")
