"""The column in which a till says that a sale was reduced: a flag, or a type of price."""

import re

from perishgui.files.columns.meanings import Meaning
from perishgui.files.columns.words import words
from perishgui.files.history.conversion_cache import ConversionCache
from perishgui.files.history.sample import Sample
from perishgui.files.history.tally import Sum
from perishgui.files.sheets.sheet import Cell, cell_text
from perishgui.ledger.book import Mark
from perishgui.model.inputs import yes_or_no

_REDUCED = (
    r"reduc|mark(?:ed)? ?down|sticker|clearance|\brtc\b|discounted|short dated?|reduziert"
    r"|abverkauf|demarqu|redui|rebaja|打折|折价|마감|할인 ?(?:여부|판매)"
)
_FLAG = rf"{_REDUCED}|^(?:is|on) ?discount|discount flag"
_REGULAR = r"\b(?:not|non|nicht|no)\b|unreduced|不|未"
_PRICE_TYPE = (
    r"(?:price|pricing|discount|sales?) ?(?:type|status|level|reason)|preis(?:art|typ)"
    r"|type de prix|tipo de precio|价格类型|가격 ?(?:구분|유형)"
)


def mark_column(sample: Sample) -> int | None:
    for at, title in enumerate(map(words, sample.titles)):
        is_type = re.search(_PRICE_TYPE, title) or sample.meanings[at] is Meaning.KIND
        is_flag = re.search(_FLAG, title) and (
            sample.meanings[at] in (None, Meaning.PERCENT_OFF)
            or (any(sample.texts(at)) and not sample.is_numeric(at))
        )
        texts = set(sample.texts(at)) - {""} if is_type or is_flag else set()
        flags = [text for text in texts if yes_or_no(text) is not None]
        named = any(_mark(text) is Mark.REDUCED for text in texts.difference(flags))
        if named or (is_flag and len(flags) == len(texts) and "%" not in sample.titles[at]):
            return at
    return None


def marks_apart(sample: Sample) -> dict[Sum, tuple[int, ConversionCache[Cell, int]]]:
    at = mark_column(sample)
    return {} if at is None else {Sum.MARK: (at, ConversionCache(_mark))}


def _mark(cell: Cell) -> Mark:
    text = words(cell_text(cell))
    is_named = re.search(rf"{_REDUCED}|^discount$", text) and not re.search(_REGULAR, text)
    return Mark.REDUCED if is_named or yes_or_no(cell_text(cell)) else Mark.NOT_REDUCED
