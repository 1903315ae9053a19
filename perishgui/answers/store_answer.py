"""A store plan as an answer."""

from dataclasses import dataclass

from perishgui.answers.answer import ONE_SHOP, TODAY, TWO_SHOPS, Answer
from perishgui.answers.profiles import Profiles, week_profiles
from perishgui.model.fields import rule_names
from perishgui.model.policy import Outcome
from perishgui.model.units import Units
from perishgui.planning import constraints
from perishgui.planning.plan import ChosenRule, StorePlan
from perishgui.steady.solve import MAX_HISTORIES
from perishgui.wording import steady
from perishgui.wording.store_plan import store_instruction

# In stock less often than this, a shopkeeper would wonder at the gaps.
LEAST_IN_STOCK_PERCENT = 80
# A plan that uses this much of what a rule allows is held back by it.
_PRESSING = 0.8
_TITLES = {
    ChosenRule.TWO_SHOP: TWO_SHOPS,
    ChosenRule.PRIMARY_ONLY: ONE_SHOP,
    ChosenRule.TODAY: TODAY,
}


@dataclass(frozen=True)
class StoreAnswer(Answer):
    source: StorePlan

    @property
    def today(self) -> Outcome[float] | None:
        return evaluated.outcome if (evaluated := self.source.today) else None

    @property
    def _chosen(self) -> str | None:
        return _TITLES.get(self.source.choice)

    def _why_not(self, title: str) -> str:
        (rival,) = (getattr(self.source, choice) for choice in _TITLES if _TITLES[choice] == title)
        if not rival or rival.profit <= self.profit:
            return ""
        return " (breaks a rule)" if rival.broken else " (no clear gain)"

    @property
    def is_empty(self) -> bool:
        return self.source.choice is ChosenRule.NOTHING

    @property
    def in_stock_percent(self) -> float | None:
        return None if self.is_empty else self.source.best.in_stock_percent

    @property
    def opening_stock(self) -> float:
        return self.source.best.opening_stock

    @property
    def transfer_age(self) -> int | None:
        if not (self.two_shops and self.source.week):
            return None
        before, after = self.source.week.stock[:, :, 1].sum(axis=0)
        return int((after - before).argmax())

    @property
    def discount_price(self) -> float | None:
        return self.source.best.discount_price

    @property
    def discount_shop_gain(self) -> float | None:
        """Zero for a lead inside the noise."""
        one, two = self.source.primary_only, self.source.two_shop
        if self.is_empty or not (one and two) or one.broken:
            return None
        lead = self.profit - one.profit
        # The search has already tested the lead of the two-shop rule that it chose.
        noise = 0.0 if self.source.choice is ChosenRule.TWO_SHOP else one.error
        return lead if self.two_shops and lead > noise else 0.0

    @property
    def why_no_history(self) -> str:
        if self.is_empty:
            return "This product is not to be stocked, so there is no search to show."
        return (
            f"Batches of more than {MAX_HISTORIES} scenarios keep no steps. "
            "Solve this one alone to watch it converge."
        )

    def search_note(self, units: Units) -> str:
        error = units.money(self.source.best.error)
        return (
            "Each stage of the search tries plans on simulated weeks of its own, so the best may "
            f"step down between stages. The stated profit, {units.rate(self.profit)} ± {error}, "
            "comes from weeks that the search never saw."
        )

    def instruction(self, units: Units) -> str:
        return store_instruction(self.source, units)

    def verdict(self, units: Units) -> str:
        scenario, one, two = self.scenario, self.source.primary_only, self.source.two_shop
        if self.is_empty or not scenario.discount_shop:
            return ""
        if self.two_shops and one and one.broken:
            return steady.SECOND_SHOP_NEEDED
        if not two or (two.broken and not self.two_shops):
            return steady.no_second_shop(scenario, units)
        aside = ", if its shoppers are as assumed" if "secondary_scale" in scenario.assumed else ""
        if gain := self.discount_shop_gain:
            return f"The discount shop pays: {units.rate(gain)} more than one shop{aside}."
        return f"The discount shop adds nothing{aside}."

    def against_today(self, units: Units) -> str:
        if not (today := self.source.today):
            return "" if self.scenario.current_policy else steady.today_note(self.scenario, None)
        if self.source.choice is ChosenRule.TODAY:
            return "No rule that was tried earns clearly more than today's policy: keep it."
        broken = rule_names(list(today.broken))
        return steady.switching(today.profit, broken, self.profit, units) + "."

    def binding_note(self) -> str:
        if self.is_empty:
            return ""
        allowed, means = constraints.allowances(self.scenario), self.source.best.means
        binding = [
            r for r, most in allowed.items() if constraints.share(r, means) >= _PRESSING * most
        ]
        return f"Held back by {rule_names(binding)}." if binding else ""

    def notes(self, units: Units) -> list[str]:
        scenario, means = self.scenario, self.source.best.means
        found = [scenario.caveat] if scenario.caveat else []
        if self.is_empty:
            return found
        target = scenario.min_in_stock_percent
        if self.profit < 0 and target:
            found.append(
                f"It loses money, and is stocked only to meet the in-stock target of {target:g}%. "
                "Lower or clear the target to see whether it can pay."
            )
        in_stock = self.source.best.in_stock_percent
        if in_stock < LEAST_IN_STOCK_PERCENT and not target:
            found.append(
                f"The shelf is empty by closing on {100 - in_stock:.0f}% of "
                f"{units.period}s. For fewer gaps, at some cost, set an in-stock target under "
                "Store rules."
            )
        found += steady.price_notes(scenario, self.discount_price)
        # A shelf's stock bears on demand only through its stock effect.
        display = min(means.opening, scenario.primary_capacity or means.opening)
        reduced = means.discount_opening / (means.reduced or 1)
        found += steady.extrapolations(
            scenario,
            display if scenario.primary_stock_effect else None,
            reduced if scenario.secondary_stock_effect else None,
            self.discount_price,
        )
        return found

    def profiles(self) -> Profiles | None:
        week = self.source.week
        return week_profiles(week, self.scenario.lead_time, self.source.daily) if week else None
