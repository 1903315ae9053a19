"""The paper's steady state as an answer."""

from dataclasses import dataclass

from perishgui.answers.answer import ONE_SHOP, TWO_SHOPS, Answer
from perishgui.answers.profiles import Profiles, profiles
from perishgui.model.policy import Outcome
from perishgui.model.units import Units
from perishgui.steady.result import Method, Result
from perishgui.steady.solve import MAX_HISTORIES
from perishgui.steady.steady_state import current_plans
from perishgui.wording import steady


@dataclass(frozen=True)
class SteadyAnswer(Answer):
    source: Result

    @property
    def today(self) -> Outcome[float] | None:
        return plan.outcome if (plan := current_plans([self.scenario])[0]) else None

    @property
    def _chosen(self) -> str:
        return TWO_SHOPS if self.two_shops else ONE_SHOP

    @property
    def is_empty(self) -> bool:
        return self.source.best.is_empty

    @property
    def opening_stock(self) -> float:
        return self.source.policy.order_up_to

    @property
    def transfer_age(self) -> int | None:
        return self.source.policy.transfer_age if self.two_shops else None

    @property
    def discount_price(self) -> float | None:
        return self.source.policy.discount_price

    @property
    def discount_shop_gain(self) -> float | None:
        return self.source.discount_shop_gain

    @property
    def why_no_history(self) -> str:
        reason = f"This result came from the {self.source.method}, which takes no steps."
        if self.source.method is Method.TABU:
            reason = f"Batches of more than {MAX_HISTORIES} scenarios keep no steps."
        return f"{reason} Solve this scenario by tabu search to watch it converge."

    def instruction(self, units: Units) -> str:
        return steady.instruction(self.scenario, self.source.best, units)

    def verdict(self, units: Units) -> str:
        return steady.verdict(self.source, units)

    def against_today(self, units: Units) -> str:
        return steady.against_today(self.scenario, self.source, units)

    def caution(self, units: Units) -> str:
        return steady.ordering_caution(self.source.best, units)

    def left_out(self) -> str:
        if not self.scenario.has_real_weeks:
            return ""
        return "The steady state leaves out lead times, delivery days and changing demand."

    def binding_note(self) -> str:
        return steady.binding_note(self.source)

    def notes(self, units: Units) -> list[str]:
        return steady.notes(self.source, units)

    def profiles(self) -> Profiles | None:
        return None if self.is_empty else profiles(self.scenario, self.source.best)
