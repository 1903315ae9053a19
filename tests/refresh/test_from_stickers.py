"""Learning the discount shop, in a store whose true response is known."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from perishgui.ledger.book import Kind, Mark
from perishgui.refresh.from_ledger import learnt
from perishgui.refresh.from_stickers import has_learnt_response, store_responses
from perishgui.refresh.reduced_sales import corrected
from perishgui.simulation.parameters import Store, stickers
from tests.shop import recorded
from tests.stickered import LOGS, SHEETS, stickered_store, true_demand

CROWDS = {"Fish": 0.3, "Cakes": 3}


def simulated(scenario):
    """The reduced demand at each sticker, and the part of it that is drawn from the full price."""
    store = Store.of(scenario, stickers(scenario))
    return store.discount_rates + store.leaked_shares * store.rate, store.leaked_shares * store.rate


def over_truth(project, crowds):
    ratios = [
        simulated(s)[0]
        / true_demand(int(s.name.split()[1]), crowds[s.category], np.array([30, 50]))
        for s in project.scenarios
    ]
    return np.exp(np.log(ratios).mean(axis=0))


@cache
def taught():
    return learnt(stickered_store(CROWDS))


@pytest.mark.parametrize(
    ("kinds", "inputs"),
    [
        (LOGS, {}),
        (LOGS + SHEETS, {}),
        (SHEETS, {}),
        (LOGS, {"evening_percent": 30}),
        (LOGS + SHEETS, {"evening_percent": 30}),
        (LOGS, {"whole_units": False}),
    ],
    ids=["waste", "both", "stickers", "evening", "evening sheets", "weighed"],
)
def test_the_simulator_gets_the_true_demand_though_half_the_days_sell_out(kinds, inputs):
    project = learnt(stickered_store(CROWDS, kinds, **inputs))
    assert all(map(has_learnt_response, project.entries))
    assert over_truth(project, CROWDS) == pytest.approx([1, 1], abs=0.13)


def test_an_evening_sticker_had_only_its_part_of_the_day():
    project = learnt(stickered_store(CROWDS, shelf_life=1, evening_percent=30))
    # Few sell in an evening, so the error is wide. Taken for a whole day's, they would give 0.3.
    assert over_truth(project, CROWDS)[1] == pytest.approx(1, abs=0.3)


def test_one_product_can_teach_itself():
    project = learnt(stickered_store({"Cakes": 3}, levels=[12]))
    assert over_truth(project, CROWDS) == pytest.approx([1, 1], abs=0.15)


def test_categories_are_ranked_by_their_bargain_hunters_and_lend_them_to_a_new_product():
    project = stickered_store({"Fish": 0.3, "Pies": 1.5, "Cakes": 4})
    new = project.entries[-4]
    full_price = [row for row in new.book.columns(Kind.SALES).T if row[2] == 2]
    book = new.book.recorded(Kind.SALES, full_price)
    found = store_responses(project := project.with_books({new.key: book}), project.entries)
    fish, pies, cakes = (found[entry.key] for entry in project.entries[::4])
    assert fish.category_crowd < pies.category_crowd < cakes.category_crowd
    assert cakes.is_sure
    assert cakes.demand(3, 50) == pytest.approx(true_demand(3, 4, 50), rel=0.3)


def test_the_simulator_reproduces_the_estimate_and_replaces_no_more_than_it_may():
    project = taught()
    # As it was when it learnt: what is learnt then changes how reduced sales count in the level.
    guessing = [
        replace(e, scenario=replace(e.scenario, assumed=(*e.scenario.assumed, "secondary_scale")))
        for e in project.entries
    ]
    found, shares = store_responses(project, guessing), []
    for entry in project.entries:
        level, response = entry.scenario.list_price_rate, found[entry.key]
        demand, drawn = simulated(entry.scenario)
        assert demand == pytest.approx([response.demand(level, off) for off in (30, 50)], rel=0.01)
        own = response.share * level / (response.share * level + response.crowd)
        shares.append(drawn[0] / demand[0])
        assert shares[-1] == pytest.approx(min(own, 0.5), abs=0.01)
    assert min(shares) < 0.45


def test_no_market_is_invented_at_a_sticker_milder_than_any_that_was_tried():
    for s in learnt(stickered_store({"Fish": 0.3}, min_discount_price=0.5)).scenarios:
        demand, drawn = simulated(s)
        assert stickers(s)[0] == pytest.approx(0.95 * s.list_price)
        assert drawn[0] / demand[0] > 0.4


@pytest.mark.parametrize(("kinds", "days"), [((), 200), (LOGS, 6)], ids=["till alone", "few days"])
def test_without_enough_evidence_the_assumption_stays(kinds, days):
    project = learnt(stickered_store({"Fish": 0.3}, kinds, days))
    assert all("secondary_scale" in s.assumed and s.leakage == 0.5 for s in project.scenarios)


def test_what_the_planner_typed_stays():
    typed = learnt(stickered_store({"Cakes": 3}, secondary_scale=1.5))
    assert {(s.secondary_scale, s.leakage) for s in typed.scenarios} == {(1.5, 0.5)}
    typed = learnt(stickered_store({"Cakes": 3}, leakage=0.2))
    assert {s.leakage for s in typed.scenarios} == {0.2}
    assert over_truth(typed, CROWDS) == pytest.approx([1, 1], abs=0.15)


def test_a_later_week_replaces_what_was_learnt_but_not_what_was_typed_over_it():
    first, *others = taught().entries
    edited = first.edited(first.scenario.changed(secondary_observed_sales=0.1))
    project = replace(taught(), entries=(edited, *others))
    for offset in range(200, 214):
        for at in (0, 1):
            project = recorded(project, Kind.SALES, (offset, 5, 2), (offset, 9, 1.4), at=at)
            project = recorded(project, Kind.WASTE, (offset, 1), at=at)
    typed, relearnt = learnt(project).scenarios[:2]
    assert typed.secondary_observed_sales == 0.1
    assert relearnt.secondary_observed_sales > others[0].scenario.secondary_observed_sales


def test_the_assumption_returns_when_the_planner_says_that_none_were_reduced():
    for s in learnt(corrected(taught(), Mark.NOT_REDUCED).project).scenarios:
        assert {"secondary_scale", "leakage", "secondary_elasticity"} <= set(s.assumed)
        assert (s.leakage, s.secondary_observed_sales) == (0.5, None)
