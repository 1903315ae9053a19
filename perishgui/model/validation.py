"""Checks a new scenario's inputs against each other, and works out those that were left open."""

import math

from perishgui.errors import InputError
from perishgui.model import cautious
from perishgui.model.fields import (
    EXPONENTS,
    FROM_OBSERVATION,
    INPUTS,
    LEFT_OUT,
    MAX_NAME_LENGTH,
    OBSERVATION,
    Fields,
)
from perishgui.model.inputs import check_fields
from perishgui.model.observation import scale_from_observation

MAX_DISCOUNT_STEPS = 100
# A spreadsheet that shows four digits saves four digits.
_SCALE_TOLERANCE = 1e-3
_RANGES = [name for name in INPUTS if name.endswith("_range")]


def settle(given: Fields) -> None:
    """Only for `__post_init__`: it writes to a frozen object. May raise `InputError`."""
    _check_name(given)
    check_fields(given, INPUTS)
    _settle_zeros(given)
    _settle_scale(given, "primary")
    _assume_discount_shop(given)
    _settle_scale(given, "secondary")
    _check_together(given)


def _settle_zeros(given: Fields) -> None:
    """A floor of 0 is no floor, and a discount shelf that holds nothing is no shop."""
    if given.min_discount_price == 0:
        object.__setattr__(given, "min_discount_price", None)
    if given.secondary_capacity == 0:
        object.__setattr__(given, "secondary_capacity", None)
        object.__setattr__(given, "discount_shop", False)


def _check_name(given: Fields) -> None:
    if not isinstance(given.name, str):
        raise InputError(f"The name must be text, not {given.name!r}.", "name")
    if not given.name.strip():
        raise InputError("The scenario needs a name.", "name")
    if len(given.name) > MAX_NAME_LENGTH:
        raise InputError(f"The name is longer than {MAX_NAME_LENGTH} characters.", "name")


def _assume_discount_shop(given: Fields) -> None:
    assumed = set(given.assumed)
    for name in EXPONENTS["secondary"]:
        if getattr(given, name) is LEFT_OUT:
            if given.discount_shop:
                raise INPUTS[name].error("is required")
            object.__setattr__(given, name, cautious.CAUTIOUS[name])
            assumed.add(name)
    observed = all(getattr(given, name) for name in OBSERVATION["secondary"])
    may_assume = "secondary_scale" in assumed or not given.discount_shop
    if given.secondary_scale is FROM_OBSERVATION and may_assume and not observed:
        scale = cautious.discount_scale(
            given.primary_observed_sales or given.list_price_rate,
            given.list_price, given.break_even_price, given.leakage,
            given.secondary_elasticity, given.discount_steps,
        )  # fmt: skip
        object.__setattr__(given, "secondary_scale", INPUTS["secondary_scale"].checked(scale))
        assumed.add("secondary_scale")
    if assumed:
        object.__setattr__(given, "assumed", tuple(sorted(assumed)))


def _settle_scale(given: Fields, shop: str) -> None:
    described = INPUTS[f"{shop}_scale"]
    scale = getattr(given, described.name)
    stock_name, sales_name, price_name = OBSERVATION[shop]
    stock, sales = getattr(given, stock_name), getattr(given, sales_name)
    price = getattr(given, price_name) or (given.list_price if shop == "primary" else None)
    if stock is None or sales is None or price is None:
        if scale is FROM_OBSERVATION:
            parts = "stock and sales" if shop == "primary" else "stock, sales and price"
            raise described.error(f"is required, or in its place the observed {parts}")
        if not scale:
            raise described.error("must be more than 0, not 0")
        return
    if sales > stock:
        raise INPUTS[sales_name].error(
            f"({sales:.15g}) cannot exceed the observed stock ({stock:.15g})"
        )
    exponents = (getattr(given, name) for name in EXPONENTS[shop])
    implied = scale_from_observation(stock, sales, price, *exponents)
    object.__setattr__(given, price_name, price)
    if scale is FROM_OBSERVATION:
        object.__setattr__(given, described.name, described.checked(implied))
    elif not math.isclose(scale, implied, rel_tol=_SCALE_TOLERANCE):
        raise described.error(
            f"is {scale:.6g} but the observation implies {implied:.6g}: leave one of them empty"
        )


def _check_together(given: Fields) -> None:
    low, high = given.price_bounds
    if low > high:
        ceiling = "highest discount price" if given.max_discount_price else "list price"
        raise INPUTS["min_discount_price"].error(
            f"({low:.15g}) is above the {ceiling} ({high:.15g})"
        )
    if (given.current_transfer_age or 0) > given.shelf_life:
        raise INPUTS["current_transfer_age"].error(
            f"({given.current_transfer_age}) is beyond the shelf life ({given.shelf_life})"
        )
    if given.discount_steps and len(given.discount_steps) > MAX_DISCOUNT_STEPS:
        raise INPUTS["discount_steps"].error(f"may list at most {MAX_DISCOUNT_STEPS} steps")
    if given.whole_units and (given.case_size or 1) % 1:
        raise INPUTS["case_size"].error(
            f"must be a whole number for a product sold in whole units, not {given.case_size:g}"
        )
    if unknown := [name for name in given.assumed if name not in INPUTS]:
        raise INPUTS["assumed"].error(f"lists “{unknown[0]}”, which is no input")
    factors = given.weekday_factors
    if factors and (len(factors) != 7 or not any(factors)):
        raise INPUTS["weekday_factors"].error("needs seven numbers, not all of them zero")
    for name in _RANGES:
        if (seen := getattr(given, name)) and (len(seen) != 2 or seen[0] > seen[1]):
            raise INPUTS[name].error("needs two numbers, the lower first")
