"""Which columns hold the units, price and cost: by title, checked against the numbers."""

from itertools import permutations

import numpy as np

from perishgui.files.tables.history.layout import Role
from perishgui.files.tables.history.sample import Sample
from perishgui.files.tables.history.titles import Hint, rank, words
from perishgui.model.shelf import Array

_MOST_UNTITLED = 8
_STOCKS = {Role.STOCK, Role.CLOSING_STOCK}
_COSTS = {Role.COST, Role.TOTAL_COST}
_DISCOUNT_SHOP = {Role.DISCOUNT_UNITS, Role.DISCOUNT_PRICE}


class Figures:
    """Completes `columns`, and leaves in `rivals` what the numbers could not settle."""

    def __init__(self, sample: Sample, columns: dict[Role, int], labels: list[int]) -> None:
        self._sample, self._labels, self._named = sample, labels, set(columns)
        self._series = sample.series(labels)
        self.columns = dict(columns)
        self.rivals: dict[Role, list[str]] = {}
        self._discount_shop()
        self._multiplying_columns()
        self._units()
        if not self._named & {Role.PRICE, Role.REVENUE} or Role.UNITS not in self.columns:
            self._price()
        self._cost()
        self._stock()

    def _free(self, *meanings: Role | Hint | None) -> list[int]:
        taken = {*self.columns.values(), *self._labels}
        titled = (column for column in self._sample.titled(*meanings) if column not in taken)
        return [column for column in titled if self._sample.is_numeric(column)]

    def _ranked(self, role: Role, *others: Hint | Role) -> list[int]:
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
        best = [at for at in best if _varies(numbers(at), self._series)] or best
        if any(not _agree(numbers(at), numbers(best[0])) for at in best[1:]):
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
        units = self._ranked(Role.UNITS, Hint.AMOUNT)
        prices = self._ranked(Role.PRICE, Role.DISCOUNT_PRICE) + untitled
        sums = self._ranked(Role.REVENUE, Hint.AMOUNT, Role.PRICE) + untitled
        numbers = {at: np.abs(self._sample.numbers(at)) for at in {*units, *prices, *sums}}
        whole = [at for at in untitled if _whole_share(numbers[at]) == 1]
        for count in units or whole:
            for price, total in permutations(dict.fromkeys(prices + sums), 2):
                if price not in prices or total not in sums or count in (price, total):
                    continue
                told_apart = bool(units) or price not in whole or price not in untitled
                several = (numbers[count] != 1) & (numbers[count] > 0) & (numbers[price] > 0)
                product = numbers[count] * numbers[price]
                if told_apart and _agree(product[several], numbers[total][several]):
                    self.columns[Role.UNITS] = count
                    if Role.REVENUE not in self._named:
                        self.columns[Role.PRICE] = price
                    self._named.add(Role.PRICE)
                    return

    def _units(self) -> None:
        if Role.UNITS in self.columns:
            return
        counts, amounts = self._ranked(Role.UNITS), self._free(Hint.AMOUNT)
        numbers = self._sample.numbers
        whole = [at for at in amounts if _whole_share(numbers(at)) > 0.9]
        if counts and not (self._rank(Role.UNITS, counts[0]) == 3 and whole):
            self._take_or_ask(Role.UNITS, counts)
        elif amounts:
            amount = (whole or amounts)[0]
            prices = self._ranked(Role.PRICE)
            if prices and self._is_money(numbers(amount), numbers(prices[0])):
                self._take(Role.REVENUE, [amount])
                self._take(Role.PRICE, prices)
            elif (
                whole
                or prices
                or self._free(Role.PERCENT_OFF, Role.REVENUE)
                or "kg" in words(self._sample.titles[amount])
            ):
                self._take(Role.UNITS, [amount])
            else:
                self.rivals[Role.UNITS] = [self._sample.titles[amount]]

    def _is_money(self, amount: Array, price: Array) -> bool:
        """Divided by a price that is seldom 1, money comes out as whole units."""
        telling = (amount != 0) & (price > 0) & (price != 1)
        units = amount[telling] / price[telling]
        by_chance = np.isin(price[telling], (0.5, 0.25, 0.2, 0.1))
        return (~by_chance).sum() >= 10 and _whole_share(units[~by_chance]) > 0.95

    def _price(self) -> None:
        prices = self._ranked(Role.PRICE) or self._free(Role.DISCOUNT_PRICE)
        if Role.UNITS not in self.columns:
            self._take(Role.PRICE, prices)
            self._take(Role.REVENUE, self._ranked(Role.REVENUE))
            return
        units = self._values(Role.UNITS)
        sums = [at for at in self._ranked(Role.REVENUE, Hint.AMOUNT) if self._grows_with(at, units)]
        if self.columns.keys() >= _DISCOUNT_SHOP and prices:
            sums = []
        sums += [at for at in prices if self._grows_with(at, units, clearly=True)]
        prices = [at for at in prices if at not in sums]
        if sums:
            paid = _ratio(np.abs(self._sample.numbers(sums[0])), units)
            # A steady ratio is tax. Any other is what came off the price.
            shares = {at: _ratio(paid, self._sample.numbers(at)) for at in prices}
            taxed = [at for at in prices if _spread(shares[at], self._series) < 0.004]
            self._take(*((Role.PRICE, taxed) if taxed else (Role.REVENUE, sums)))
        elif prices:
            self._take_or_ask(Role.PRICE, prices)
        for column in [] if sums or self.rivals else self._ranked(Role.PERCENT_OFF):
            self._discount(column)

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
            if is_rate and _spread(price, self._series) < _spread(
                price / (1 - share), self._series
            ):
                self._take(Role.PERCENT_OFF, [column])

    def _grows_with(self, column: int, units: Array, clearly: bool = False) -> bool:
        """Whether the column is a sum over the units, and not a figure for each."""
        values = np.abs(self._sample.numbers(column))
        each, whole = (_spread(v, self._series) for v in (_ratio(values, units), values))
        if clearly:
            known = (values > 0) & (units > 0)
            # A few prices times many quantities make many different sums.
            kinds, sums = (len(set(v[known].round(2))) for v in (_ratio(values, units), values))
            divides = 3 * kinds < sums and _whole_share(100 * _ratio(values, units)) > 0.95
            return bool(known.sum() >= 10 and (divides or each < 0.6 * whole - 0.01))
        return each <= 1.5 * whole or self._sample.meanings[column] is Role.REVENUE

    def _cost(self) -> None:
        if self._named & _COSTS:
            return
        candidates = self._free(Role.COST) + self._free(Role.TOTAL_COST)
        if Role.UNITS not in self.columns or not candidates:
            self._take(Role.COST, self._free(Role.COST))
            return
        units, column = self._values(Role.UNITS), candidates[0]
        titled_so = self._sample.meanings[column] is Role.TOTAL_COST
        is_total = self._grows_with(column, units, clearly=not titled_so)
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


def runs_like_closing_stock(stock: Array, units: Array) -> bool:
    """Between deliveries, closing stock falls by its own row's sales and opening by the last's.

    With daily deliveries the sign is instead that sales often exceed the stock.
    """
    fall = -np.diff(stock)
    own, last = (
        int((np.isclose(fall, sold) & (sold > 0)).sum()) for sold in (units[1:], units[:-1])
    )
    return own > max(2 * last, len(fall) / 5, 4) or (units > stock).sum() > max(len(units) / 5, 4)


def _ratio(above: Array, below: Array) -> Array:
    return above / np.where(below > 0, below, np.nan)


def _agree(first: Array, second: Array) -> bool:
    """To within rounding, in nearly every row."""
    known = np.isfinite(first + second)
    close = np.abs(first - second)[known] <= 0.011 + 0.002 * np.abs(second[known])
    return bool(len(close) and close.mean() >= 0.97)


def _whole_share(values: Array) -> float:
    known = values[np.isfinite(values) & (values != 0)]
    return float(np.mean(np.abs(known - known.round()) < 0.004)) if len(known) else 0.0


def _spread(values: Array, series: Array) -> float:
    """The mean distance of the logarithms from their own series' mean."""
    known = values > 0
    if not known.any():
        return 0.0
    logs, codes = np.log(values[known]), series[known]
    means = np.bincount(codes, logs) / np.maximum(np.bincount(codes), 1)
    return float(np.abs(logs - means[codes]).mean())


def _varies(values: Array, series: Array) -> bool:
    return _spread(np.abs(values), series) > 1e-9
