"""What both shelves sell in a day, or in the part of it before or after the evening round."""

import math
from typing import NamedTuple

from perishgui.simulation.kernel.compiled import step
from perishgui.simulation.kernel.shelves import Shelves, demand, shoppers, stock_time
from perishgui.simulation.parameters import Store
from perishgui.simulation.records import RandomNumbers


class Trade(NamedTuple):
    """For each shelf its sales, and how many of its shoppers took the oldest."""

    sold: float
    oldest: float
    rescued: float
    rescued_oldest: float
    lost: float
    stock_time: float


@step
def _wanted(
    store: Store, mean: float, numbers: RandomNumbers, run: int, draw: int, shop: int
) -> tuple[float, float]:
    """The shoppers, and those of them who take the oldest."""
    if not store.whole_units:
        return mean, store.oldest_share * mean
    uniform, normal = numbers.uniform[run, draw, shop], numbers.normal[run, draw, shop]
    freshest = shoppers((1 - store.oldest_share) * mean, uniform[0], normal[0])
    oldest = shoppers(store.oldest_share * mean, uniform[1], normal[1])
    return freshest + oldest, oldest


@step
def _held(
    store: Store, stock: float, display: float, sold: float, rate: float, effect: float
) -> float:
    if store.whole_units:
        return stock - sold / 2
    back_room = stock - display - max(sold - display, 0.0) / 2
    return stock_time(display, sold, rate, effect) + back_room


@step
def trade(
    store: Store, shelves: Shelves, numbers: RandomNumbers, run: int, draw: int, traffic: float,
    sticker: int, substitutes: bool,
) -> Trade:  # fmt: skip
    """With `substitutes`, a shopper who finds nothing at the list price takes a reduced unit.

    That needs some leakage: without any, the discount shop is out of these shoppers' sight.
    """
    stock, reduced = shelves.primary[0], shelves.discount[0]
    display, rate = min(stock, store.capacity), traffic * store.rate
    leaked = discount_rate = hunters = rescued_oldest = 0.0
    if reduced > 0:
        leaked, gap = store.leaked_shares[sticker], store.effect - store.discount_effect
        drawn = leaked * rate * (math.pow(max(display, 1.0), gap) if leaked and gap else 1.0)
        discount_rate = traffic * store.discount_rates[sticker] + drawn
        mean = demand(reduced, discount_rate, store.discount_effect)
        rate *= 1 - leaked * (reduced / mean if mean > reduced else 1.0)
        hunters, rescued_oldest = _wanted(store, mean, numbers, run, draw, 1)
    wanted, oldest = _wanted(store, demand(display, rate, store.effect), numbers, run, draw, 0)
    sold, rescued = min(wanted, stock), min(hunters, reduced)
    switched = min(wanted - sold, reduced - rescued) if substitutes and leaked else 0.0
    rescued += switched
    if not store.whole_units:
        oldest, rescued_oldest = store.oldest_share * sold, store.oldest_share * rescued
    held = _held(store, stock, display, sold, rate, store.effect)
    if reduced > 0:
        held += _held(store, reduced, reduced, rescued, discount_rate, store.discount_effect)
    return Trade(sold, oldest, rescued, rescued_oldest, wanted - sold - switched, held)
