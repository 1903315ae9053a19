"""The price that a product sells at now, promotions apart."""

import numpy as np

from perishgui.arrays import Array

_RECENT = 28
# A rise that has held this long is the new price. A cut must outlast a promotion.
_RISE_HOLDS, _CUT_HOLDS = 5, 21
_SAME = 0.004
_COMMON = 0.4
_FLOATING = 7


def regular_price(prices: Array) -> float:
    """The highest that was common lately, or the latest week's middle one if prices float."""
    recent = prices[-_RECENT:]
    alike = np.abs(np.log(recent / recent[:, None])) < _SAME
    held = int(np.cumprod(alike[-1, ::-1]).sum())
    shares = alike.mean(axis=1)
    common = recent[shares >= _COMMON]
    if held >= _CUT_HOLDS or (held >= _RISE_HOLDS and recent[-1] >= common.max(initial=0)):
        return _middle(recent[-held:])
    if len(common):
        return _middle(common[common > common.max() * (1 - _SAME)])
    return _middle(recent[-_FLOATING:])


def _middle(prices: Array) -> float:
    return float(np.sort(prices)[len(prices) // 2])
