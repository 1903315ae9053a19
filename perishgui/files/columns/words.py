"""The one spelling in which titles and labels are compared."""

import re
import unicodedata
from functools import lru_cache


@lru_cache(maxsize=4096)
def words(text: str) -> str:
    """In lower case and without accents or punctuation: “Coût/PackSize” is “cout pack size”."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:200].replace("MwSt", "mwst"))
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", spaced.casefold()))
    return " ".join(re.findall(r"[^\W_]+|[%#$€£¥₩]", unicodedata.normalize("NFC", bare)))
