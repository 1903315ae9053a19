"""Which code page a table was saved in.

A table gives a statistical detector little to go by: mostly digits, and names often in capitals.
So alphabets and byte ranges narrow the choice first.
"""

import codecs
import locale
import re
import unicodedata
from collections import Counter
from contextlib import suppress
from itertools import islice

# In order of preference, where nothing else tells them apart.
CODE_PAGES = {
    "cp1252": "Western European (Windows-1252)",
    "cp1250": "Central European (Windows-1250)",
    "cp1254": "Turkish (Windows-1254)",
    "cp1257": "Baltic (Windows-1257)",
    "cp1258": "Vietnamese (Windows-1258)",
    "cp1251": "Cyrillic (Windows-1251)",
    "cp1253": "Greek (Windows-1253)",
    "cp1255": "Hebrew (Windows-1255)",
    "cp1256": "Arabic (Windows-1256)",
    "cp874": "Thai (Windows-874)",
    "cp949": "Korean (CP949)",
    "gb18030": "Chinese, simplified (GBK)",
    "cp950": "Chinese, traditional (Big5)",
    "cp932": "Japanese (Shift JIS)",
    "euc-jis-2004": "Japanese (EUC-JP)",
    "cp850": "Western European (DOS 850)",
    "mac-roman": "Western European (Macintosh)",
    "cp866": "Cyrillic (DOS 866)",
    "koi8-r": "Cyrillic (KOI8-R)",
}
# The letters beyond ASCII of each language. Western shops sell each other's food under its name.
_IN_FOOD_NAMES = "àâäçèéêíîñôöûü"
_WESTERN = [own + _IN_FOOD_NAMES for own in ("ëïœùß", "áóúãõºª", "ìòùóïúáº", "åæøóá", "õšž")]
_WESTERN.append("áðéíóúýþæö")
_OLDER = ("cp850", "mac-roman")
_ALPHABETS = {
    **dict.fromkeys(("cp1252", *_OLDER), _WESTERN),
    "cp1250": ["ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "ăâîşţ", "čćđšž"],
    "cp1254": ["çğıİöşüâîû"],
    "cp1257": ["ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž"],
    "cp1258": ["àáâăèéêíóôơùúưđ\u0300\u0301\u0303\u0309\u0323"],
}  # fmt: skip
_SIGNS = "\xa0€£¥¢₫°®©™×±½¼¾µ§·•…–—‘’‚“”„«»´"
_TOLERATED_SHARE = 0.2
# The byte pairs of everyday kana, Hangul and hanzi, and the share of a name that they make up.
_EVERYDAY = {
    "cp932": (re.compile(rb"\x82[\x9f-\xf1]|\x83[\x40-\x96]"), 0.4),
    "cp949": (re.compile(rb"[\xa1-\xa3\xb0-\xc8][\xa1-\xfe]"), 0.95),
    # Of the two Chinese encodings, only Big5 has everyday characters that end in an ASCII byte.
    "cp950": (re.compile(rb"[\xa4-\xc6][\x40-\x7e]"), 0.25),
    "gb18030": (re.compile(rb"[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]"), 0.6),
}
# In everyday Korean, a syllable that ends in a consonant has one of each of these.
_PLAIN_VOWELS = {"A", "AE", "YA", "EO", "E", "YEO", "O", "WA", "U", "YU", "EU", "I"}
_USUAL_ENDINGS = {
    "KIYEOK", "NIEUN", "RIEUL", "RIEUL-KIYEOK", "MIEUM", "PIEUP", "SIOS", "IEUNG", "PHIEUPH",
}  # fmt: skip
# Fewer letters or different bytes than this are too little for statistics.
_FEW = 24
_OWN_ADVANTAGE = 1.25
_SEARCHED_CELLS, _JUDGED_CHARACTERS = 200_000, 8000


def system_code_page() -> str | None:
    """The one in which this computer's Excel saves a CSV file. None outside Windows."""
    name = codecs.lookup(locale.getencoding()).name.replace("gbk", "gb18030")
    return name if name in CODE_PAGES else None


def likely_code_page(data: bytes, own: str | None) -> str:
    """`own` is the system's code page, which wins where the names allow it."""
    texts = _readings(data)
    if own in texts and own not in _ALPHABETS and _is_a_name_or_two(texts[own]):
        return own
    misfits = {page: _misfit(texts[page], page) for page in _ALPHABETS if page in texts}
    # A page from before Windows must fit better, and not merely as well.
    misfits = {page: misfit + 0.01 * (page in _OLDER) for page, misfit in misfits.items()}
    least = min(misfits.values(), default=1)
    latin = [page for page in texts if misfits.get(page) == least]
    if least <= _TOLERATED_SHARE:
        # Windows-1252 has so many alphabets that fitting one of them proves little.
        if own in latin and own != "cp1252":
            return own
        return latin[0] if len({texts[p] for p in latin}) == 1 else _likeliest(latin, texts, own)
    others = [page for page in texts if page not in _ALPHABETS]
    for page in _EVERYDAY:
        if page in texts and _is_an_everyday_name(texts[page], page):
            return page
    return _likeliest([*latin, *others], texts, own)


def _readings(data: bytes) -> dict[str, str]:
    """The different cells that are not plain ASCII, in each code page that can read them."""
    cells: dict[bytes, None] = {}
    for found in islice(re.finditer(rb"[\x80-\xff][^\r\n,;\t]*", data), _SEARCHED_CELLS):
        before = data[max(found.start() - 20, 0) : found.start()]
        cells[re.split(rb"[^A-Za-z ]", before)[-1] + found[0]] = None
    sample, texts = b"\n".join(cells), {}
    for page in CODE_PAGES:
        with suppress(UnicodeError):
            texts[page] = sample.decode(page)[:_JUDGED_CHARACTERS]
    return texts


def _misfit(text: str, page: str) -> float:
    """The share of characters beyond ASCII that the best-fitting language would not write."""
    letters = Counter(re.findall(f"[^\0-\x7f{_SIGNS}]", text))
    strange = min(
        sum(n for letter, n in letters.items() if letter not in own and letter.lower() not in own)
        for own in _ALPHABETS[page]
    )
    # Accents come a few at a time, and few signs stand inside a word.
    runs = sum(map(len, re.findall("[^\0-\x7f]{5,}", text)))
    inside = len(re.findall(f"(?<=[A-Za-z])(?![\xa0’´–—])[{_SIGNS}][A-Za-z]", text))
    return (strange + runs + inside) / max(letters.total() + inside, 1)


def _likeliest(pages: list[str], texts: dict[str, str], own: str | None) -> str:
    import chardet

    def confidence(page: str) -> float:
        # The detector knows prose, and takes a list in capitals for another script.
        prose = texts[page].lower().encode(page, "ignore")
        found = chardet.detect(prose, include_encodings=[page], no_match_encoding=page)
        return found["confidence"] * (_OWN_ADVANTAGE if page == (own or "cp1252") else 1)

    return max(pages, key=confidence, default="cp1252")


def _is_a_name_or_two(text: str) -> bool:
    """In a script other than Latin, whose words do not mix with Latin letters."""
    mixed = re.search("[A-Za-z][^\0-\x7f]|[^\0-\x7f][A-Za-z]", text)
    return not mixed and sum(not letter.isascii() for letter in text) < _FEW


def _is_an_everyday_name(text: str, page: str) -> bool:
    everyday, share = _EVERYDAY[page]
    pairs = [letter.encode(page, "ignore") for letter in text if not letter.isascii()]
    return (
        len(set(b"".join(pairs))) < _FEW
        and sum(bool(everyday.match(pair)) for pair in pairs) >= share * len(pairs)
        and (page != "cp949" or _reads_as_korean(text))
    )


def _reads_as_korean(text: str) -> bool:
    """Chinese bytes often decode as Hangul too, but into syllables that Korean seldom uses."""
    syllables = [unicodedata.normalize("NFD", each) for each in set(text) if "가" <= each <= "힣"]
    endings = [(_name(parts[1]), _name(parts[2])) for parts in syllables if len(parts) == 3]
    odd = sum(vowel not in _PLAIN_VOWELS or end not in _USUAL_ENDINGS for vowel, end in endings)
    return 3 * odd <= len(syllables)


def _name(jamo: str) -> str:
    return unicodedata.name(jamo).split()[-1]
