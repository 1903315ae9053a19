"""Runs a built or installed program through every part that loads a library only when needed.

python3 packaging/smoke_check.py PROGRAM
"""

import csv
import os
import subprocess
import sys
import tempfile
from datetime import date, timedelta
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parent.parent / "resources" / "examples"
NAME = "Crème fraîche épaisse"
TABLE = f"name,price,cost,shelf life,sales per day\n{NAME},2.5,1,4,20\n"


class Trial:
    """A program with a working folder and a cache of its own."""

    def __init__(self, program: Path, folder: Path) -> None:
        self.program, self.folder, self.cache = program, folder, folder / "cache"
        self.said = ""

    def run(self, *arguments: str | Path, within: str = ".") -> list[dict[str, str]]:
        """The rows that it prints."""
        environment = {name: v for name, v in os.environ.items() if not name.startswith("PYTHON")}
        environment["NUMBA_CACHE_DIR"] = str(self.cache)
        done = subprocess.run(
            [self.program, *arguments], cwd=self.folder / within, env=environment,
            capture_output=True, encoding="utf-8", timeout=600,
        )  # fmt: skip
        require(done.returncode == 0, f"{arguments[0]} failed.\n{done.stderr}")
        self.said = done.stderr
        return list(csv.DictReader(done.stdout.splitlines()))

    def cached(self) -> dict[Path, int]:
        return {file: file.stat().st_mtime_ns for file in self.cache.rglob("*.nbc")}


def check(program: Path) -> None:
    with tempfile.TemporaryDirectory(prefix="우리 가게 ") as folder:
        trial = Trial(program, Path(folder))
        check_planning(trial)
        check_orders(trial)
        check_a_morning(trial)
        check_other_commands(trial)


def check_planning(trial: Trial) -> None:
    (table := trial.folder / "range.csv").write_text(TABLE, "cp1252")
    (first,) = trial.run("plan", table)
    require(first["name"] == NAME, f"it read “{NAME}” as “{first['name']}”.")
    require(float(first["profit"]) > 0, "its plan earns nothing.")
    cached = trial.cached()
    require(bool(cached), "it keeps no compiled simulator.")
    (trial.folder / "elsewhere").mkdir()
    (second,) = trial.run("plan", table, within="elsewhere")
    require(trial.cached() == cached, "it compiles the simulator on every run.")
    require(second == first, "the simulator that it kept gives another plan.")


def check_orders(trial: Trial) -> None:
    trial.run("plan", "range.csv", "-o", "range.perish")
    (trial.folder / "count.csv").write_text(f"name,units\n{NAME},5\n", "utf-8")
    for name, start in (("orders.xlsx", b"PK"), ("orders.pdf", b"%PDF")):
        trial.run("order", "range.perish", "--stock", "count.csv", "-o", name)
        require((trial.folder / name).read_bytes().startswith(start), f"{name} is of another kind.")


def check_a_morning(trial: Trial) -> None:
    """Sales up to a Christmas Eve, and then its order, which must know of the holiday."""
    eve = date(2024, 12, 24)
    sales = "".join(f"{eve - timedelta(n)},{NAME},{18 + n % 5},2.5\n" for n in range(1, 43))
    (trial.folder / "till.csv").write_text(f"date,name,units,price\n{sales}", "utf-8")
    trial.run("record", "range.perish", "--sales", "till.csv", "--country", "GB")
    morning = "order", "range.perish", "--date", str(eve)
    trial.run(*morning, "--stock", "count.csv", "--confirm", "-o", "staff.pdf")
    require("Christmas" in trial.said or "holidays" in trial.said, "it knows no holidays.")
    require((trial.folder / "staff.pdf").read_bytes().startswith(b"%PDF"), "it has no staff sheet.")
    (line,) = trial.run(*morning)
    require(float(line["order_quantity"]) > 0, "it has forgotten the confirmed morning.")


def check_other_commands(trial: Trial) -> None:
    trial.run("solve", EXAMPLES / "paper-table-1.perish", "-o", "solved.xlsx")
    require(bool(trial.run("solve", "solved.xlsx")), "it cannot read its own workbook.")
    trial.run("solve", "range.perish", "-o", "report.pdf")
    require(bool(trial.run("fit", EXAMPLES / "synthetic-history.csv")), "it fits nothing.")


def require(condition: bool, fault: str) -> None:
    if not condition:
        sys.exit(f"The program is broken: {fault}")


if __name__ == "__main__":
    check(Path(sys.argv[1]).resolve())
