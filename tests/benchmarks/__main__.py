"""python -m tests.benchmarks [NAME ...]: each figure is a ratio measured in one run."""

import os
import sys
import tempfile
from importlib import import_module

NAMES = (
    "accuracy",
    "demand",
    "solvers",
    "store_accuracy",
    "full_shelves",
    "exact",
    "gluts",
    "planning",
    "service",
    "orders",
    "recording",
    "ledger",
    "analyses",
    "tables",
    "receipts",
    "histories",
    "window",
)

with tempfile.TemporaryDirectory() as profile:
    for kind in ("CONFIG", "DATA", "CACHE"):
        os.environ[f"XDG_{kind}_HOME"] = profile
    for name in sys.argv[1:] or NAMES:
        print(f"\n{name}")
        import_module(f"tests.benchmarks.{name}").main()
