"""Finds a product by any of its names. Every kind of table matches its rows here."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import count

from perishgui.model.scenario import MAX_NAME_LENGTH, Scenario
from perishgui.model.units import counted, listed

# A scenario's name and store.
Identity = tuple[str, str | None]

_NAMED = 3


@lru_cache(maxsize=100_000)
def label_key(label: str | None) -> str:
    """Spreadsheets drop a code's leading zeros, and people vary capitals and spaces."""
    text = " ".join(unicodedata.normalize("NFKC", label or "").casefold().split())
    return (text.lstrip("0") or "0") if text.isdecimal() else text


def identity_key(identity: Identity) -> tuple[str, str]:
    """No two products of a project should share it."""
    return label_key(identity[0]), label_key(identity[1])


def title_of(identity: Identity) -> str:
    return ", ".join(filter(None, identity))


class Catalogue:
    """The products of a project, by name and by description."""

    def __init__(self, scenarios: Iterable[Scenario]) -> None:
        self._by_name: dict[str, list[Scenario]] = defaultdict(list)
        self._by_description: dict[str, list[Scenario]] = defaultdict(list)
        self._stores: dict[str, str] = {}
        self._first: dict[tuple[str, str], Identity] = {}
        for scenario in scenarios:
            self._first.setdefault(identity_key(scenario.identity), scenario.identity)
            self._by_name[label_key(scenario.name)].append(scenario)
            if scenario.description:
                self._by_description[label_key(scenario.description)].append(scenario)
            if scenario.store:
                self._stores[label_key(scenario.store)] = scenario.store

    @property
    def stores(self) -> list[str]:
        return sorted(self._stores.values())

    def store_called(self, name: str) -> str | None:
        return self._stores.get(label_key(name))

    def products(
        self,
        name: str,
        store: str | None,
        description: str | None = None,
        any_store: bool | None = None,
    ) -> list[Scenario]:
        """All that a row could mean. Its `description` may be the name that the project uses.

        Unless `any_store` says otherwise, a row that names no store could mean any, and a project
        that names no stores is one store.
        """
        if any_store is None:
            any_store = not store or not self._stores
        for index, label in (
            (self._by_name, name),
            (self._by_description, name),
            (self._by_name, description),
        ):
            namesakes = index.get(label_key(label), ())
            found = [each for each in namesakes if each.identity == (name, store)] or [
                each for each in namesakes if any_store or label_key(each.store) == label_key(store)
            ]
            if found:
                return found
        return []

    def matches(
        self, name: str, store: str | None, description: str | None = None
    ) -> list[Identity]:
        """The same as identities, in which a product that is listed twice is its first listing."""
        keys = {
            identity_key(each.identity): None for each in self.products(name, store, description)
        }
        return [self._first[key] for key in keys]


def ambiguity(name: str, matches: Iterable[Identity]) -> str:
    """Why a row with several matches cannot be used."""
    names, stores = (sorted({part or "" for part in parts}) for parts in zip(*matches, strict=True))
    if len(stores) > 1:
        return (
            f"“{name}” is sold in {counted(len(stores), 'store')}. Add a Store column to say which."
        )
    if len(names) > 1:
        return f"“{name}” could be {' or '.join(names[: _NAMED + 1])}."
    return f"The project has “{name}” more than once. Rename or delete all but one."


def repeated(scenarios: Iterable[Scenario]) -> list[int]:
    """The positions of those with the name and store of an earlier one."""
    seen, later = set(), []
    for index, scenario in enumerate(scenarios):
        if (key := identity_key(scenario.identity)) in seen:
            later.append(index)
        seen.add(key)
    return later


def repeats_note(scenarios: Sequence[Scenario]) -> str:
    """Empty unless a product is listed twice, which projects of earlier releases may do."""
    titles = list({f"“{scenarios[at].title}”": None for at in repeated(scenarios)})
    if len(titles) > _NAMED:
        titles[_NAMED:] = [f"{len(titles) - _NAMED:,} more"]
    if not titles:
        return ""
    return (
        f"The project lists {listed(titles)} more than once, and only the first is ordered. "
        "Rename or delete the others."
    )


def unused_name(identity: Identity, taken: set[tuple[str, str]]) -> str:
    """Its name, with a number after it if `taken` has its key. The new key is added to those."""
    name, store = identity
    for number in count(2):
        if (key := identity_key((name, store))) not in taken:
            break
        name = f"{identity[0][: MAX_NAME_LENGTH - 10]} ({number})"
    taken.add(key)
    return name
