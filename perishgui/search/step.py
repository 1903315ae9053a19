"""What a search records of its progress."""

from typing import NamedTuple


class Step(NamedTuple):
    """One move of the tabu search. `best` is the best profit so far under either plan."""

    iteration: int
    event: str
    profit: float
    best: float
    order_up_to: float
    transfer_age: int
    discount_price: float | None

    @property
    def is_restart(self) -> bool:
        return self.event.startswith("restart")
