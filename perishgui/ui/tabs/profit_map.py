"""The profit map. Clicking it tries a policy."""

from functools import partial
from typing import NamedTuple

import numpy as np
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QWidget

from perishgui.analysis.models import Source, model_of
from perishgui.analysis.profit_map import Point, ProfitMap, Terrain
from perishgui.arrays import Array
from perishgui.model.units import quantity
from perishgui.progress import Progress
from perishgui.ui.kit.widgets import FAINT, STRETCH, Choice, Text, column, panel, row
from perishgui.ui.plots.inventory import InventoryFigure
from perishgui.ui.plots.profit_map import AgesFigure, MapFigure, MapView
from perishgui.ui.tabs.tab import Tab

# An arrow key crosses the map in at most about this many steps.
_NUDGES = 60
# In a lower tab, three small plots would overlap.
_LINES_FOR_INVENTORY = 24


class _Computed(NamedTuple):
    terrain: Terrain
    map: ProfitMap


def _first_map(source: Source, progress: Progress) -> _Computed:
    terrain = model_of(source).terrain(source, progress)
    return _map_at(terrain, terrain.best.policy.transfer_age, progress)


def _map_at(terrain: Terrain, age: int, progress: Progress) -> _Computed:
    return _Computed(terrain, terrain.map(age, progress))


class ProfitMapTab(Tab):
    def build(self) -> QWidget:
        self.map, self.ages = MapFigure(), AgesFigure()
        self.inventory = InventoryFigure("Inventory of the chosen point", compact=True)
        self.age, self.chosen = Choice("Transfer age"), Text()
        self.caption = Text(role=FAINT)
        self.age.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToContents)
        self.age.activated.connect(lambda: self._show_age(self.age.currentData()))
        self.ages.plots[0].clicked.connect(lambda x, _: self._show_age(round(x)))
        self.map.plots[0].clicked.connect(self.try_point)
        self.map.nudged.connect(self._nudge)

        choice = row(*self.age.captioned(), STRETCH)
        left = column(choice, self.map, self.chosen, self.caption, grow=self.map)
        right = column(self.ages, self.inventory)
        right.setStretch(0, 3)
        right.setStretch(1, 5)
        both = row(left, right)
        both.setStretch(0, 3)
        both.setStretch(1, 2)
        return panel(both)

    def begin(self) -> None:
        if answer := self.answer:
            self.compute(partial(_first_map, answer.source), self._present)
        else:
            self.ask_for_result()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self.built:
            self._fit_height()

    def _fit_height(self) -> None:
        roomy = self.height() >= _LINES_FOR_INVENTORY * self.fontMetrics().lineSpacing()
        self.inventory.setVisible(roomy)

    def try_point(self, stock: float, price: float) -> None:
        terrain, shown = self._computed
        self._choose(terrain.at(shown, stock, price), "Chosen")

    def _nudge(self, across: int, up: int) -> None:
        def stepped(axis: Array, cell: int, direction: int) -> float:
            stride = 2 if len(axis) > _NUDGES else 1
            return float(axis[np.clip(cell + direction * stride, 0, len(axis) - 1)])

        shown, policy = self._computed.map, self.point.policy
        i, j = shown.cell_at(policy.order_up_to, policy.discount_price or 0)
        self.try_point(stepped(shown.stock, i, across), stepped(shown.price, j, up))

    def _show_age(self, age: int) -> None:
        if age in (terrain := self._computed.terrain).mapped_ages:
            # The old map stays for the moment that the new one takes, and so does the focus.
            self.worker.start(partial(_map_at, terrain, age), self._present)

    def _present(self, computed: _Computed) -> None:
        self._computed = terrain, shown = computed
        units, life = self.document.units, len(terrain.ages)
        self.age.offer(
            (units.periods(age) if age < life else "one shop only", age)
            for age in terrain.mapped_ages
        )
        self.age.choose(shown.age)
        self.ages.present(terrain, units)
        self._fit_height()
        self.caption.setText(terrain.caption)
        self.caption.setVisible(bool(terrain.caption))
        if shown.age == terrain.best.policy.transfer_age:
            self._choose(terrain.best, terrain.best_name)
        elif point := terrain.ages[shown.age - 1]:
            self._choose(point, terrain.name_at(shown.age))
        else:
            self.try_point(float(shown.stock.mean()), float(shown.price.mean()))

    def _choose(self, point: Point, name: str) -> None:
        (terrain, shown), units, self.point = self._computed, self.document.units, point
        known = {terrain.best_name: terrain.best, "Today": terrain.today, name: point}
        marks = {label: each for label, each in known.items() if each}
        self.map.present(MapView(shown, marks, terrain.path), units)
        if profiles := point.answer.profiles():
            self.inventory.present(profiles, units)
        policy = point.policy
        price = f" at {units.money(policy.discount_price)}" if policy.discount_price else ""
        self.chosen.setText(
            f"{name}: stock {quantity(policy.order_up_to)}{price} earns "
            f"{units.rate(point.profit)}{point.remark}."
        )
