"""python -m tests.benchmarks.practice FOLDER [SEED ...]: the whole loop in the practice store.

The folder holds that store's `drive.py`, which uses the installed command alone.
"""

import contextlib
import sys
import tempfile
from importlib import import_module


def main(folder, seeds):
    sys.path.insert(0, folder)
    drive, rules = import_module("drive"), import_module("rules")
    command = drive.perishgui

    def never_marking_down(*words):
        is_first_plan = words[0] == "plan" and "--set" in words
        return command(*words, *["--set", "discount_shop=no"] * is_first_plan)

    ways = [(records, records, command) for records in ("logs", "till", "full")]
    for seed in seeds:
        past = drive.with_history(seed, 48)
        best = drive.run(past, drive.each(rules.informed))
        for name, records, way in [*ways, ("no markdowns", "logs", never_marking_down)]:
            drive.perishgui = way
            with tempfile.TemporaryDirectory() as place, contextlib.chdir(place):
                drive.show(f"seed {seed}, {name}", drive.run(past, drive.product(records)), best)


if __name__ == "__main__":
    main(sys.argv[1], list(map(int, sys.argv[2:])) or [1, 2])
