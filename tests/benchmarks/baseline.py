"""The comparison: SciPy's differential evolution on a plain scalar statement of the model."""

from scipy.optimize import brentq, differential_evolution


def shelf(opening, rate, effect):
    closing = max(0.0, opening ** (1 - effect) - rate * (1 - effect)) ** (1 / (1 - effect))
    return closing, (opening ** (2 - effect) - closing ** (2 - effect)) / (rate * (2 - effect))


def scalar_profit(s, stock, age, price):
    rate = s.primary_scale / s.list_price**s.primary_elasticity
    closing, stock_time = shelf(stock, rate, s.primary_stock_effect)
    waste = moved = closing / age
    profit = s.list_price * (stock - closing) - s.unit_cost * (stock - closing + moved)
    life = s.shelf_life - age
    if life and moved > 0:
        rate, effect = s.secondary_scale / price**s.secondary_elasticity, s.secondary_stock_effect

        def gap(opening):
            return opening - moved - (life - 1) / life * shelf(opening, rate, effect)[0]

        opening = moved if gap(moved) >= 0 else brentq(gap, moved, life * moved * (1 + 1e-9))
        closing, second_time = shelf(opening, rate, effect)
        waste, stock_time = closing / life, stock_time + second_time
        profit += price * (opening - closing)
    return profit - s.holding_cost * stock_time - s.disposal_cost * waste - s.order_cost


def evolve(s, seed=0, **options):
    """The best profit that differential evolution finds, with the stock on a log scale."""
    power = 1 - s.primary_stock_effect
    sell_out = (s.primary_scale / s.list_price**s.primary_elasticity * power) ** (1 / power)
    found = differential_evolution(
        lambda x: -scalar_profit(s, sell_out * 10 ** float(x[0]), round(x[1]), float(x[2])),
        [(-0.3, 4), (0.6, s.shelf_life + 0.4), s.price_bounds],
        integrality=[False, True, False],
        seed=seed,
        **options,
    )
    return -found.fun
