"""Keeps users' text from running as a formula in a spreadsheet."""

import re

# A spreadsheet runs text that starts like this as a formula, unless an apostrophe comes first.
_FORMULA = re.compile(r"'*(?:\s*[=+\-@]|[\t\r])").match


def guarded(text: str) -> str:
    return "'" + text if _FORMULA(text) else text


def unguarded(text: str) -> str:
    """Undo the apostrophe that an export puts before text that looks like a formula."""
    return text[1:] if text.startswith("'") and _FORMULA(text) else text
