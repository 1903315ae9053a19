"""A slow, plain simulator that shares no code with the product, to check the fast one."""

from scipy.special import pdtr, pdtrik


def poisson(uniform, mean):
    count = max(int(pdtrik(uniform, mean)) - 1, 0) if mean else 0
    while pdtr(count, mean) < uniform:
        count += 1
    return count


def take(lots, wanted, ages):
    for age in ages:
        taken = min(lots[age], wanted)
        lots[age] -= taken
        wanted -= taken


def demand(stock, rate, effect):
    if stock ** (1 - effect) <= rate * (1 - effect):
        return rate * (1 - effect) * stock**effect
    return stock - (stock ** (1 - effect) - rate * (1 - effect)) ** (1 / (1 - effect))


def sell(s, lots, display, rate, effect, uniforms):
    """Units sold and stock-time."""
    opening, ages, share = sum(lots), range(len(lots)), s.freshest_percent / 100
    if opening <= 0 or rate <= 0:
        return 0.0, opening
    mean = demand(display, rate, effect)
    wanted = [share * mean, (1 - share) * mean]
    if s.whole_units:
        wanted = list(map(poisson, uniforms, wanted))
    take(lots, wanted[0], ages)
    take(lots, wanted[1], reversed(ages))
    sold = opening - sum(lots)
    if s.whole_units:
        return sold, opening - sold / 2
    closing = max(display - sold, 0)
    shown = (display ** (2 - effect) - closing ** (2 - effect)) / (rate * (2 - effect))
    return sold, shown + opening - display - max(sold - display, 0) / 2


def run(s, decide, traffic, uniforms=None):
    """A record for each period. `decide` is called as `StorePlan.decide` is."""
    life, records = s.shelf_life, []
    primary, discount, on_order = [0.0] * life, [0.0] * life, [0.0] * s.lead_time
    list_rate = s.primary_scale / s.list_price**s.primary_elasticity
    for period, crowd in enumerate(traffic):
        weekday = period % 7
        primary[0] += on_order.pop(0) if on_order else 0
        order, move, price = decide(weekday, list(primary), list(discount), list(on_order))
        assert not order or (weekday + s.lead_time) % 7 in s.delivery_weekdays
        assert not move[0]
        if s.lead_time:
            on_order.append(order)
        else:
            primary[0] += order
        primary = [lot - moved for lot, moved in zip(primary, move, strict=True)]
        discount = [lot + moved for lot, moved in zip(discount, move, strict=True)]
        assert min(primary) > -1e-9
        assert sum(discount) <= (s.secondary_capacity or 1e300) + 1e-6

        factor = crowd * (s.weekday_factors or [1] * 7)[weekday]
        display, rate = min(sum(primary), s.primary_capacity or 1e300), factor * list_rate
        shoppers = uniforms[period] if s.whole_units else (None, None)
        rescued = also_held = 0.0
        if price is not None and factor and (reduced := sum(discount)) > 0:
            leak = min(0.95, s.leakage * max(0, 1 - price / s.list_price))
            effect = s.secondary_stock_effect
            drawn = leak * rate * max(display, 1) ** (s.primary_stock_effect - effect)
            its_rate = factor * s.secondary_scale / price**s.secondary_elasticity + drawn
            rate *= 1 - leak * min(1, reduced / demand(reduced, its_rate, effect))
            rescued, also_held = sell(s, discount, reduced, its_rate, effect, shoppers[1])
        else:
            also_held = sum(discount)
        sold, held = sell(s, primary, display, rate, s.primary_stock_effect, shoppers[0])

        waste = primary.pop() + discount.pop()
        primary, discount = [0.0, *primary], [0.0, *discount]
        profit = (
            s.list_price * sold
            + (price or 0) * rescued
            - s.unit_cost * order
            - s.order_cost * (order > 0)
            - s.holding_cost * (held + also_held)
            - s.transfer_cost * sum(move)
            - s.disposal_cost * waste
        )
        records.append(
            {"profit": profit, "order_quantity": order, "primary_sales": sold,
             "secondary_sales": rescued, "transferred": sum(move), "waste": waste}
        )  # fmt: skip
    return records


def fixed_policy(s, policy, standing_order=None):
    """The paper's policy with no lead time. With no `standing_order` the shelf is topped up."""

    def decide(weekday, stock, discount_stock, on_order):
        room, move = (s.secondary_capacity or 1e300) - sum(discount_stock), [0.0] * s.shelf_life
        for age in reversed(range(policy.transfer_age, s.shelf_life)):
            move[age] = max(min(stock[age], room), 0)
            room -= move[age]
        wanted = standing_order or policy.order_up_to - sum(stock[: policy.transfer_age])
        wanted = wanted if wanted > 1e-9 * policy.order_up_to else 0
        order = round(wanted / s.case_size) * s.case_size if s.case_size else wanted
        return order, move, policy.discount_price

    return decide
