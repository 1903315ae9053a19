"""Which of the project's products a group of lines is about."""

from collections.abc import Sequence
from typing import NamedTuple

from perishgui.errors import FileError
from perishgui.model.catalogue import (
    Catalogue,
    Identity,
    ambiguity,
    identity_key,
    label_key,
    title_of,
)
from perishgui.model.scenario import Scenario
from perishgui.model.units import counted


class Naming(NamedTuple):
    """`product` is None in a table that names none. The lists hold codes and other names."""

    product: str | None
    store: str | None
    names: Sequence[str]
    stores: Sequence[str]


class Matcher:
    """`store` is that of rows which name none. Rows of other stores are then passed over."""

    def __init__(self, scenarios: Sequence[Scenario], store: str | None) -> None:
        self.catalogue, self._scenarios = Catalogue(scenarios), scenarios
        self.store = store
        self.unknown: dict[tuple[str, str], str] = {}
        self.problems: dict[str, None] = {}

    def products(self, groups: Sequence[Naming], table: str) -> list[Identity | None]:
        stores = {label_key(group.store) for group in groups if group.store}
        if len(stores) > 1 and not (self.catalogue.stores or self.store):
            raise FileError(
                f"{table} holds {counted(len(stores), 'store')}, and the project names none. Say "
                "which store it is (--store)."
            )
        return [self._product(group, table) for group in groups]

    def note_unknown(self, identity: Identity) -> None:
        self.unknown.setdefault(identity_key(identity), title_of(identity))

    def _product(self, group: Naming, table: str) -> Identity | None:
        store = self.store
        if group.store:
            labels = (group.store, *group.stores)
            if store and label_key(store) not in map(label_key, labels):
                return None
            store = next(filter(None, map(self.catalogue.store_called, labels)), group.store)
        for name in filter(None, (group.product, *group.names)):
            matches = self.catalogue.matches(name, store)
            if len(matches) == 1:
                return matches[0]
            if matches:
                self.problems[ambiguity(name, matches)] = None
                return None
        if group.product:
            self.note_unknown((group.product, store if self.catalogue.stores else None))
            return None
        own = [s for s in self._scenarios if not (store and s.store) or s.store == store]
        if len(own) == 1:
            return own[0].identity
        self.problems[f"In {table}, some rows name no product."] = None
        return None
