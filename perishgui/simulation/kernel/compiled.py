"""Compiles functions with Numba, and keeps the machine code between runs."""

import os
import pickle
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from enum import EnumType
from hashlib import sha256
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import caching, compiler, serialize

from perishgui.locations import cache_folder
from perishgui.version import __version__

Function = TypeVar("Function", bound=Callable[..., Any])
# Nothing here allocates, and counting references to arrays would triple the time of a period.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "_nrt": False}
_VERSIONS = __version__, sys.version, numba.__version__, np.__version__
_CHECKSUM_BYTES = sha256().digest_size


def step(function: Function) -> Function:
    """For a function that only compiled code calls."""
    only_inside = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "forceinline": True}
    return cast(Function, numba.njit(**_OPTIONS, **only_inside)(function))


def entry_point(function: Function) -> Function:
    """For a function that Python calls. With nowhere to keep it, it is compiled on every run."""
    compiled = numba.njit(**_OPTIONS)(function)
    compiled._cache = _CheckedCache(compiled)
    return cast(Function, compiled)


class _CheckedCache(caching.NullCache):  # type: ignore[misc]
    """A file for each signature, named after all that went into it and headed by a checksum.

    Numba's own cache runs damaged machine code, and notices changes only in the entry point's file.
    """

    def __init__(self, compiled: Any) -> None:
        self._compiled = compiled

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        with suppress(Exception):
            data = self._file(signature).read_bytes()
            checksum, code = data[:_CHECKSUM_BYTES], data[_CHECKSUM_BYTES:]
            if checksum == sha256(code).digest():
                return compiler.CompileResult._rebuild(context, *pickle.loads(code))
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        """The checksum also exposes a write that was cut short, or crossed with another."""
        # Such code holds addresses, which mean nothing to another process.
        if result.library.has_dynamic_globals:
            return
        with suppress(Exception):
            file, code = self._file(signature), serialize.dumps(result._reduce())
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(sha256(code).digest() + code)

    def _file(self, signature: Any) -> Path:
        processor = self._compiled.targetctx.codegen().magic_tuple()
        parts = _ingredients((_VERSIONS, processor, signature, self._compiled), set())
        digest = sha256(repr(list(parts)).encode()).hexdigest()[:24]
        root = Path(os.environ.get("NUMBA_CACHE_DIR") or cache_folder())
        return root / "compiled" / f"{self._compiled.__name__}-{digest}.nbc"


def _ingredients(value: Any, seen: set[FunctionType]) -> Iterator[object]:
    """The bytecode, constants and record layouts that a value leads to, in whichever module.

    No source file is read, so this holds in a bundle too.
    """
    parts: Any = ()
    if numba.extending.is_jitted(value):
        yield sorted(value.targetoptions.items())
        parts = (value.py_func,)
    elif isinstance(value, FunctionType):
        yield value.__module__, value.__qualname__
        if value not in seen:
            seen.add(value)
            closure = [cell.cell_contents for cell in value.__closure__ or ()]
            named = _named(value.__code__, value.__globals__)
            parts = value.__code__, value.__defaults__, *closure, *named
    elif isinstance(value, CodeType):
        yield value.co_code, value.co_names, value.co_varnames
        parts = value.co_consts
    elif isinstance(value, numba.types.Type):
        yield str(value)
        parts = getattr(value, "instance_class", None), *getattr(value, "types", ())
    elif isinstance(value, EnumType):
        yield repr(dict(value.__members__))
    elif isinstance(value, type):
        yield repr(value), getattr(value, "_fields", ()), getattr(value, "_field_defaults", ())
    elif isinstance(value, tuple):
        parts = type(value), len(value), *value
    else:
        # The text of a long array leaves out its middle.
        yield repr(value), value.tobytes() if isinstance(value, np.ndarray) else None
    for part in parts:
        yield from _ingredients(part, seen)


def _named(code: CodeType, scope: dict[str, Any]) -> Iterator[object]:
    """The globals that the code uses. A library's are covered by its version."""
    for name in filter(scope.__contains__, code.co_names):
        if not isinstance(value := scope[name], ModuleType):
            yield value
        elif value.__name__.startswith("perishgui"):
            yield from (v for key, v in vars(value).items() if key in code.co_names)
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _named(inner, scope)
