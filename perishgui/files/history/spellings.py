"""One product that a history spells in two ways, as when two exports were joined."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from perishgui.arrays import Array
from perishgui.model.catalogue import label_key


def respelt(keys: Sequence[tuple[str, ...]], groups: Array, times: Array) -> dict[int, int]:
    """For groups that differ from another only in capitals or leading zeros, that other's code.

    Two that sold on the same date are different products. `groups` are in order.
    """
    alike = defaultdict(list)
    for code, key in enumerate(keys):
        alike[tuple(label_key(cell.rstrip(".")) for cell in key)].append(code)
    found: dict[int, int] = {}
    for codes in (codes for codes in alike.values() if len(codes) > 1):
        dates = [set(times[slice(*np.searchsorted(groups, [c, c + 1]))].tolist()) for c in codes]
        if sum(map(len, dates)) == len(set().union(*dates)):
            fullest = max(codes, key=lambda code: len("".join(keys[code])))
            found |= {code: fullest for code in codes if code != fullest}
    return found
