"""Tunes the policy for uncertainty, on request."""

from functools import partial

from PySide6.QtWidgets import QLayout, QWidget

from perishgui.analysis.advice import instruction
from perishgui.model.result import Step
from perishgui.store.simulation import Trial
from perishgui.store.simulator import Ordering
from perishgui.store.tuning import Tuned, tune
from perishgui.ui.kit.widgets import STRETCH, Choice, Text, button, column, panel, row
from perishgui.ui.plots.convergence import Convergence, ConvergenceFigure
from perishgui.ui.tabs.tab import Tab


class TuningTab(Tab):
    title = "Tune for uncertainty"
    works_unseen = True

    def build_controls(self) -> QLayout:
        self.ordering = Choice("Ordering rule", ((rule.value, rule.value) for rule in Ordering))
        self.ordering.activated.connect(self.refresh)
        self.start = button("Tune", self._tune)
        return row(*self.ordering.captioned(), self.start, STRETCH)

    def build(self) -> QWidget:
        self.verdict, self.policy = Text(bold=True), Text()
        self.figure = ConvergenceFigure("Tuning history")
        self._steps: list[Step] = []
        self.worker.partials_arrived.connect(self._show_steps)
        return panel(column(self.verdict, self.policy, self.figure, grow=self.figure))

    def subject(self) -> object:
        return self.document.current, self.ordering.currentData()

    def begin(self) -> None:
        self.start.setEnabled(self.result is not None)
        if self.result:
            self.explain(
                "Press Tune to search for the policy that earns most in simulated weeks, with the "
                "variability and the shoppers set under Real weeks. It takes a few seconds."
            )
        else:
            self.ask_for_result()

    def _tune(self) -> None:
        if self.document.settle() and (result := self.result):
            self._steps = []
            self.verdict.setText("Searching…")
            self.policy.say("")
            trial, ordering = Trial.for_project(self.document.project), self.ordering.currentData()
            self.compute(partial(tune, result, Ordering(ordering), trial), self._present)

    def _show_steps(self, steps: list[Step]) -> None:
        self._steps = self._steps + steps
        self.figure.present(Convergence("Simulated profit", self._steps), self.document.units)
        self.reveal()

    def _present(self, tuned: Tuned) -> None:
        units = self.document.units
        self.verdict.setText(tuned.verdict(units))
        advised = tuned.is_better or tuned.restores_waste_cap
        topping_up = tuned.ordering is Ordering.TOP_UP
        words = instruction(tuned.result.scenario, tuned.plan, units, topping_up)
        self.policy.say(f"The tuned policy: {words}" if advised else "Keep the recommendation.")
