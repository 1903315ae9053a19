from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from perishgui import Scenario, TabuSettings
from perishgui.answers.store_answer import StoreAnswer
from perishgui.model.units import Units
from perishgui.planning.plan import ChosenRule
from perishgui.planning.planner import plan_store, plans

UNITS = Units()
FACTS = {"list_price": 2, "unit_cost": 1, "shelf_life": 3, "primary_observed_sales": 20}
SHOPPERS = {"secondary_scale": 30, "leakage": 0}


@cache
def answer(**given):
    return StoreAnswer(plan_store(Scenario.assuming(name="x", **FACTS | given)))


@pytest.mark.parametrize("lead_time", [0, 2])
def test_a_typical_week_adds_up_to_the_plans_flows(lead_time):
    found = answer(lead_time=lead_time, delivery_days="mon wed fri", **SHOPPERS)
    week, outcome = found.profiles(), found.outcome
    assert np.flatnonzero(week.delivered).tolist() == [0, 2, 4]
    assert week.moved.mean() == pytest.approx(outcome.transferred, rel=0.01)
    waste = week.primary.waste.mean() + week.secondary.waste.mean()
    assert waste == pytest.approx(outcome.waste, abs=0.05)
    for shelf, sales in (
        (week.primary, outcome.primary_sales),
        (week.secondary, outcome.secondary_sales),
    ):
        days = shelf.total.reshape(7, -1)
        assert (days[:, 0] - days[:, -1]).mean() == pytest.approx(sales, rel=0.02)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"unit_cost": 1.7, "shelf_life": 1}, "cost of an empty shelf"),
        ({"unit_cost": 1.95, "shelf_life": 1, "min_in_stock_percent": 80}, "loses money"),
        ({"primary_stock_effect": 0.1, "primary_observed_stock_range": (1, 2)}, "far outside"),
        ({"caveat": "Only a guess."}, "Only a guess."),
    ],
)
def test_notes_give_reasons_to_look_twice(given, words):
    assert words in " ".join(answer(**given).notes(UNITS))


def test_the_verdict_says_when_it_rests_on_assumed_shoppers():
    assert "as assumed" in answer().verdict(UNITS)
    known = answer(**SHOPPERS)
    assert "pays" in known.verdict(UNITS)
    assert "assumed" not in known.verdict(UNITS)
    inside_the_noise = StoreAnswer(replace(known.source, choice=ChosenRule.PRIMARY_ONLY))
    assert "adds nothing" in inside_the_noise.verdict(UNITS)


def test_todays_policy_is_priced_with_the_rules_that_it_breaks():
    found = answer(current_order_up_to=150, max_waste_percent=5)
    assert "breaks the waste cap. Switching gains" in found.against_today(UNITS)
    kept = StoreAnswer(replace(found.source, choice=ChosenRule.TODAY))
    assert "keep it" in kept.against_today(UNITS)
    assert kept.compared["Today's policy (recommended)"].profit == kept.profit


def test_the_opening_stock_in_tables_is_the_one_in_the_instruction():
    shown = answer(delivery_days="mon thu")
    assert f"opens with about {shown.opening_stock:.0f}." in shown.instruction(UNITS)


@pytest.mark.parametrize(
    ("gain", "broken", "title"),
    [(-1, (), "Two shops"), (0.01, (), "Two shops (no clear gain)"),
     (5, ("max_waste_percent",), "Two shops (breaks a rule)")],
)  # fmt: skip
def test_a_plan_that_earns_more_says_why_it_lost(gain, broken, title):
    plan = answer(discount_shop=False).source
    outcome = plan.best.outcome
    outcome = replace(outcome, profit=outcome.profit + gain)
    rival = replace(plan.best, outcome=outcome, broken=broken)
    assert list(StoreAnswer(replace(plan, two_shop=rival)).compared) == [
        title,
        "One shop (recommended)",
    ]


def test_a_delivery_that_is_mostly_skipped_gets_no_amount_in_the_instruction():
    plan = answer(lead_time=0).source
    days = (*plan.week.days[:6], plan.week.days[6]._replace(orders=0.3))
    seldom = StoreAnswer(replace(plan, week=plan.week._replace(days=days)))
    assert "mostly none" not in StoreAnswer(plan).instruction(UNITS)
    assert "for most days (mostly none for Sunday)" in seldom.instruction(UNITS)


@pytest.mark.parametrize(
    ("given", "least", "words"),
    [
        ({"min_in_stock_percent": 90, "delivery_days": "mon"}, 30, "does not keep from one"),
        ({"min_in_stock_percent": 99, "max_waste_percent": 1, "shelf_life": 2}, 30, "other rules"),
    ],
)
def test_in_a_range_a_target_out_of_reach_gives_the_nearest_plan(given, least, words):
    scenario = Scenario.assuming(name="x", **FACTS | given)
    (plan,) = plans([scenario], TabuSettings(iterations=4))
    assert (plan.scenario, plan.misses_target) == (scenario, True)
    assert plan.profit > 0
    assert plan.best.in_stock_percent > least
    assert plan.best.waste_percent <= given.get("max_waste_percent", 25)
    assert plan.decide(6, [0]).order > 0
    (note,) = (n for n in StoreAnswer(plan).notes(UNITS) if "nearest sensible" in n)
    assert words in note


def test_the_answer_leads_with_the_shoppers_served_and_prices_its_waste():
    found = answer()
    assert found.key_figures(UNITS).startswith(f"Serves {found.served_percent:.1f}% of shoppers")
    assert (
        f"Waste costs {UNITS.rate(found.outcome.waste * FACTS['unit_cost'])}:"
        in found.waste_note(UNITS)
    )


def test_the_week_of_a_one_day_product_shows_its_evening_round():
    found = answer(shelf_life=1, evening_percent=30, secondary_scale=15, leakage=0.2)
    week = found.profiles()
    assert week.secondary.total.max() > 1
    waste = week.primary.waste.mean() + week.secondary.waste.mean()
    assert waste == pytest.approx(found.outcome.waste, abs=0.05)
