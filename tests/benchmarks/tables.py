"""How often an encoding is guessed right, and what it costs to refuse a workbook."""

import io
import random
import tempfile
import zipfile
from contextlib import suppress
from dataclasses import replace
from datetime import date
from pathlib import Path

import xlsxwriter
from python_calamine import CalamineWorkbook

from perishgui import FileError
from perishgui.files.sheets.code_pages import likely_code_page
from perishgui.files.sheets.reader import read_sheets
from perishgui.files.sheets.sheet import MAX_ROWS, column_letter
from tests.benchmarks.analyses import peak_bytes
from tests.benchmarks.measure import report, side_by_side
from tests.files.sheets.workbooks import write_workbook
from tests.product_names import CODE_PAGES, NAMES, saved, table_of
from tests.recording import count_from
from tests.samples import PAPER

DRAWS = 20


def guessed_right(count, on_own_system):
    draw, right = random.Random(0), []
    for language, page in CODE_PAGES.items():
        for capitals in (False, True) * (DRAWS // 2):
            table = table_of(draw.sample(NAMES[language], count))
            data = saved(table.upper() if capitals else table, page)
            if not data.isascii():
                guess = likely_code_page(data, page if on_own_system else "cp1252")
                right.append(data.decode(guess) == data.decode(page))
    return f"{sum(right) / len(right):.1%}"


def long_workbook(path, rows, columns=10):
    cells = "".join(f'<c r="{column_letter(at)}#"><v>{at}.5</v></c>' for at in range(columns))
    template = io.BytesIO(write_workbook(path, [[1]]).read_bytes())
    with zipfile.ZipFile(template) as old, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            with new.open(name, "w") as member:
                if "sheet1" not in name:
                    member.write(old.read(name))
                    continue
                member.write(b"<worksheet><sheetData>")
                for row in range(1, rows + 1):
                    member.write(f'<row r="#">{cells}</row>'.replace("#", str(row)).encode())
                member.write(b"</sheetData></worksheet>")
    return path


def count_over_library(folder, rows=20_000):
    """A wide stock export as a count, over the workbook library's reading of its bare cells."""
    path, scenarios = Path(folder, "count.xlsx"), [replace(PAPER, name=f"P{n}") for n in range(500)]
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Product", "Qty", "Use by", *(f"Note {n}" for n in range(14))])
        for row in range(1, rows):
            sheet.write_row(row, 0, [f"P{row % 500}", row % 9, "2026-12-23", *range(row, row + 14)])
    ours, bare = side_by_side(
        lambda: count_from(path, scenarios, date(2026, 12, 21)),
        lambda: CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python(),
        rounds=3,
    )
    return ours / bare


def main():
    print("Tables")
    for count in (40, 10, 3):
        figure = f"{guessed_right(count, False)}, or {guessed_right(count, True)} on its own"
        report(f"Encoding right from {count} names, on a Western system", figure)
    with tempfile.TemporaryDirectory() as folder:
        ratio = count_over_library(folder)
        report("A workbook as a count, over reading its bare cells", f"{ratio:.1f}")
        too_long = long_workbook(Path(folder, "long.xlsx"), MAX_ROWS + 2)
        tenth = long_workbook(Path(folder, "tenth.xlsx"), MAX_ROWS // 10)

        def refuse():
            with suppress(FileError):
                read_sheets(too_long)

        refusal, reading = side_by_side(refuse, lambda: read_sheets(tenth), rounds=3)
        share = peak_bytes(refuse) / too_long.stat().st_size
        report("Refusing too many rows, over reading a tenth of them", f"{refusal / reading:.2f}")
        report("Memory for that refusal, over the file's size", f"{share:.1f}")
