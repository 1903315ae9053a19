"""Sales histories simulated from known demand. Run it to rewrite the shipped example."""

import csv
from datetime import date, timedelta
from pathlib import Path

import numpy as np

from perishgui.demand.history import History

WEEK = np.array([0.85, 0.85, 0.9, 1.0, 1.2, 1.35, 0.85])
MONDAY = date(2025, 1, 6)


def simulated_history(
    seed, periods=1500, effect=0.3, elasticity=1.5, cv=0.3, price=3.0, sales=50, noise="gamma",
    level=1.0,
):  # fmt: skip
    """Stock follows the weekday and the level, and about one period in nine sells out."""
    random = np.random.default_rng(seed)
    week = level * WEEK[np.arange(periods) % 7]
    prices = np.round(price * random.choice([1, 1, 1, 0.9, 0.8, 0.7, 1.1], periods), 2)
    stock = np.round(1.45 * sales * week * random.lognormal(0, 0.45, periods)).clip(1)
    if noise == "gamma":
        traffic = random.gamma(cv**-2, cv**2, periods) if cv else 1
    else:
        spread = np.sqrt(np.log1p(cv**2))
        traffic = random.lognormal(-(spread**2) / 2, spread, periods)
    rate = sales / (1.4 * sales) ** effect * (prices / price) ** -elasticity * week * traffic
    left = np.maximum(stock ** (1 - effect) - rate * (1 - effect), 0) ** (1 / (1 - effect))
    return History(
        stock - left, prices, MONDAY.toordinal() + np.arange(periods, dtype=float), stock
    )


def drifting(seed, periods, step=0.02):
    """A level that wanders by this share a period, and is 1 on the last."""
    walk = np.cumsum(np.random.default_rng([seed, 1]).normal(0, step, periods))
    return np.exp(walk - walk[-1])


def till_history(seed, periods=364, sales=50, elasticity=1.5, cv=0.3, level=1.0, prices=None):
    """Whole units and no stock figures, with a promotion in one week of five."""
    random = np.random.default_rng(seed)
    if prices is None:
        weekly = random.choice([3.0] * 8 + [2.4, 2.1], periods // 7 + 1)
        prices = np.where(np.arange(periods) < periods - 28, weekly.repeat(7)[:periods], 3.0)
    mean = sales * level * WEEK[np.arange(periods) % 7] * (prices / 3) ** -elasticity
    units = random.poisson(mean * random.gamma(cv**-2, cv**2, periods)).astype(float)
    return History(units, prices, MONDAY.toordinal() + np.arange(periods, dtype=float))


def counted_history(seed, periods=1500, effect=0.3, elasticity=1.5, cv=0.3, sales=2):
    """A slow seller whose shoppers come one by one, as in the store's simulator."""
    random = np.random.default_rng(seed)
    week = WEEK[np.arange(periods) % 7]
    prices = np.round(3 * random.choice([1, 1, 1, 0.9, 0.8, 0.7, 1.1], periods), 2)
    stock = np.ceil(2.5 * sales * week * random.lognormal(0, 0.45, periods))
    traffic = week * (prices / 3) ** -elasticity * random.gamma(cv**-2, cv**2, periods)
    rate, power = sales / (2 * sales) ** effect * traffic, 1 - effect
    left = np.maximum(stock**power - rate * power, 0) ** (1 / power)
    shoppers = random.poisson(np.where(left > 0, stock - left, rate * power * stock**effect))
    days = MONDAY.toordinal() + np.arange(periods, dtype=float)
    return History(np.minimum(shoppers, stock), prices, days, stock)


def write_history(path, histories):
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["date", "product", "opening stock", "price", "units sold"])
        for name, history in histories.items():
            rows = zip(history.stock, history.price, history.units, strict=True)
            for offset, (stock, price, units) in enumerate(rows):
                day = MONDAY + timedelta(offset)
                writer.writerow([day, name, f"{stock:.0f}", f"{price:.2f}", f"{units:.0f}"])


if __name__ == "__main__":
    write_history(
        Path(__file__).parent.parent / "resources/examples/synthetic-history.csv",
        {
            "Strawberries (synthetic)": simulated_history(1, 182, 0.3, 1.5, 0.25, 3.5, 50),
            "Yoghurt (synthetic)": simulated_history(2, 182, 0.15, 0.9, 0.2, 1.2, 80),
        },
    )
