"""Bytes to text, for files that do not say how they are encoded."""

import codecs
import re
from itertools import islice

from perishgui.errors import FileError
from perishgui.files.sheets.code_pages import CODE_PAGES, likely_code_page, system_code_page

NAMES = {"utf-8": "UTF-8", "utf-16": "UTF-16", **CODE_PAGES}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SAMPLE_SIZE = 200_000


def decode(data: bytes, name: str, encoding: str | None = None) -> tuple[str, str]:
    """The text, and a note if its encoding had to be guessed."""
    encoding, errors, note = encoding_of(data, name, encoding)
    try:
        text = data.decode(encoding, errors)
    except LookupError:
        raise FileError(f"There is no encoding called {encoding!r}.") from None
    except UnicodeError as error:
        line = data[: getattr(error, "start", 0)].count(b"\n") + 1
        raise FileError(
            f"{name} is not {NAMES.get(encoding, encoding)} text: line {line} cannot be read."
        ) from None
    text = text.replace("\ufeff", "").rstrip("\0\x1a")
    if "\0" in text:
        raise FileError(f"{name} is not a table: it holds binary data, not text.")
    return text, note


def encoding_of(data: bytes, name: str, encoding: str | None) -> tuple[str, str, str]:
    """The encoding, what to do about its errors as `bytes.decode` takes it, and a note."""
    if encoding := encoding or _evident_encoding(data):
        return encoding, "strict", ""
    if _is_damaged_utf8(data):
        text = data.decode("utf-8", "replace")
        line = text[: text.index("\ufffd")].count("\n") + 1
        note = f"{name} has bytes that are not UTF-8, first on line {line}. They show as \ufffd."
        return "utf-8", "replace", note
    encoding = likely_code_page(data, system_code_page())
    note = (
        f"{name} does not state its encoding and was read as {NAMES.get(encoding, encoding)}. "
        "If names look wrong, choose another encoding."
    )
    return encoding, "strict", note


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:2000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if abs(even - odd) > len(start) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8" if _decodes(data, "utf-8") else None


def _is_damaged_utf8(data: bytes) -> bool:
    """A Chinese or Korean character can be valid UTF-8 by chance, but seldom a whole word."""
    words = islice(re.finditer(rb"[\x80-\xff]+", data), _SAMPLE_SIZE)
    intact = [_decodes(word[0], "utf-8") for word in words]
    return intact.count(True) >= 2 * intact.count(False)


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeError:
        return False
    return True
