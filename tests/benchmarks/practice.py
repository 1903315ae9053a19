"""python -m tests.benchmarks.practice FOLDER: the whole loop in the practice store.

The folder holds that store's `drive.py`, which uses the installed command alone.
"""

import argparse
import contextlib
import itertools
import sys
import tempfile
from importlib import import_module

NO_MARKDOWNS = "no-markdowns"
WAYS = ("till", "full", "logs", NO_MARKDOWNS)


def varied(command, way, weeks):
    """The driver's command, which plans only every so many Mondays."""
    mondays = itertools.count()

    def run(*words):
        if words[0] != "plan":
            return command(*words)
        if "--set" in words:
            return command(*words, *(["--set", "discount_shop=no"] if way == NO_MARKDOWNS else []))
        return [] if next(mondays) % weeks else command(*words)

    return run


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder")
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2])
    parser.add_argument("--ways", choices=WAYS, nargs="+", default=WAYS)
    parser.add_argument("--plan-every", metavar="WEEKS", type=int, default=1)
    options = parser.parse_args()
    sys.path.insert(0, options.folder)
    drive, rules = import_module("drive"), import_module("rules")
    command = drive.perishgui
    for seed in options.seeds:
        past = drive.with_history(seed, 48)
        best = drive.run(past, drive.each(rules.informed))
        for way in options.ways:
            drive.perishgui = varied(command, way, options.plan_every)
            planner = drive.product("logs" if way == NO_MARKDOWNS else way)
            with tempfile.TemporaryDirectory() as place, contextlib.chdir(place):
                drive.show(f"seed {seed}, {way}", drive.run(past, planner), best)


if __name__ == "__main__":
    main()
