import numpy as np
import pytest
from scipy.integrate import solve_ivp

from perishgui.steady import shelf


def arrays(*values):
    return [np.array([value], dtype=float) for value in values]


@pytest.mark.parametrize("effect", [0, 0.17, 0.5, 0.9])
@pytest.mark.parametrize("opening", [0.5, 8, 300, 50_000])
def test_closed_forms_match_numerical_integration_even_when_the_shelf_sells_out(opening, effect):
    def empty(_, state):
        return state[0]

    empty.terminal = True
    path = solve_ivp(
        lambda _, state: [-7.5 * max(state[0], 0) ** effect, state[0]],
        (0, 1), [opening, 0], events=empty, rtol=1e-11, atol=1e-13,
    )  # fmt: skip
    closing, stock_time = path.y[:, -1]
    sold, held = shelf.sales_and_stock_time(*arrays(opening, 7.5, effect))
    assert sold[0] == pytest.approx(opening - closing, rel=1e-7)
    assert held[0] == pytest.approx(stock_time, rel=1e-7)


def test_tiny_sales_beside_a_huge_stock_do_not_cancel():
    sold, held = shelf.sales_and_stock_time(*arrays(1e12, 1e-9, 0.25))
    assert sold[0] == pytest.approx(1e-6, rel=1e-12, abs=0)
    assert held[0] == pytest.approx(1e12, rel=1e-12)


def test_steady_opening_is_the_papers_fixed_point():
    inflow, lots, rate, effect = arrays(40, 4, 3, 0.4)
    opening = shelf.steady_opening(inflow, lots, rate, effect)
    closing = opening - shelf.sales(opening, rate, effect)
    assert closing > 0
    assert opening == pytest.approx(inflow + (lots - 1) * closing / lots, rel=1e-12)
