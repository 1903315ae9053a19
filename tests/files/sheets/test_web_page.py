from pathlib import Path

import pytest

from perishgui import FileError, read_scenarios
from perishgui.files.sheets.reader import read_sheets


def test_a_web_page_called_xls_is_read_as_its_table():
    (sheet,) = read_sheets(Path(__file__).parents[2] / "data/inputs/html_saved_as.xls")
    assert sheet.rows[:2] == [["date", "units", "price"], ["2025-01-06", "60", "2.00"]]
    assert len(sheet.rows) == 85


def test_spans_entities_and_unclosed_cells_read_as_a_browser_shows_them(tmp_path):
    (tmp_path / "range.xls").write_text(
        "<!DOCTYPE html><style>td { color: red }</style><table><tr><td>Printed today</table>"
        "<TABLE><tr><th colspan=6>Range<tr><th>Store<th>Product<th>Price<th>Cost<th>Shelf<br>life"
        "<th>Sales per day<tr><td rowspan=2>Leeds<td><b>P&acirc;t&eacute;</b> &amp; toast<td>3"
        "<td rowspan='2'>1<td>2<td>&nbsp;40<tr><td>Bun<td>2<td>1<td>90</TABLE>"
    )
    scenarios, bad = read_scenarios(tmp_path / "range.xls")
    assert not bad
    assert [(s.name, s.store, s.unit_cost, s.primary_observed_sales) for s in scenarios] == [
        ("Pâté & toast", "Leeds", 1, 40),
        ("Bun", "Leeds", 1, 90),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "<html><body>Please sign in</body></html>",
        '<?xml version="1.0"?><Workbook><Table><Row><Cell>name</Cell></Row></Table></Workbook>',
        "MIME-Version: 1.0\n\n<table><tr><td>1=\n2</td></tr></table>",
    ],
)
def test_other_markup_is_refused_with_the_way_out(tmp_path, text):
    (tmp_path / "range.xls").write_text(text)
    with pytest.raises(FileError, match="save it as XLSX"):
        read_sheets(tmp_path / "range.xls")
