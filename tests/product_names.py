"""Product names in many languages, and tables of them as Windows saves them."""

import tomllib
import unicodedata
from pathlib import Path

_LISTS = tomllib.loads((Path(__file__).parent / "data" / "product_names.toml").read_text("utf-8"))
CODE_PAGES = {language: entry["code_page"] for language, entry in _LISTS.items()}
NAMES = {language: entry["names"].split(", ") for language, entry in _LISTS.items()}
_TONES = "\u0300\u0301\u0303\u0309\u0323"


def table_of(names):
    rows = (f"{name},2.49,1.10,3,{10 + number}\r\n" for number, name in enumerate(names))
    return "Product,Price,Cost,Shelf life,Sales per day\r\n" + "".join(rows)


def saved(text, code_page):
    return b"".join(_letter(letter, code_page) for letter in text)


def _letter(letter, code_page):
    try:
        return letter.encode(code_page)
    except UnicodeEncodeError:
        # Windows-1258 writes most Vietnamese tones as a mark after the letter.
        parts = unicodedata.normalize("NFD", letter)
        base = unicodedata.normalize("NFC", "".join(p for p in parts if p not in _TONES))
        return (base + "".join(p for p in parts if p in _TONES)).encode(code_page)
