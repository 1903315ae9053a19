"""The `perishgui` command: parse, call, print."""

import argparse
import gc
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from perishgui.cli.terminal import prepare_streams, print_out, say
from perishgui.errors import PerishError
from perishgui.files.disk import is_file
from perishgui.version import __version__

# Each is a module here, loaded only when it is needed.
_COMMANDS = (
    "plan",
    "record",
    "order",
    "review",
    "solve",
    "sensitivity",
    "simulate",
    "fit",
    "forecast",
    "backtest",
)
_UNUSABLE, _INTERRUPTED = 2, 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Exit with 0 on success, 1 if some rows failed and 2 if the input as a whole is unusable."""
    arguments = sys.argv[1:] if arguments is None else arguments
    prepare_streams()
    try:
        if not arguments or (len(arguments) == 1 and _is_file_name(arguments[0])):
            # Importing makes next to no garbage, so looking for it would only slow the start.
            gc.disable()
            from perishgui.ui.app import run

            gc.freeze()
            gc.enable()
            return run(Path(arguments[0]) if arguments else None)
        try:
            options = _parser(arguments[0]).parse_args(arguments)
        finally:
            # argparse leaves its help in the buffer when it exits.
            print_out()
        status: int = options.run(options)
    except PerishError as error:
        say(str(error))
        return _UNUSABLE
    except BrokenPipeError:
        # The reader, such as `head`, has seen enough.
        return 0
    except KeyboardInterrupt:
        return _INTERRUPTED
    return status


def _is_file_name(word: str) -> bool:
    """A mistyped command is neither a file nor shaped like one, and gets the usage message."""
    plain = word not in _COMMANDS and not word.startswith("-")
    return plain and bool(Path(word).suffix or is_file(Path(word)))


def _parser(asked_for: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="perishgui",
        usage="perishgui [PROJECT]\n       perishgui COMMAND ...",
        description="Plan stock and discounts for perishables. With no command, open the window.",
    )
    parser.add_argument("--version", action="version", version=f"perishgui {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, prog="perishgui")
    for name in [asked_for] if asked_for in _COMMANDS else _COMMANDS:
        command = import_module(f"{__name__}.{name}")
        summary = command.__doc__
        subparser = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        subparser.set_defaults(run=command.run)
        command.add_arguments(subparser)
    return parser
