"""When two spellings mean the same product or store."""

import unicodedata


def label_key(label: str | None) -> str:
    """Spreadsheets drop a code's leading zeros, and people vary capitals and spaces."""
    text = " ".join(unicodedata.normalize("NFKC", label or "").casefold().split())
    return (text.lstrip("0") or "0") if text.isdecimal() else text
