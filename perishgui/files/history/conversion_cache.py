"""Converts a column at the speed of a dictionary, because most of its cells repeat."""

from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

import numpy as np

from perishgui.arrays import Array

Key = TypeVar("Key", bound=Hashable)
Value = TypeVar("Value")
_MOST_REMEMBERED = 200_000


class ConversionCache(dict[Key, Value]):
    def __init__(self, convert: Callable[[Key], Value]) -> None:
        self._convert = convert

    def __missing__(self, key: Key) -> Value:
        if len(self) >= _MOST_REMEMBERED:
            self.clear()
        self[key] = value = self._convert(key)
        return value

    def array(self, keys: Iterable[Key], kind: type = float) -> Array:
        return np.fromiter(map(self.__getitem__, keys), kind)
