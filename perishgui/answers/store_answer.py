"""A store plan as an answer."""

from dataclasses import dataclass

from perishgui.answers.answer import ONE_SHOP, TODAY, TWO_SHOPS, Answer
from perishgui.answers.profiles import Profiles, week_profiles
from perishgui.model.fields import rule_names
from perishgui.model.policy import Outcome
from perishgui.model.units import Units, share_text
from perishgui.planning import constraints
from perishgui.planning.diagnosis import gap_in_deliveries
from perishgui.planning.plan import ChosenRule, StorePlan
from perishgui.steady.solve import MAX_HISTORIES
from perishgui.wording import steady
from perishgui.wording.store_plan import store_instruction

# With fewer shoppers served than this, a shopkeeper would wonder at the gaps.
LEAST_SERVED_PERCENT = 80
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
        if rival.broken:
            return " (breaks a rule)"
        return " (serves fewer)" if self.source.prefers_service_to(rival) else " (no clear gain)"

    @property
    def is_empty(self) -> bool:
        return self.source.choice is ChosenRule.NOTHING

    @property
    def in_stock_percent(self) -> float | None:
        return None if self.is_empty else self.source.best.in_stock_percent

    @property
    def served_percent(self) -> float | None:
        return self.source.served_percent

    @property
    def opening_stock(self) -> float:
        return self.source.best.opening_stock

    @property
    def transfer_age(self) -> int | None:
        if not (self.two_shops and self.source.week):
            return None
        before, after = self.source.week.stock[:, :, 1].sum(axis=0)
        # The evening round's markdowns, on the last day, are not in the morning's figures.
        moved = after - before
        return int(moved.argmax()) if moved.any() else self.scenario.shelf_life - 1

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
        if self.two_shops and one and self.source.prefers_service_to(one):
            return f"The discount shop lets it serve more shoppers than one shop{aside}."
        return f"Ordering for the discount shop adds nothing{aside}."

    def against_today(self, units: Units) -> str:
        if not (today := self.source.today):
            return "" if self.scenario.current_policy else steady.today_note(self.scenario, None)
        if self.source.choice is ChosenRule.TODAY:
            return "No rule that was tried earns clearly more than today's policy: keep it."
        broken = rule_names(list(today.broken))
        text = steady.switching(today.profit, broken, self.profit, units)
        if self.source.prefers_service_to(today) and today.served_percent is not None:
            text += f", and serves more than its {share_text(today.served_percent)}% of shoppers"
        return f"{text}."

    def binding_note(self) -> str:
        if self.is_empty:
            return ""
        allowed, means = constraints.allowances(self.scenario), self.source.best.means
        if self.source.misses_target:
            del allowed["min_in_stock_percent"]
        binding = [
            r for r, most in allowed.items() if constraints.share(r, means) >= _PRESSING * most
        ]
        return f"Held back by {rule_names(binding)}." if binding else ""

    def notes(self, units: Units) -> list[str]:
        scenario, means = self.scenario, self.source.best.means
        found = [scenario.caveat] if scenario.caveat else []
        target = scenario.min_in_stock_percent
        if self.is_empty:
            return found
        if self.source.misses_target:
            gap = gap_in_deliveries(scenario) if self.source.daily else ""
            within = " within the store's other rules" if self.binding_note() else ""
            found.append(
                f"No plan reaches the in-stock target of {target:g}%{within}. This is the nearest "
                f"sensible one, at {self.in_stock_percent:.0f}%. {gap}".rstrip()
            )
        if self.profit < 0 and target:
            found.append(
                f"It loses money, and is stocked only to meet the in-stock target of {target:g}%. "
                "Lower or clear the target to see whether it can pay."
            )
        elif self.profit < 0 and scenario.lost_sale_percent:
            found.append("It loses money, and is stocked only because an empty shelf costs more.")
        served = self.served_percent
        if served is not None and served < LEAST_SERVED_PERCENT and not target:
            found.append(
                f"{100 - served:.0f}% of its shoppers find none. For fewer gaps, raise the cost "
                "of an empty shelf under Store rules."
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
