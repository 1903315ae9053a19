"""Which of several titles has a meaning most surely."""

from collections.abc import Mapping, Sequence

from perishgui.files.columns.meanings import Meaning
from perishgui.files.columns.vocabulary import WEAK, doubt

NAME = (Meaning.CODE, Meaning.PRODUCT, Meaning.DESCRIPTION)


def likeliest(titles: Mapping[int, str], meanings: Sequence[Meaning], weak: bool) -> list[int]:
    """All that are equally likely. Exact titles come first, and then the earlier meaning."""
    found = [
        ((each >= WEAK, place, each), at)
        for at, title in titles.items()
        for place, meant in enumerate(meanings)
        if (each := doubt(title, meant)) is not None and (weak or each < WEAK)
    ]
    best = min(found, default=(None,))[0]
    return [at for score, at in found if score == best]
