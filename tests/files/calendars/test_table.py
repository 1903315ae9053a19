from datetime import date

import pytest

from perishgui.files.calendars.table import read_calendar
from perishgui.files.reports.calendar_table import calendar_table
from perishgui.files.reports.csv_export import CsvStyle, write_csv
from perishgui.files.reports.xlsx_export import write_xlsx
from perishgui.files.sheets.reader import read_sheets, sheet_from_text
from perishgui.model.calendar import Event, EventKind
from tests.recording import record, recording, store

HEADER = "from,to,kind,name,category,store,supplier,label,percent_off,price,factor\n"
TABLE = HEADER + (
    "2026-12-25,2026-12-26,closed,,,,,Christmas,,,\n"
    "2026-12-28,,no delivery,,,Hull,Dairy Co,,,,\n"
    "2026-12-01,2026-12-07,promotion,Milk,,,,,25,,\n"
    "2026-12-08,,promotion,Rye,,,,=half,,1.25,2.5\n"
    "2026-12-23,,demand,,Meat,,,,,,1.5\n"
    "2026-07-04,,demand,,,,,Fair,,,\n"
)


def read(text):
    return read_calendar(sheet_from_text(text, "calendar.csv"))


@pytest.mark.parametrize("style", [*CsvStyle, None])
def test_a_calendar_reads_back_as_it_was_written(tmp_path, style):
    events, path = read(TABLE).events, tmp_path / "calendar"
    if style:
        write_csv(calendar_table(events), path, style)
    else:
        write_xlsx(calendar_table(events), path)
    assert (len(events), read_calendar(read_sheets(path)[0]).events) == (6, events)


def test_a_planners_own_titles_and_words():
    table = read(
        "Start date,End date,Type,Product,Branch,Event,% off,Multiplier\n"
        "25/12/2026,,Shop shut,All,,Christmas,,\n"
        "28/12/2026,,No deliveries,,Hull,,,\n"
        "01/12/2026,07/12/2026,Special offer,Milk,,,25%,\n"
        "23/12/2026,,Busy,,,Rush,0,1.5\n"
    )
    assert [event.kind for event in table.events] == list(EventKind)
    assert table.events[0] == Event(*[date(2026, 12, 25)] * 2, EventKind.CLOSED, label="Christmas")
    assert (table.events[2].percent_off, table.events[3].factor, table.notes) == (25, 1.5, [])


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("2026-12-25,2026-12-24,closed,,,,,,,,", "before it begins"),
        ("2026-12-24,,closed early,,,,,,,,", "no kind of entry"),
        ("2026-12-24,,party,,,,,,,,", "no kind of entry"),
        ("soon,,closed,,,,,,,,", "no date"),
        (",,closed,,,,,,,,", "no first day"),
        ("2026-12-24,,promotion,Milk,,,,,,,", "percentage off or a price"),
        ("2026-12-24,,promotion,Milk,,,,,0.25,,", "Write 25"),
        ("2026-12-24,,demand,,,,,,,,", "Give a factor"),
    ],
)
def test_a_bad_row_is_named_and_the_others_come_in(row, said):
    events, (problem,), _ = read(f"{TABLE}{row}\n")
    assert (len(events), "Row 8" in problem, said in problem) == (6, True, True)


def test_twice_changes_nothing_and_the_same_dates_kind_and_scope_replace():
    project = record(calendar=TABLE)
    assert record(project, calendar=TABLE) == project
    deeper = HEADER + "2026-12-01,2026-12-07,promotion,MILK,,,,,40,,\n"
    after, _, lines = recording(project, calendar=deeper).preview(project)
    assert [event.percent_off for event in after.calendar.events] == [None, None, 40, *[None] * 3]
    assert lines == ["Calendar: 1 row replaced."]


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        (["01,07,promotion,Milk,25,", "07,09,promotion,Milk,30,"], "two prices"),
        (["01,07,promotion,Milk,25,", "01,07,promotion,Milk,30,"], "two prices"),
        (["01,07,demand,,,2", "03,03,demand,,,3"], "two factors"),
        (["01,07,promotion,Tofu,25,"], "matches no product"),
        (["01,07,promotion,Milk,25,", "07,09,promotion,Milk,25,"], None),
        (["01,07,promotion,Milk,25,", "08,09,promotion,Milk,30,"], None),
        (["01,07,demand,,,2", "03,03,demand,Milk,,3"], None),
        (["01,07,promotion,Milk,25,", "07,09,promotion,Milk,30,", "07,07,closed,,,"], None),
    ],
)
def test_entries_that_clash_or_match_nothing_are_named_once(rows, said):
    text = "".join(f"2026-12-{row[:3]}2026-12-{row[3:]}\n" for row in rows)
    found = recording(store(), calendar="from,to,kind,name,percent_off,factor\n" + text)
    assert [said in line for line in found.preview(store()).lines[1:]] == [True] * bool(said)
