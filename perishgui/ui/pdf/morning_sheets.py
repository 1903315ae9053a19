"""All of a morning's sheets, written into one folder."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from perishgui.errors import FileError
from perishgui.files.disk import fingerprint
from perishgui.files.reports.order_tables import supplier_table
from perishgui.files.reports.xlsx_export import XLSX, write_xlsx
from perishgui.morning.line import Line
from perishgui.progress import Progress
from perishgui.project import Project
from perishgui.ui.pdf.staff_sheet import write_staff_sheet

# Two of these, at up to four bytes a character, must fit a name of 255 bytes.
_LONGEST_LABEL = 26


class Written(NamedTuple):
    paths: list[Path]
    problems: list[str]


def write_sheets(
    project: Project, lines: Sequence[Line], store: str | None, folder: Path, progress: Progress
) -> Written:
    """A staff sheet for each store and an order for each supplier. One failure stops no other.

    `lines` are all of one day, and of `store` if one is given.
    """
    stores = _file_labels(scenario.store for scenario in project.scenarios)
    suppliers = _file_labels(scenario.supplier for scenario in project.scenarios)
    by_store, by_supplier = defaultdict(list), defaultdict(list)
    for line in lines:
        if line.scenario:
            by_store[line.scenario.store].append(line)
            by_supplier[line.scenario.supplier].append(line)

    def named(suffix: str, *words: str) -> Path:
        return folder / (" ".join(filter(None, (str(lines[0].day), *words))) + suffix)

    jobs: dict[Path, Callable[[Path, Progress], None]] = {
        named(".pdf", "Staff sheet", stores[each]): partial(write_staff_sheet, own, project.units)
        for each, own in by_store.items()
    }
    for supplier, own in by_supplier.items():
        path = named(XLSX, "Order", suppliers[supplier], f"for {stores[store]}" if store else "")
        # An order that was written earlier and is now nothing must not be left to be sent.
        if any(line.orders for line in own) or fingerprint(path):
            jobs[path] = partial(write_xlsx, supplier_table(own))
    written = Written([], [])
    for index, (path, write) in enumerate(jobs.items()):
        progress.advance(index / len(jobs), f"Writing {path.name}")
        try:
            write(path, progress.cancel_only())
            written.paths.append(path)
        except FileError as error:
            written.problems.append(str(error))
    return written


def _file_labels(labels: Iterable[str | None]) -> dict[str | None, str]:
    """Each as every system takes it in a file's name, and no two alike."""
    found: dict[str | None, str] = {None: ""}
    taken = {""}
    for label in sorted(set(filter(None, labels))):
        words = re.sub(r'[\\/:*?"<>|\x00-\x1f]', " ", label).split()
        name = plain = " ".join(words)[:_LONGEST_LABEL].strip(" .")
        number = 1
        while name.casefold() in taken:
            name = f"{plain} ({(number := number + 1)})".strip()
        taken.add(name.casefold())
        found[label] = name
    return found
