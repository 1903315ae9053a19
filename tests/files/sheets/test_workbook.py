import io
import re
import zipfile

import openpyxl
import pytest
import xlsxwriter

from perishgui import FileError
from perishgui.files.sheets import sheet_xml, workbook
from perishgui.files.sheets.reader import read_sheets
from tests.files.sheets.workbooks import write_workbook


@pytest.fixture
def never_laid_out(monkeypatch):
    monkeypatch.delattr(workbook, "CalamineWorkbook")


def rewritten(path, change):
    with zipfile.ZipFile(io.BytesIO(path.read_bytes())) as old, zipfile.ZipFile(path, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if "sheet1" in name else old.read(name))
    return path


@pytest.mark.parametrize("block_bytes", [1, 7, 64, 601])
def test_a_formula_keeps_its_value_wherever_a_block_ends(tmp_path, monkeypatch, block_bytes):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        sheet = book.add_worksheet()
        for row in range(20):
            sheet.write_formula(row, 0, "=" + "0+" * 20 * row + str(row), None, row)
    monkeypatch.setattr(sheet_xml, "BLOCK_BYTES", block_bytes)
    assert read_sheets(tmp_path / "book.xlsx")[0].rows == [[row] for row in range(20)]


def test_cells_that_do_not_state_their_place_are_still_checked(tmp_path):
    path = write_workbook(tmp_path / "book.xlsx", [["a", "b"], [1, "#N/A"], ["=1+1", 2]])
    rewritten(path, lambda xml: re.sub(rb' r="\w+"', b"", xml))
    assert read_sheets(path)[0].rows[1:] == [[1, sheet_xml.ERROR], [sheet_xml.UNCALCULATED, 2]]


@pytest.mark.parametrize("place", ["SF59000", "XFD3", "B1048576", "M400000"])
@pytest.mark.usefixtures("never_laid_out")
def test_a_far_away_cell_is_named(tmp_path, place):
    book = openpyxl.Workbook()
    book.active["A1"], book.active[place] = "name", "x"
    book.save(tmp_path / "book.xlsx")
    with pytest.raises(FileError, match=f"reaches to {place}\\."):
        read_sheets(tmp_path / "book.xlsx")


def test_a_far_away_cell_that_is_only_formatted_does_not_count(tmp_path):
    far = b'<row r="900000"><c r="XFC900000" s="0"></c><c r="XFD900000" s="0"/></row></sheetData>'
    path = write_workbook(tmp_path / "book.xlsx", [["name"]])
    rewritten(path, lambda xml: xml.replace(b"</sheetData>", far))
    assert read_sheets(path)[0].rows == [["name"]]


@pytest.mark.usefixtures("never_laid_out")
def test_the_cell_limit_holds_for_all_sheets_together(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "MAX_CELLS", 150)
    book = openpyxl.Workbook()
    book.active["J10"] = book.create_sheet()["J10"] = 1
    book.save(tmp_path / "book.xlsx")
    with pytest.raises(FileError, match="together have more than the limit of 150"):
        read_sheets(tmp_path / "book.xlsx")


@pytest.mark.parametrize(
    ("number", "shown"), [(-1e12, "yyyy-mm-dd"), (-1e300, "hh:mm"), (1e9, "[h]:mm:ss")]
)
def test_a_number_too_large_for_its_date_cell_is_named(tmp_path, number, shown):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        sheet = book.add_worksheet("Sales")
        sheet.write_column("B3", ["date", 1])
        sheet.write("B5", number, book.add_format({"num_format": shown}))
    with pytest.raises(FileError, match=r"row 5 of the sheet “Sales”.*too large"):
        read_sheets(tmp_path / "book.xlsx")
