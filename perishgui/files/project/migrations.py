"""Brings the JSON of an earlier format version up to the current one, a version at a time."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from perishgui.errors import InputError
from perishgui.files.project.format import VERSION

Document = dict[str, Any]

# Version 2 kept each weekday of a typical week as these numbers, in this order.
_MEANS_OF_2 = (
    "ordered", "sold", "moved", "discount_opening", "discount_sold", "waste", "discount_revenue",
    "stock_time", "orders", "opening", "is_open", "in_stock", "sold_out", "overfull", "reduced",
    "sticker_price", "refilled",
)  # fmt: skip


def migrate(document: Document) -> None:
    version = document.get("version")
    if type(version) is not int or version < 1:
        raise InputError(f"version is wrong (expected 1 to {VERSION}).")
    for step in _STEPS[version - 1 :]:
        step(document)


def _from_1(document: Document) -> None:
    """Version 2 only added keys and inputs."""


def _from_2(document: Document) -> None:
    if "morning" in document:
        document["mornings"] = [document.pop("morning")]
        # Version 2 took a sticker of any depth. Without one that leaves no price, the plan's holds.
        with suppress(KeyError, TypeError, AttributeError):
            for count in document["mornings"][0]["counts"]:
                if count.get("discount_percent", 0) >= 100:
                    del count["discount_percent"]
    scenarios = document.get("scenarios")
    for scenario in scenarios if isinstance(scenarios, list) else ():
        # Most have no week. A damaged one stays as it is, for the format's check to name.
        with suppress(KeyError, TypeError, ValueError):
            week = scenario["plan"]["week"]
            week["means"] = dict(zip(_MEANS_OF_2, zip(*week["days"], strict=True), strict=True))
            del week["days"]


_STEPS: tuple[Callable[[Document], None], ...] = (_from_1, _from_2)
