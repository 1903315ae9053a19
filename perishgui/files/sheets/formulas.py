"""Keeps users' text from running as a formula in a spreadsheet.

A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first. One that
expects another separator than the file's ignores the quotation marks too, so for it a cell also
starts after any separator or line end within the text.
"""

import re

_BREAKS = ",;\t\r\n"
_FORMULA = r"""(?:['"]|[^\S\t\r\n])*+[=+\-@]"""
_START = rf"(?:^(?={_FORMULA}|'*[\t\r])|[{_BREAKS}](?={_FORMULA}))"
_UNSAFE, _GUARDED = re.compile(rf"({_START})('?)"), re.compile(rf"({_START})'")


def guarded(text: str, separator: str | None = None) -> str:
    """The file's own `separator` needs no guard where it is the only one: the quotes hold."""

    def guard(start: re.Match[str]) -> str:
        harmless = start[0] == separator and set(text).intersection(_BREAKS) == {separator}
        return start[0] if harmless else start[0] + "'"

    return _UNSAFE.sub(guard, text)


def unguarded(text: str) -> str:
    """Undo the apostrophes that an export puts before text that looks like a formula."""
    return _GUARDED.sub(r"\1", text) if "'" in text else text


def kept_on_reading(text: str) -> str:
    """For a format that needs no guards: double only the apostrophes that a reader removes."""
    return _GUARDED.sub(r"\1''", text) if "'" in text else text
