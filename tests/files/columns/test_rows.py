from datetime import date

import pytest

from perishgui import FileError
from perishgui.files.columns.declared import NAME, Column, Holds, find_columns
from perishgui.files.columns.meanings import Meaning
from perishgui.files.columns.rows import TableReader
from perishgui.files.sheets.reader import sheet_from_text
from perishgui.model.inputs import Input, Section

LOG = (
    Column("date", [Meaning.DATE], Holds.DATE, required=True),
    Column("name", NAME, Holds.LABEL, required=True),
    Column("units", [Meaning.UNITS], Input("Units", Section.OTHER, ""), adds_up=True),
    Column("reason", [], Holds.TEXT),
)


def read(text):
    sheet = sheet_from_text(text, "log.csv")
    return TableReader(sheet, LOG, find_columns(sheet, LOG, "waste log"))


def test_a_declared_table_gives_typed_rows_and_numbered_errors():
    table = read("Week 3;;\nDatum;Artikel;Menge;Reason;By\n13.01.2026;Brot;1,5;old;A\n"
                 "14.01.2026;Brot;-2;;B\n;Summe;3;;")  # fmt: skip
    good, bad = table.rows()
    assert good.values == {"date": date(2026, 1, 13), "name": "Brot", "units": 1.5, "reason": "old"}
    assert bad.message(bad.error) == "Row 4: Units must be at least 0, not -2."
    assert (table.unused, table.notes) == (["By"], ["Left out 1 row of totals: row 5 (“Summe”)."])


def test_a_missing_column_is_named():
    with pytest.raises(FileError, match="no waste log: it needs a column called date"):
        read("Product,Qty\nRye,2")
