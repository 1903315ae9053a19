"""`--set NAME=VALUE`, and the report of what had to be assumed without it."""

import argparse
from collections.abc import Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches
from typing import Any

from perishgui.cli.terminal import say
from perishgui.errors import InputError
from perishgui.files.ranges.layout import conversion, input_called
from perishgui.files.sheets.numbers import input_text, parse_typed
from perishgui.model.cautious import CAUTIOUS
from perishgui.model.scenario import INPUTS, Scenario
from perishgui.model.units import counted

_SETTABLE = [name for name in INPUTS if name != "assumed"]


def add_set_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--set", metavar="NAME=VALUE", type=_name_and_value, action="append", default=[],
        help="a value for every row that lacks or assumes it, such as lead_time=2 (repeatable)",
    )  # fmt: skip


def say_what_was_not_set(given: Mapping[str, Any], scenarios: Sequence[Scenario]) -> None:
    for name, value in given.items():
        if kept := sum(getattr(scenario, name) != value for scenario in scenarios):
            if kept == len(scenarios):
                say(f"--set {name} had no effect: every row has a value of its own.")
            else:
                say(f"--set {name} left {counted(kept, 'row')} with the value already there.")


def say_what_was_assumed(scenarios: Sequence[Scenario]) -> None:
    examples = {(s.assumed, s.discount_shop, s.shelf_life > 1): s for s in scenarios}
    names = {name for scenario in examples.values() for name in scenario.guesses}
    if not names:
        return
    parts = []
    for name in [*(n for n in CAUTIOUS if n in names), *sorted(names - CAUTIOUS.keys())]:
        values = [getattr(s, name) for s in scenarios if name in s.assumed]
        part = name
        if name in CAUTIOUS and len(set(values)) == 1:
            text = input_text(values[0]) or INPUTS[name].blank
            part += f'="{text}"' if " " in text else f"={text}"
        if len(values) < len(scenarios):
            part += f" ({counted(len(values), 'row')})"
        parts.append(part)
    say(f"Assumed: {', '.join(parts)}. Change any of them with --set NAME=VALUE.")


def _name_and_value(text: str) -> tuple[str, Any]:
    title, equals, value = text.partition("=")
    if not equals or not value.strip():
        raise argparse.ArgumentTypeError(f"write NAME=VALUE, such as lead_time=2, not “{text}”")
    name = input_called(title)
    # A title such as “weekly sales” has a unit of its own, which a bare value would lose.
    if name is None or name not in _SETTABLE or conversion(name, title, 1) != 1:
        close = get_close_matches(title, _SETTABLE, 1)
        hint = f"Did you mean {close[0]}?" if close else "The glossary lists them."
        raise argparse.ArgumentTypeError(f"“{title}” is no input that can be set. {hint}")
    try:
        return name, parse_typed(replace(INPUTS[name], required=True), value)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
