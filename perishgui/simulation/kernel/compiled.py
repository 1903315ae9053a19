"""Compiles functions with Numba, and keeps the machine code between runs."""

import hashlib
import os
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache

from perishgui.locations import cache_folder
from perishgui.version import __version__

Function = TypeVar("Function", bound=Callable[..., Any])
# Nothing here allocates, and counting references to arrays would triple the time of a period.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "_nrt": False}


def step(function: Function) -> Function:
    """For a function that only compiled code calls."""
    only_inside = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "forceinline": True}
    return cast(Function, numba.njit(**_OPTIONS, **only_inside)(function))


def entry_point(function: Function) -> Function:
    """For a function that Python calls. With nowhere to keep it, it is compiled on every run."""
    compiled = numba.njit(**_OPTIONS)(function)
    usual = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = _folder()
    with suppress(RuntimeError, OSError):
        compiled._cache = _ForgivingCache(function)
    numba.config.CACHE_DIR = usual
    return cast(Function, compiled)


class _ForgivingCache(FunctionCache):  # type: ignore[misc]
    """Numba's own cache fails the call when its disk is full or a power cut has garbled it."""

    def load_overload(self, *arguments: Any) -> Any:
        try:
            return super().load_overload(*arguments)
        except Exception:
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, *arguments: Any) -> None:
        with suppress(Exception):
            super().save_overload(*arguments)


@cache
def _folder() -> str:
    """Numba notices a change only in an entry point's own file, so the name covers the others."""
    here, digest = Path(__file__).parent, hashlib.sha256(__version__.encode())
    layouts = [here.parent / f"{name}.py" for name in ("records", "rule", "parameters", "days")]
    layouts.append(here.parents[1] / "ledger" / "daily.py")
    for source in (*sorted(here.glob("*.py")), *layouts):
        with suppress(OSError):
            digest.update(source.read_bytes())
    root = Path(os.environ.get("NUMBA_CACHE_DIR") or cache_folder())
    return str(root / f"kernel-{digest.hexdigest()[:12]}")
