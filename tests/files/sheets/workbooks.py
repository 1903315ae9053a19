"""Small workbooks, written by another library than the one that reads them."""

import openpyxl

from perishgui.files.sheets.reader import read_sheets


def write_workbook(path, rows, merges=()):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cells in merges:
        book.active.merge_cells(cells)
    book.save(path)
    return path


def workbook_sheet(folder, rows, merges=()):
    return read_sheets(write_workbook(folder / "book.xlsx", rows, merges))[0]
