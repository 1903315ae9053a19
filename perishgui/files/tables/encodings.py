"""Bytes to text, for files that do not say how they are encoded."""

import codecs
import re
import unicodedata

from perishgui.errors import FileError

NAMES = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp1252": "Western European (Windows-1252)",
    "cp949": "Korean (CP949)",
    "gb18030": "Chinese (GBK)",
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SAMPLE_SIZE = 200_000
# The byte pairs of everyday Hangul and hanzi, and the punctuation and letters that go with them.
_EVERYDAY = {
    "cp949": (re.compile(rb"[\xa1-\xa3\xb0-\xc8][\xa1-\xfe]"), 0.95),
    "gb18030": (re.compile(rb"[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]"), 0.6),
}
# In everyday Korean, a syllable that ends in a consonant has one of each of these.
_PLAIN_VOWELS = {"A", "AE", "YA", "EO", "E", "YEO", "O", "WA", "U", "YU", "EU", "I"}
_USUAL_ENDINGS = {
    "KIYEOK",
    "NIEUN",
    "RIEUL",
    "RIEUL-KIYEOK",
    "MIEUM",
    "PIEUP",
    "SIOS",
    "IEUNG",
    "PHIEUPH",
}


def decode(data: bytes, name: str, encoding: str | None = None) -> tuple[str, str]:
    """The text, and a note if its encoding had to be guessed."""
    note = ""
    encoding = encoding or _evident_encoding(data)
    if not encoding and _is_damaged_utf8(data):
        text = data.decode("utf-8", "replace")
        line = text[: text.index("\ufffd")].count("\n") + 1
        note = f"{name} has bytes that are not UTF-8, first on line {line}. They show as \ufffd."
        data, encoding = text.encode(), "utf-8"
    if not encoding:
        encoding = _likely_code_page(data)
        note = (
            f"{name} does not state its encoding and was read as {NAMES.get(encoding, encoding)}. "
            "If names look wrong, choose another encoding."
        )
    try:
        text = data.decode(encoding)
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
    intact = [_decodes(word, "utf-8") for word in _foreign_words(data)]
    return intact.count(True) >= 2 * intact.count(False)


def _foreign_words(data: bytes) -> list[bytes]:
    return re.findall(rb"[\x80-\xff]+", data)[:_SAMPLE_SIZE]


def _reads_as_korean(text: str) -> bool:
    """Chinese bytes often decode as Hangul too, but into syllables that Korean seldom uses."""
    syllables = [unicodedata.normalize("NFD", each) for each in set(text) if "가" <= each <= "힣"]
    endings = [(_name(parts[1]), _name(parts[2])) for parts in syllables if len(parts) == 3]
    odd = sum(vowel not in _PLAIN_VOWELS or end not in _USUAL_ENDINGS for vowel, end in endings)
    return 3 * odd <= len(syllables)


def _name(jamo: str) -> str:
    return unicodedata.name(jamo).split()[-1]


def _likely_code_page(data: bytes) -> str:
    """A table is nearly all digits, which starves a statistical detector. Byte ranges go first."""
    words = b" ".join(_foreign_words(data))
    foreign_bytes = len(words) - words.count(b" ")
    for encoding, (everyday, share) in _EVERYDAY.items():
        fits = 2 * len(everyday.findall(words)) >= share * foreign_bytes and _decodes(
            data, encoding
        )
        if fits and (encoding != "cp949" or _reads_as_korean(data.decode(encoding))):
            return encoding
    # Accents come one or two at a time.
    if not re.search(rb"[\x80-\xff]{4}", words) and _decodes(data, "cp1252"):
        return "cp1252"

    from charset_normalizer import from_bytes

    best = from_bytes(data).best()
    return best.encoding if best else "cp1252"


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeError:
        return False
    return True
