import tracemalloc

import pytest

from perishgui import FileError
from perishgui.files.history import tally
from perishgui.files.history.guess import suggested_layout
from perishgui.files.history.table import read_history
from perishgui.files.sheets import long_text, sheet
from perishgui.files.sheets.reader import read_sheets
from perishgui.progress import Cancelled, Progress
from tests.exports import RYE, SALES, assert_reads_as, receipt_lines, text_of

TILL = text_of("Item,Date,Qty,Price", receipt_lines(), ";")


@pytest.fixture(autouse=True)
def _every_file_is_long(monkeypatch):
    for module, name, value in (
        (long_text, "_LONG_BYTES", 1000),
        (long_text, "_HEAD_ROWS", 200),
        (long_text, "_BLOCK", 1000),
        (sheet, "BLOCK_ROWS", 50),
        (tally, "_FIRST_MERGE", 100),
        (sheet, "MAX_ROWS", 500),
    ):
        monkeypatch.setattr(module, name, value)


def history(path, **options):
    (table,) = read_sheets(path, streamed=True)
    assert len(table.rows) == 200
    return read_history(table, suggested_layout(table), **options)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("start", ["", "sep=;\r\n", "Sales report\r\n\r\n"])
def test_a_history_past_the_row_limit_is_summed_as_it_is_read(tmp_path, encoding, start):
    text = f"{start}{TILL}Crème brûlée;2025-03-02;1;3\r\n"
    (path := tmp_path / "till.csv").write_bytes(text.encode(encoding))
    table = history(path)
    assert table.groups.pop().name == "Crème brûlée"
    assert_reads_as(table)


def test_reading_reports_progress_and_can_be_cancelled(tmp_path):
    (path := tmp_path / "till.csv").write_text(TILL)
    seen = []
    progress = Progress(lambda done, _: seen.append(done), is_cancelled=lambda: len(seen) > 10)
    with pytest.raises(Cancelled):
        history(path, progress=progress)
    assert seen == sorted(seen)
    assert 0 < seen[-1] < 1


def test_too_many_product_days_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(tally, "MAX_PRODUCT_DAYS", 100)
    (path := tmp_path / "till.csv").write_text(TILL)
    with pytest.raises(FileError, match="limit of 100 days"):
        history(path)


def test_a_label_given_once_holds_from_one_block_of_rows_to_the_next(tmp_path):
    sales = [*receipt_lines(RYE), *receipt_lines(SALES[len(RYE) :])]
    rows = [(s.product * (s.product != sales[n - 1].product), *s[1:]) for n, s in enumerate(sales)]
    (path := tmp_path / "till.csv").write_text(text_of("Item,Date,Qty,Price", rows))
    assert_reads_as(history(path))


@pytest.mark.parametrize(
    ("start", "cell"),
    [("", "twelve chars"), ("", "123456789012"), ("a,b\n" * 40, "twelve chars")],
    ids=["words", "no header", "narrow at first"],
)
def test_a_table_past_the_cell_limit_is_refused_unloaded(tmp_path, monkeypatch, start, cell):
    monkeypatch.setattr(sheet, "MAX_CELLS", 400_000)
    (path := tmp_path / "wide.csv").write_text(start + (f"{cell}," * 1000 + "\n") * 450)
    tracemalloc.start()
    with pytest.raises(FileError, match="limit of 400,000 cells"):
        read_sheets(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < path.stat().st_size / 3
