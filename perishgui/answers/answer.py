"""The one shape of answer that every view and export reads, whichever model made it."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

from perishgui.answers.profiles import Profiles
from perishgui.model.policy import Outcome
from perishgui.model.scenario import Scenario
from perishgui.model.units import Units, quantity, share_text
from perishgui.planning.plan import StorePlan
from perishgui.search.step import Step
from perishgui.steady.result import Result

TWO_SHOPS, ONE_SHOP, TODAY = "Two shops", "One shop", "Today's policy"


@dataclass(frozen=True)
class Answer(ABC):
    """Amounts are means per period. A figure that the model does not have is None.

    Answers are equal when their sources are, and cost nothing to make.
    """

    source: Result | StorePlan

    @property
    def scenario(self) -> Scenario:
        return self.source.scenario

    @property
    def plan_name(self) -> str:
        return self.source.plan_name

    @property
    def outcome(self) -> Outcome[float]:
        return self.source.best.outcome

    @property
    def profit(self) -> float:
        return self.source.profit

    @property
    def waste_percent(self) -> float:
        return self.source.best.waste_percent

    @property
    def two_shops(self) -> bool:
        return self.discount_price is not None

    @property
    def history(self) -> tuple[Step, ...]:
        return self.source.history

    @property
    def two_shop(self) -> Outcome[float] | None:
        return plan.outcome if (plan := self.source.two_shop) else None

    @property
    def primary_only(self) -> Outcome[float] | None:
        return plan.outcome if (plan := self.source.primary_only) else None

    @property
    @abstractmethod
    def today(self) -> Outcome[float] | None:
        """Of today's policy, under the same model."""

    @property
    def compared(self) -> dict[str, Outcome[float]]:
        """The plans that were weighed, by a title that marks the recommended one."""
        plans = {TWO_SHOPS: self.two_shop, ONE_SHOP: self.primary_only, TODAY: self.today}
        return {
            name + (" (recommended)" if name == self._chosen else self._why_not(name)): outcome
            for name, outcome in plans.items()
            if outcome
        }

    def _why_not(self, title: str) -> str:
        """What follows the title of a plan that earns more and is still not the one."""
        return ""

    @property
    @abstractmethod
    def _chosen(self) -> str | None:
        """The recommended plan's title in `compared`."""

    @property
    @abstractmethod
    def is_empty(self) -> bool:
        """Whether the advice is not to stock it."""

    @property
    def in_stock_percent(self) -> float | None:
        return None

    @property
    def served_percent(self) -> float | None:
        return None

    @property
    @abstractmethod
    def opening_stock(self) -> float: ...

    @property
    @abstractmethod
    def transfer_age(self) -> int | None:
        """The age at which stock is marked down, if any is. Where it varies, the commonest."""

    @property
    @abstractmethod
    def discount_price(self) -> float | None: ...

    @property
    @abstractmethod
    def discount_shop_gain(self) -> float | None: ...

    @property
    @abstractmethod
    def why_no_history(self) -> str: ...

    def search_note(self, units: Units) -> str:
        """How the stated profit relates to the search's own, where the two differ."""
        return ""

    @abstractmethod
    def instruction(self, units: Units) -> str: ...

    def key_figures(self, units: Units) -> str:
        text = f"Profit {units.rate(self.profit)} · waste {self.waste_percent:.1f}%"
        if (served := self.served_percent) is None:
            return text
        text = f"Serves {share_text(served)}% of shoppers · p{text[1:]}"
        if self.scenario.min_in_stock_percent:
            text += f" · in stock {self.in_stock_percent:.0f}% of {units.period}s"
        return text

    def waste_note(self, units: Units) -> str:
        outcome = self.outcome
        if self.is_empty or quantity(outcome.waste) == "0":
            return "" if self.is_empty else "Next to nothing is thrown away."
        cost = outcome.waste_cost
        return (
            f"Waste {'costs' if cost >= 0 else 'brings in'} {units.rate(abs(cost))}: "
            f"{quantity(outcome.waste)} thrown away, which is {self.waste_percent:.1f}% of what "
            "is ordered."
        )

    @abstractmethod
    def verdict(self, units: Units) -> str:
        """Whether the discount shop is worth having."""

    @abstractmethod
    def against_today(self, units: Units) -> str: ...

    def caution(self, units: Units) -> str:
        """How staff could get the instruction wrong."""
        return ""

    def left_out(self) -> str:
        """Which of the scenario's inputs its model ignores."""
        return ""

    @abstractmethod
    def binding_note(self) -> str:
        """The store rules that hold the plan back."""

    @abstractmethod
    def notes(self, units: Units) -> list[str]:
        """Reasons to look twice before acting on it."""

    @abstractmethod
    def profiles(self) -> Profiles | None:
        """None if there is no stock to draw."""
