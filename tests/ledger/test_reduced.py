"""Which sales are taken for reduced ones, and why."""

import numpy as np
import pytest

from perishgui.ledger.book import Mark
from perishgui.ledger.reduced import Reason, split_sales

START = 739_900
USUAL = [[(10, 2.0)]] * 8
STICKERED = [[(10, 2.0), (3, 1.4)]]


def reasons(days, promoted=(), stickers=(), steps=()):
    """A day is a list of units, price and perhaps a mark. Returns the days' reasons likewise."""
    rows = [(START + at, *row, 0)[:4] for at, day in enumerate(days) for row in day]
    shares = np.zeros(len(days))
    for at, share in promoted:
        shares[at] = share
    confirmed = [(START + at, units, START + last, 0, off, 0) for at, last, units, off in stickers]
    split = split_sales(
        np.array(rows, float).T, range(START, START + len(days)), shares,
        np.array(confirmed, float).reshape(-1, 6).T, steps,
    )  # fmt: skip
    found = iter(split.reason.tolist())
    return [[Reason(next(found)) for _ in day] for day in days]


def test_a_price_well_under_the_days_usual_one_is_reduced_however_much_sold_at_it():
    found = reasons([*USUAL, [(1, 2.0), (30, 1.0), (-1, 1.0), (2, 1.85)]])
    assert found[-1] == [Reason.USUAL_PRICE, Reason.LOW_PRICE, Reason.LOW_PRICE, Reason.USUAL_PRICE]


def test_a_mark_overrules_the_price_and_the_stickers():
    day = [(5, 2.0), (1, 2.0, Mark.REDUCED), (3, 1.0, Mark.NOT_REDUCED)]
    found = reasons([*USUAL, day], stickers=[(8, 8, 3, 50)])
    assert found[-1] == [Reason.USUAL_PRICE, Reason.MARKED_REDUCED, Reason.MARKED_NOT_REDUCED]


def test_a_confirmed_sticker_is_known_however_mild_until_its_stock_expires():
    found = reasons([*USUAL, *[[(5, 2.0), (3, 1.8)]] * 3], stickers=[(8, 9, 6, 10)])
    assert [day[1] for day in found[8:]] == [Reason.STICKER, Reason.STICKER, Reason.USUAL_PRICE]


def test_a_glut_that_sold_only_with_its_confirmed_stickers_is_no_offer():
    days = [*USUAL, *[[(20, 1.4)]] * 4, *USUAL]
    assert reasons(days, stickers=[(8, 11, 90, 30)])[8:12] == [[Reason.STICKER]] * 4
    assert reasons(days, stickers=[(8, 8, 2, 30)])[8:12] == [[Reason.OFFER]] * 4


@pytest.mark.parametrize("at", [0, 5, 9])
def test_a_day_on_which_only_stickered_units_sold_is_reduced(at):
    days = [*USUAL, *STICKERED]
    days.insert(at, [(4, 1.4)])
    assert reasons(days)[at] == [Reason.LOW_PRICE]


def test_one_price_a_day_is_never_reduced_unless_it_is_one_of_the_stores_stickers():
    days = [*USUAL, [(25, 1.0)], *USUAL]
    assert reasons(days)[8] == [Reason.OFFER]
    assert reasons(days, steps=(30, 50))[8] == [Reason.LOW_PRICE]


def test_a_promotion_is_not_reduced_but_a_sticker_just_under_it_is():
    days = [*STICKERED, *USUAL, [(20, 1.5), (2, 1.4)], [(2, 1.4)], [(4, 2.0), (9, 1.5)]]
    assert reasons(days, promoted=[(9, 0.25), (10, 0.25), (11, 0.25)])[9:] == [
        [Reason.PROMOTION, Reason.LOW_PRICE],
        [Reason.LOW_PRICE],
        [Reason.USUAL_PRICE, Reason.PROMOTION],
    ]


def test_a_lasting_cut_is_the_new_list_price_and_stickers_come_off_that():
    days = [*STICKERED, *USUAL, [(4, 2.0), (6, 1.4)], *[[(9, 1.4)]] * 25, [(2, 0.98)]]
    found = reasons(days)
    assert max(max(day) for day in found[1:-1]) < Reason.MARKED_REDUCED
    assert found[-2:] == [[Reason.USUAL_PRICE], [Reason.LOW_PRICE]]


def test_a_rise_or_one_line_keyed_too_high_makes_nothing_reduced():
    days = [*USUAL, [(1, 20.0), (9, 2.0)], *USUAL, *[[(8, 2.9)]] * 5]
    assert {reason for day in reasons(days) for reason in day} == {Reason.USUAL_PRICE}
