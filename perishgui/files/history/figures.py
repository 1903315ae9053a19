"""Which columns hold the units, price and cost: by title, checked against the numbers."""

from itertools import permutations

import numpy as np

from perishgui.arrays import Array
from perishgui.files.columns.meanings import Meaning
from perishgui.files.columns.vocabulary import rank, says_what_is_summed
from perishgui.files.columns.words import words
from perishgui.files.history.layout import Role
from perishgui.files.history.measures import (
    agree,
    has_few_prices,
    is_a_sum_over,
    is_discounted,
    ratio,
    runs_like_closing_stock,
    spread,
    whole_share,
)
from perishgui.files.history.sample import Sample

_MOST_UNTITLED = 8
_STOCKS = {Role.STOCK, Role.CLOSING_STOCK}
_OFFERS = (Role.OFFER_PRICE, Role.DISCOUNT_PRICE)
_COSTS = {Role.COST, Role.TOTAL_COST}
_DISCOUNT_SHOP = {Role.DISCOUNT_UNITS, Role.DISCOUNT_PRICE}


class Figures:
    """Completes `columns`, and leaves in `rivals` what the numbers could not settle."""

    def __init__(self, sample: Sample, columns: dict[Role, int], labels: list[int]) -> None:
        self._sample, self._labels, self._named = sample, labels, set(columns)
        self._series = sample.series(labels)
        self.columns = dict(columns)
        self.rivals: dict[Role, list[str]] = {}
        self._proven_price: int | None = None
        self._discount_shop()
        self._multiplying_columns()
        self._units()
        if not self._named & {Role.PRICE, Role.REVENUE} or Role.UNITS not in self.columns:
            self._price()
        self._cost()
        self._stock()

    def _free(self, *meanings: Meaning | None) -> list[int]:
        taken = {*self.columns.values(), *self._labels}
        titled = (column for column in self._sample.titled(*meanings) if column not in taken)
        return [column for column in titled if self._sample.is_numeric(column)]

    def _ranked(self, role: Role, *others: Meaning) -> list[int]:
        if role in self.columns:
            return [self.columns[role]]
        return sorted(self._free(role), key=lambda at: self._rank(role, at)) + self._free(*others)

    def _rank(self, role: Role, column: int) -> int:
        """Beside a discount shop, the primary shop's figures are the regular ones."""
        title = self._sample.titles[column]
        if self.columns.keys() >= _DISCOUNT_SHOP and rank(Role.PRICE, title) == 2:
            return -1
        return rank(role, title)

    def _values(self, role: Role) -> Array:
        return np.abs(self._sample.numbers(self.columns[role]))

    def _take(self, role: Role, candidates: list[int]) -> None:
        if candidates:
            self.columns.setdefault(role, candidates[0])

    def _take_or_ask(self, role: Role, candidates: list[int]) -> None:
        numbers = self._sample.numbers
        best = [at for at in candidates if self._rank(role, at) == self._rank(role, candidates[0])]
        best = [at for at in best if spread(np.abs(numbers(at)), self._series) > 1e-9] or best
        if any(not agree(numbers(at), numbers(best[0])) for at in best[1:]):
            self.rivals[role] = [self._sample.titles[at] for at in best]
        else:
            self._take(role, best)

    def _discount_shop(self) -> None:
        if all(self._ranked(role) for role in _DISCOUNT_SHOP):
            for role in sorted(_DISCOUNT_SHOP):
                self._take(role, self._ranked(role))

    def _multiplying_columns(self) -> None:
        """Units × price = revenue picks all three, even where titles say nothing."""
        if self.columns.keys() >= _DISCOUNT_SHOP:
            return
        untitled = self._free(None)[:_MOST_UNTITLED]
        units = self._ranked(Role.UNITS, Meaning.AMOUNT)
        prices = self._ranked(Role.PRICE, *_OFFERS) + untitled
        sums = self._ranked(Role.REVENUE, Meaning.AMOUNT, Role.PRICE) + untitled
        numbers = {at: np.abs(self._sample.numbers(at)) for at in {*units, *prices, *sums}}
        whole = [at for at in untitled if whole_share(numbers[at]) == 1]
        for count in units or whole:
            for price, total in permutations(dict.fromkeys(prices + sums), 2):
                if price not in prices or total not in sums or count in (price, total):
                    continue
                told_apart = bool(units) or price not in whole or price not in untitled
                several = (numbers[count] != 1) & (numbers[count] > 0) & (numbers[price] > 0)
                product = numbers[count] * numbers[price]
                if told_apart and agree(product[several], numbers[total][several]):
                    self.columns[Role.UNITS] = count
                    self._proven_price = price
                    return

    def _units(self) -> None:
        if Role.UNITS in self.columns:
            return
        counts, amounts = self._ranked(Role.UNITS), self._free(Meaning.AMOUNT)
        numbers = self._sample.numbers
        whole = [at for at in amounts if whole_share(numbers(at)) > 0.9]
        if counts and not (self._rank(Role.UNITS, counts[0]) == 3 and whole):
            self._take_or_ask(Role.UNITS, counts)
        elif amounts:
            amount = min(whole or amounts, key=lambda at: self._doubt_as_units(at, amounts))
            prices = self._ranked(Role.PRICE)
            if prices and self._is_money(numbers(amount), numbers(prices[0])):
                self._take(Role.REVENUE, [amount])
                self._take(Role.PRICE, prices)
            elif (
                (whole and self._looks_counted(amount))
                or prices
                or self._free(Role.PERCENT_OFF, Role.REVENUE)
                or "kg" in words(self._sample.titles[amount])
            ):
                self._take(Role.UNITS, [amount])
            else:
                self.rivals[Role.UNITS] = [self._sample.titles[amount]]

    def _doubt_as_units(self, column: int, amounts: list[int]) -> tuple[bool, int]:
        """Of two amounts, money is the one that is a multiple of the other."""
        numbers = self._sample.numbers
        is_multiple = any(
            has_few_prices(numbers(column), numbers(at))
            and np.nansum(numbers(column)) > np.nansum(numbers(at))
            for at in amounts
        )
        return is_multiple, self._rank(Role.UNITS, column)

    def _looks_counted(self, column: int) -> bool:
        """Money can be whole too. Under a bare “Total”, only small numbers pass for units."""
        values = np.abs(self._sample.numbers(column))
        is_large = np.nanmedian(values) >= 100
        if says_what_is_summed(self._sample.titles[column]):
            return not is_large or whole_share(values / 10) < 0.9
        return not is_large and not self._sample.unknown_figures(
            [*self.columns.values(), *self._labels]
        )

    def _is_money(self, amount: Array, price: Array) -> bool:
        """Divided by a price that is seldom 1, money comes out as whole units."""
        telling = (amount != 0) & (price > 0) & (price != 1)
        units = amount[telling] / price[telling]
        by_chance = np.isin(price[telling], (0.5, 0.25, 0.2, 0.1))
        return (~by_chance).sum() >= 10 and whole_share(units[~by_chance]) > 0.95

    def _price(self) -> None:
        prices = self._ranked(Role.PRICE) or self._free(*_OFFERS)
        if Role.UNITS not in self.columns:
            self._take(Role.PRICE, prices)
            self._take(Role.REVENUE, self._ranked(Role.REVENUE))
            return
        units, numbers = self._values(Role.UNITS), self._sample.numbers
        sums = [] if self.columns.keys() >= _DISCOUNT_SHOP and prices else self._sums(units)
        if self._proven_price is not None:
            prices, sums = [self._proven_price], [at for at in sums if at != self._proven_price]
        else:
            sums += [at for at in prices if is_a_sum_over(numbers(at), units, self._series)]
            prices = [at for at in prices if at not in sums]
        for total in sums:
            shares = {at: ratio(ratio(np.abs(numbers(total)), units), numbers(at)) for at in prices}
            # A steady share is tax. Any other is what came off the price.
            self._take(
                Role.PRICE, [at for at in prices if spread(shares[at], self._series) < 0.004]
            )
            if Role.PRICE in self.columns:
                return
            if not prices or any(map(is_discounted, shares.values())):
                self._take(Role.REVENUE, [total])
                return
        if prices:
            self._take_or_ask(Role.PRICE, prices)
        if self._proven_price is None and not self.rivals:
            self._take(Role.OFFER_PRICE, self._free(*_OFFERS) if prices else [])
            for column in self._ranked(Role.PERCENT_OFF) * (Role.OFFER_PRICE not in self.columns):
                self._discount(column)

    def _sums(self, units: Array) -> list[int]:
        """Columns that could be each row's revenue, the likeliest first."""
        found = []
        for at in self._free(Role.REVENUE, Meaning.AMOUNT):
            values = np.abs(self._sample.numbers(at))
            steady = spread(ratio(values, units), self._series) <= 1.5 * spread(
                values, self._series
            )
            given = np.isfinite(values[units > 0]).sum() >= 0.8 * (units > 0).sum()
            if given and (steady or self._sample.meanings[at] is Role.REVENUE):
                found.append(at)
        unknown = (at for at in self._free(None) if at in self._sample.unknown_sums)
        found += [at for at in unknown if has_few_prices(np.abs(self._sample.numbers(at)), units)]
        titles, meanings = self._sample.titles, self._sample.meanings
        return sorted(
            found, key=lambda at: (rank(Role.REVENUE, titles[at]), meanings[at] is not Role.REVENUE)
        )

    def _discount(self, column: int) -> None:
        off = np.nan_to_num(self._sample.numbers(column))
        title = words(self._sample.titles[column])
        is_multiplier = off.max() < 1.5 and np.median(off) > 0.55 and "%" not in title
        if Role.PRICE not in self.columns:
            self._take(Role.PRICE, [column] if is_multiplier else [])
        elif not is_multiplier and off.any() and off.max() < 100 and off.min() >= 0:
            price = self._values(Role.PRICE)
            share = off / 100 if off.max() > 1 else off
            is_rate = any(sign in title for sign in ("%", "pct", "percent")) or off.max() >= 5
            is_rate |= "%" in "".join(self._sample.texts(column))
            # A price that already has the discount taken off is steadier with it put back.
            if is_rate and spread(price, self._series) < spread(price / (1 - share), self._series):
                self._take(Role.PERCENT_OFF, [column])

    def _cost(self) -> None:
        if self._named & _COSTS:
            return
        candidates = self._free(Role.COST) + self._free(Role.TOTAL_COST)
        if Role.UNITS not in self.columns or not candidates:
            self._take(Role.COST, self._free(Role.COST))
            return
        units, costs = self._values(Role.UNITS), np.abs(self._sample.numbers(candidates[0]))
        is_total = is_a_sum_over(costs, units, self._series)
        if self._sample.meanings[candidates[0]] is Role.TOTAL_COST:
            is_total = spread(ratio(costs, units), self._series) <= 1.5 * spread(
                costs, self._series
            )
        self._take(Role.TOTAL_COST if is_total else Role.COST, candidates)

    def _stock(self) -> None:
        flags = [at for at in self._sample.titled(Role.SOLD_OUT) if at not in self.columns.values()]
        self._take(Role.SOLD_OUT, flags)
        if self._named & _STOCKS:
            return
        if not (stocks := self._free(Role.STOCK)):
            self._take(Role.CLOSING_STOCK, self._free(Role.CLOSING_STOCK))
            return
        order = np.argsort(self._series, kind="stable")
        closing = Role.UNITS in self.columns and runs_like_closing_stock(
            self._sample.numbers(stocks[0])[order], self._values(Role.UNITS)[order]
        )
        self._take(Role.CLOSING_STOCK if closing else Role.STOCK, stocks)
