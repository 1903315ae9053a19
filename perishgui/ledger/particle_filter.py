"""Carries stock by age from day to day, by a particle filter.

Each particle is one story of what the records leave open: which dates shoppers took, whether an
order came, and whether units vanished. Every story is made to agree with each record, and loses
weight by how far it had to be corrected. In most of them nothing goes wrong, so that the median is
the stock that a shopkeeper would work out, until the records speak against it.
"""

import math
from typing import NamedTuple

from perishgui.arrays import Array
from perishgui.ledger.daily import Counted, DailySales, DailyStock, Delivery
from perishgui.simulation.kernel.compiled import entry_point, step

_FULL, _REDUCED = 0, 1
# Which of a particle's random numbers for a day decides what.
_DELIVERY, _SHORT_DATE, _PICKING, _LOSS, _TRADE = range(5)
DRAWS = 5
# Chances that an order does not come, comes short-dated, or was placed without being confirmed.
_FAILS, _SHORT_DATED, _UNCONFIRMED = 0.05, 0.08, 0.35
# Every fourth story loses this share of its sales again, unrecorded.
_LOSING_EVERY, _LOSS_SHARE = 4, 0.03
# A Kalman filter follows the level behind a sold-out day's demand. These are its relative variance
# at the start, what each day adds to that, and what a sold-out day tells against another.
_FIRST_DOUBT, _DRIFT, _SOLD_OUT_WORTH = 0.15, 0.002, 0.3
_LEAST_GAIN = 0.05
# How far a story's stock may be off, in days of sales.
_BOOK_ERROR = 0.07
# Keeps a day of very low sales possible with a full shelf, as the normal law alone would not.
_ODD_DAYS = 0.012
_STICKERED_SOLD = 0.8
_DUST = 1e-4


class Habits(NamedTuple):
    """`level` is a day's demand at an exposure of 1, as far as it is known beforehand.

    `replaced` is the share of reduced sales that would have been made at the full price.
    """

    life: int
    whole_units: bool
    # Whether an order arrives at once, and so after the morning's count.
    no_lead_time: bool
    case: float
    oldest_share: float
    level: float
    variability: float
    replaced: float


class Particles(NamedTuple):
    """`stock` is by particle, shelf and age. `lot_sizes` is the most that each age can hold."""

    stock: Array
    weights: Array
    lot_sizes: Array
    # Uniform numbers by day, particle and use.
    draws: Array
    spare: Array
    # By day: whether the records say enough about the stock to tell that it ran out.
    is_tracked: Array


class Trace(NamedTuple):
    """By day, as means over the particles.

    `demand` is NaN on a day that says nothing about it. `unexplained` are units that were sold
    though no record brought them.
    """

    opening: Array
    waste: Array
    sold_out: Array
    demand: Array
    unexplained: Array
    stickered: Array


@step
def _total(lots: Array) -> float:
    total = 0.0
    for lot in lots:
        total += lot
    return total


@step
def _take(lots: Array, amount: float, oldest_first: bool) -> float:
    """Returns what was not there."""
    life = len(lots)
    for rank in range(life):
        if amount <= 0:
            break
        age = life - 1 - rank if oldest_first else rank
        taken = min(lots[age], amount)
        lots[age] -= taken
        amount -= taken
    return amount


@step
def _rounded(habits: Habits, amount: float, draw: float) -> float:
    """Up or down at random, so that the mean stays."""
    return float(math.floor(amount + draw)) if habits.whole_units else amount


@step
def _spread(habits: Habits, mean: float, doubt: float) -> float:
    """`doubt` is the level's own variance, relative to its square."""
    relative = habits.variability**2 + doubt
    return math.sqrt(habits.whole_units * mean + relative * mean * mean) + _DUST


@step
def _centred(draw: float) -> float:
    """A uniform number with a mean of 0 and a variance of 1."""
    return 3.46 * (draw - 0.5)


@step
def _deliver(
    habits: Habits, records: DailyStock, day: int, shelf: Array, draws: Array, usual: float
) -> None:
    lots, how = records.delivered[day], records.delivery[day]
    if how == Delivery.ORDERED and draws[_DELIVERY] < _FAILS:
        return
    fresh = lots[0]
    if how == Delivery.UNKNOWN and draws[_DELIVERY] < _UNCONFIRMED:
        fresh = max(_rounded(habits, usual, 0.5), habits.case)
    is_short = how != Delivery.DATED and draws[_SHORT_DATE] < _SHORT_DATED and habits.life > 2
    shelf[1 if is_short else 0] += fresh
    for age in range(1, habits.life):
        shelf[age] += lots[age]


@step
def _fit_to_count(habits: Habits, count: Array, counted: int, stock: Array, mix: Array) -> float:
    """Units without a date get the story's own ages, or else `mix`. Returns the likelihood."""
    life, full, reduced = habits.life, _total(stock[_FULL]), _total(stock[_REDUCED])
    total = _total(count[_FULL]) + _total(count[_REDUCED])
    likelihood = _agreement(full + reduced - total, total)
    for shelf in range(2):
        lots, own = stock[shelf], full if shelf == _FULL else reduced
        undated = count[shelf, life]
        if counted == Counted.TOTAL and reduced > 0:
            set_aside = min(reduced, count[_FULL, life])
            undated = set_aside if shelf == _REDUCED else undated - set_aside
        # Rounding the running sum keeps the total.
        running = placed = 0.0
        for age in range(life):
            running += undated * (lots[age] / own if own > _DUST else mix[shelf, age])
            reached = _rounded(habits, running, 0.5) if age < life - 1 else undated
            lots[age] = count[shelf, age] + max(min(reached, undated) - placed, 0.0)
            placed = max(min(reached, undated), placed)
    return likelihood


@step
def _agreement(miss: float, size: float) -> float:
    """A heavy-tailed likelihood, since records are sometimes simply wrong."""
    scaled = miss / (0.6 + 0.05 * size)
    return 1 / (1 + scaled * scaled)


@step
def _sell(habits: Habits, stock: Array, full: float, reduced: float, draws: Array) -> float:
    """Returns the units that were sold but not there."""
    missing = _take(stock[_FULL], _take(stock[_REDUCED], reduced, True), True)
    share = habits.oldest_share
    noise = math.sqrt(share * (1 - share) * (habits.whole_units * full + 0.15 * full * full))
    oldest = min(max(share * full + noise * _centred(draws[_PICKING]), 0.0), full)
    oldest = min(_rounded(habits, oldest, 0.5), full)
    short = _take(stock[_FULL], oldest, True) + _take(stock[_FULL], full - oldest, False)
    return missing + _take(stock[_REDUCED], short, True)


@step
def _close(stock: Array, lot_sizes: Array, recorded: float, is_all: bool) -> tuple[float, float]:
    """Throws away and ages. Returns the waste, and the likelihood of its record."""
    last = stock.shape[1] - 1
    waste, likelihood = stock[_FULL, last] + stock[_REDUCED, last], 1.0
    stock[_FULL, last] = stock[_REDUCED, last] = 0.0
    if recorded > waste:
        _take(stock[_FULL], _take(stock[_REDUCED], recorded - waste, True), True)
    elif recorded < waste and is_all:
        # Older units were sold than the story had it, so fresher ones remain.
        spared = waste - recorded
        for age in range(last):
            room = max(lot_sizes[age] - stock[_FULL, age] - stock[_REDUCED, age], 0.0)
            stock[_FULL, age] += min(room, spared)
            spared -= min(room, spared)
    if recorded > waste or (recorded < waste and is_all):
        waste, likelihood = recorded, _agreement(recorded - waste, recorded + waste)
    for age in range(last, 0, -1):
        stock[_FULL, age], stock[_REDUCED, age] = stock[_FULL, age - 1], stock[_REDUCED, age - 1]
    stock[_FULL, 0] = stock[_REDUCED, 0] = 0.0
    return waste, likelihood


@step
def _censoring(mean: float, spread: float, sold: float, whole_units: bool) -> tuple[float, float]:
    """The mean demand if it sold out, and how much likelier that makes these sales."""
    bound = min(max((sold - 0.5 * whole_units - mean) / spread, -4.0), 6.0)
    hazard = math.exp(-0.5 * bound * bound) / (1.2533 * math.erfc(bound / math.sqrt(2)))
    demand = max(mean + spread * hazard, sold + 0.3 * spread * (bound > 0)) if sold > 0 else mean
    return demand, max(min(spread, 3.0) / (hazard + _ODD_DAYS), 1.0)


@step
def _chance_empty(left: float, missing: float, opening: float, mean: float) -> float:
    """That the shelf ran empty, in a story that ends with so many units left or missing.

    A busy product's stock is never known to the unit.
    """
    if left + missing <= _DUST * (1 + opening):
        return 1.0
    return 0.5 * math.exp(-(left + missing) / (_BOOK_ERROR * mean + 0.5 * (missing > 0) + _DUST))


@step
def _reweigh(particles: Particles) -> None:
    """Systematic resampling, once a few stories carry most of the weight."""
    weights, count = particles.weights, len(particles.weights)
    total, squares = _total(weights), 0.0
    for index in range(count):
        weights[index] /= total
        squares += weights[index] ** 2
    if squares * count < 2:
        return
    stock, spare = particles.stock, particles.spare
    source, reached = 0, weights[0]
    for index in range(count):
        while reached < (index + 0.5) / count and source < count - 1:
            source += 1
            reached += weights[source]
        for shelf in range(2):
            for age in range(stock.shape[2]):
                spare[index, shelf, age] = stock[source, shelf, age]
    for index in range(count):
        weights[index] = 1 / count
        for shelf in range(2):
            for age in range(stock.shape[2]):
                stock[index, shelf, age] = spare[index, shelf, age]


@step
def _open(
    habits: Habits, records: DailyStock, particles: Particles, mix: Array, day: int, usual: float
) -> None:
    """The delivery, the count and the stickers."""
    counted, is_last = records.counted[day], day == len(records.counted) - 1
    counts_first = habits.no_lead_time and not is_last
    for index in range(len(particles.weights)):
        stock, draws = particles.stock[index], particles.draws[day, index]
        if not counts_first:
            _deliver(habits, records, day, stock[_FULL], draws, usual)
        if counted:
            particles.weights[index] *= _fit_to_count(
                habits, records.counts[day], counted, stock, mix
            )
        if counts_first:
            _deliver(habits, records, day, stock[_FULL], draws, usual)
        for age in range(habits.life):
            stickered = max(stock[_FULL, age] - records.keep[day, age], 0.0)
            stock[_FULL, age] -= stickered
            stock[_REDUCED, age] += stickered
    sizes, count = particles.lot_sizes, records.counts[day]
    for age in range(habits.life - 1, -1, -1):
        sizes[age] = (sizes[age - 1] if age else 0.0) + records.delivered[day, age]
        if counted and not (counts_first and age == 0):
            dated = count[_FULL, age] + count[_REDUCED, age]
            sizes[age] = dated + count[_FULL, habits.life] + count[_REDUCED, habits.life]


@step
def _trade(
    habits: Habits, sales: DailySales, records: DailyStock, particles: Particles, trace: Trace,
    day: int, mean: float, spread: float,
) -> float:  # fmt: skip
    """Sells and closes. Returns the demand, which is NaN if the sales are not known."""
    full, reduced = sales.full_price[day], sales.reduced[day]
    is_known, seen = not math.isnan(full), full + habits.replaced * reduced
    censored, odds = _censoring(mean, spread, seen, habits.whole_units) if is_known else (0.0, 1.0)
    total = 0.0
    for index in range(len(particles.weights)):
        stock, draws = particles.stock[index], particles.draws[day, index]
        stickered, weight = _total(stock[_REDUCED]), particles.weights[index]
        opening = _total(stock[_FULL]) + stickered
        if not is_known:
            wanted = max(mean + spread * _centred(draws[_TRADE]), 0.0) * (mean > 0)
            full = min(_rounded(habits, wanted, 0.5), opening - stickered)
            reduced = _rounded(habits, _STICKERED_SOLD * stickered, 0.5) * (mean > 0)
        missing = _sell(habits, stock, full, reduced, draws)
        empty = _chance_empty(_total(stock[_FULL]), missing, opening, mean)
        not_empty = 1 - empty
        if missing > _DUST:
            not_empty *= 0.3 * _agreement(missing, full)
            if habits.case and (records.delivery[day] == Delivery.UNKNOWN or empty < 0.05):
                # A delivery that nobody recorded came in whole cases.
                stock[_FULL, 0] += -missing % habits.case
        elif index % _LOSING_EVERY == 0:
            _take(stock[_FULL], _rounded(habits, _LOSS_SHARE * full, draws[_LOSS]), False)
        waste, likelihood = _close(
            stock, particles.lot_sizes, records.waste[day], records.waste_is_all
        )
        evidence = not_empty + empty * odds
        weight *= likelihood * evidence
        particles.weights[index] = weight
        total += weight
        trace.opening[day] += weight * (opening + missing)
        trace.stickered[day] += weight * stickered
        trace.waste[day] += weight * waste
        trace.sold_out[day] += weight * empty * odds / evidence
        trace.unexplained[day] += weight * missing
    for column in (trace.opening, trace.stickered, trace.waste, trace.sold_out, trace.unexplained):
        column[day] /= total
    if not particles.is_tracked[day] or mean <= 0:
        trace.sold_out[day] = 0.0
    if sales.sold_out[day]:
        trace.sold_out[day] = 1.0
    return float(seen + trace.sold_out[day] * (censored - seen))


@entry_point
def run_filter(
    habits: Habits, sales: DailySales, records: DailyStock, exposure: Array, mix: Array,
    particles: Particles, trace: Trace,
) -> None:  # fmt: skip
    """Leaves the particles as on the last morning. `exposure` is demand at a level of 1."""
    level, doubt, last = habits.level, _FIRST_DOUBT, len(exposure) - 1
    for day in range(last + 1):
        _open(habits, records, particles, mix, day, level)
        trace.demand[day] = math.nan
        if day < last:
            mean = level * exposure[day]
            spread = _spread(habits, mean, doubt)
            demand = _trade(habits, sales, records, particles, trace, day, mean, spread)
            if exposure[day] > 0 and not math.isnan(demand):
                trace.demand[day] = demand
                gain = doubt * (mean / spread) ** 2 if mean > _DUST else 1.0
                level += max(gain, _LEAST_GAIN) * (demand / exposure[day] - level)
                doubt *= 1 - gain * (1 - (1 - _SOLD_OUT_WORTH) * trace.sold_out[day])
            doubt = min(doubt + _DRIFT, _FIRST_DOUBT)
        _reweigh(particles)
