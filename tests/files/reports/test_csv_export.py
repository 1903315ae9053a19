import csv
import io

from hypothesis import example, given
from hypothesis import strategies as st

from perishgui.files.reports.csv_export import Table, delimited_text
from perishgui.files.sheets.formulas import kept_on_reading, unguarded


def split(text, separator):
    return list(csv.reader(io.StringIO(text, newline=""), delimiter=separator))


@given(st.text("a=-@'\" ,;\t\r\n", max_size=8), st.sampled_from(",;\t"))
@example("a;=1+1", ",")
@example("a,=1+1", ";")
@example('a\t"=1+1', ",")
@example("a\n=1+1", ",")
@example(";\t=", "\t")
def test_no_separator_lays_a_formula_bare_and_the_text_reads_back(text, separator):
    written = "".join(delimited_text(Table(["a", "b", "c"], [["x", text, "y"]]), separator, "."))
    for expected in ",;\t":
        cells = [cell for row in split(written, expected) for cell in row]
        assert not any(cell.lstrip().startswith(tuple("=+-@")) for cell in cells)
    assert unguarded(split(written, separator)[1][1]) == text
    assert unguarded(kept_on_reading(text)) == text


def test_the_separator_of_the_file_itself_needs_no_guard():
    written = "".join(delimited_text(Table.by_column(name=["Milk, -20%"]), ",", "."))
    assert written == 'name\n"Milk, -20%"\n'
