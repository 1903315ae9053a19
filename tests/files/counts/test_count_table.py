from datetime import date

from perishgui.files.counts.table import read_count
from perishgui.files.sheets.reader import sheet_from_text
from perishgui.model.catalogue import Catalogue
from tests.samples import PAPER


def test_a_dated_row_without_units_is_not_taken_for_none():
    sheet = sheet_from_text("name,units,expiry\npaper,4,2026-03-02\npaper,n/a,2026-03-03", "count")
    counts = read_count(sheet, Catalogue([PAPER]), date(2026, 3, 2)).morning.counts
    assert counts[PAPER.identity].problem.startswith("Row 3: It gives a date but no units")
