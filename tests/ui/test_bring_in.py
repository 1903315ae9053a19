from dataclasses import replace

import pytest
from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QApplication

from perishgui import Project, load_project, save_project
from perishgui.ledger.book import Kind, Mark
from perishgui.ledger.count import Lot
from perishgui.ui.pages.today import TodayPage
from tests.planned import yoghurt
from tests.shop import confirm as confirmed_on
from tests.shop import counted, day
from tests.ui.bringing import answer, drop, read, unfold
from tests.ui.morning import set_the_clock
from tests.ui.planner import accept, click, pick

STORES = ("Hull", "Leeds", "York")
SUPPLIERS = {"Milk": "Dales", "Rye": "Bakers", "Salad": "Greens", "Ham": "Butcher"}


@pytest.fixture
def chain(launch, tmp_path):
    """Three stores and four suppliers, counted and confirmed on Monday. It is Tuesday."""
    plan = yoghurt()
    project = Project.of(
        replace(plan, scenario=plan.scenario.changed(name=name, store=store, supplier=supplier))
        for store in STORES
        for name, supplier in SUPPLIERS.items()
    )
    for at in range(len(project.entries)):
        project = counted(project, 0, Lot(25), at=at)
    save_project(confirmed_on(project, 0), tmp_path / "chain.perish")
    planner = launch(tmp_path / "chain.perish")
    set_the_clock(planner, day(1))
    return planner


def write(path, *rows):
    path.write_text("\n".join(rows), "utf-8")
    return path


def till(folder, offset):
    rows = (f"{day(offset)},{store},{name},20,2.5" for store in STORES for name in SUPPLIERS)
    return write(folder / f"export {day(offset)}.csv", "Date,Store,Product,Qty,Price", *rows)


def held(planner, kind, store="Hull", name="Milk"):
    (entry,) = (e for e in planner.document.project.entries if e.scenario.identity == (name, store))
    return entry.book.columns(kind)


class Clicks(QObject):
    count = 0

    def eventFilter(self, watched, event):
        self.count += event.type() is QEvent.Type.MouseButtonPress and watched.isWidgetType()
        return False


def test_an_ordinary_morning_takes_at_most_six_clicks(chain, tmp_path):
    (sheets := tmp_path / "sheets").mkdir()
    chain.answering(lambda: click(chain.page(TodayPage).confirm), sheets)
    page, clicks = set_the_clock(chain, day(2)), Clicks()
    export = till(tmp_path, 1)

    def choose_the_file(dialog):
        # One click on the file, and one on Open.
        clicks.count += 2
        chain.answer(dialog, export)

    QApplication.instance().installEventFilter(clicks)
    try:
        chain.answering(lambda: click(page.bring), choose_the_file, accept)
        chain.answering(lambda: click(page.confirm))
    finally:
        QApplication.instance().removeEventFilter(clicks)
    assert clicks.count == 5
    written = [path.name for path in sheets.glob(f"{day(2)}*")]
    assert all(any(each in name for name in written) for each in (*STORES, *SUPPLIERS.values()))
    saved = load_project(tmp_path / "chain.perish")
    assert all(entry.book.columns(Kind.SALES)[1].tolist() == [20] for entry in saved.entries)

    def supplier_file(dialog):
        assert read(dialog).kind.currentText() == "Deliveries"
        accept(dialog)

    drop(chain, list(sheets.glob(f"{day(2)}*Dales*")), supplier_file)
    ordered = held(chain, Kind.ORDERS)[1, -1]
    assert held(chain, Kind.DELIVERIES)[:2].T.tolist() == [[day(3).toordinal(), ordered]]


def test_files_of_every_kind_come_in_together_as_one_undo_step(chain, tmp_path):
    before, steps = chain.document.project, chain.document.undo_stack
    (tmp_path / "broken.xlsx").write_bytes(b"PK\x03\x04 not a workbook")
    paths = [
        write(tmp_path / "a.csv", "Item,Store,Counted", "Brie,Hull,7", "Caviar,Hull,1"),
        write(tmp_path / "b.csv", "Date,Store,Product,Wasted", f"{day(0)},Hull,Milk,3"),
        write(tmp_path / "c.csv", "Date,Store,Product,Received", f"{day(1)},Hull,Milk,12"),
        write(tmp_path / "d.csv", "from,kind", f"{day(4)},closed"),
        write(tmp_path / "e.csv", "Name,Store,Price,Cost,Life,Sales per day", "Brie,Hull,3,2,9,4"),
        till(tmp_path, 0),
        tmp_path / "broken.xlsx",
    ]

    def look(dialog):
        assert "“Caviar, Hull”" in read(dialog).warnings.text()
        assert [card.kind.currentText() for card in dialog.cards] == [
            "Stock count", "Waste", "Deliveries", "Calendar", "Range sheet", "Sales",
        ]  # fmt: skip
        assert "broken.xlsx" in dialog.unreadable.words.text()
        assert dialog.details is None
        accept(dialog)

    chain.choose("Bring In Files", paths, look)
    project = chain.document.project
    assert project.morning(day(1)).count(("Brie", "Hull")).lots == (Lot(7),)
    kinds = Kind.WASTE, Kind.DELIVERIES, Kind.SALES
    assert [held(chain, kind)[1].tolist() for kind in kinds] == [[3], [12], [20]]
    assert (len(project.calendar.events), steps.undoText()) == (1, "Bring in 6 tables")
    chain.window.solving.stop()
    steps.undo()
    assert chain.document.project == before


def test_a_plain_log_is_asked_about_once_and_tomorrows_needs_one_click(chain, launch, tmp_path):
    def log(offset):
        path = tmp_path / f"Report 7 {day(offset):%d.%m.%Y}.csv"
        return [write(path, "Date,Product,Quantity", f"{day(offset)},Milk,4")]

    def first(dialog):
        assert [each.text() for each in read(dialog).answers] == [
            "Sales", "Deliveries", "Waste", "Stock count",
        ]  # fmt: skip
        assert not dialog.ok.isEnabled()
        assert "name no store" in answer(dialog, "Waste").problem.text()
        assert answer(dialog, "York").lines.text().startswith("Waste on")
        accept(dialog)

    def second(dialog):
        card = read(dialog)
        assert (card.recalled.text(), card.store.currentText()) == ("As last time", "York")
        click(dialog.ok)

    drop(chain, log(0), first)
    chain.choose("Save")
    chain.choose("Quit")
    tomorrow = launch(tmp_path / "chain.perish")
    set_the_clock(tomorrow, day(2))
    drop(tomorrow, log(1), second)
    assert held(tomorrow, Kind.WASTE, "York")[1].tolist() == [4, 4]
    assert not held(tomorrow, Kind.WASTE).size


def test_what_was_taken_for_reduced_is_said_and_can_be_corrected(chain, tmp_path):
    rows = f"{day(0)},Milk,14,2.5", f"{day(0)},Milk,6,1.75"
    path = write(tmp_path / "Hull till.csv", "Date,Product,Qty,Price", *rows)

    def correct(dialog):
        assert "taken as reduced: 6 " in read(dialog).lines.text()
        pick(unfold(dialog, "Reduced sales").marks[30], "Not reduced")
        said = read(dialog).lines.text()
        assert "not reduced: 6 as marked" in said
        assert "taken as reduced" not in said
        accept(dialog)

    drop(chain, [path], correct)
    marks = dict(held(chain, Kind.SALES)[2:4].T.tolist())
    assert marks == {2.5: Mark.NOTHING, 1.75: Mark.NOT_REDUCED}


def test_a_file_is_left_out_and_one_without_dates_is_given_its_day(chain, tmp_path):
    paths = [
        write(tmp_path / "notes.csv", "Who,What", "Ann,Phone the baker"),
        write(tmp_path / "Leeds.csv", "Product,Units sold", "Milk,11", "Rye,9"),
    ]

    def look(dialog):
        assert "What does it hold?" in read(dialog).problem.text()
        pick(dialog.cards[0].kind, "Leave it out")
        assert str(day(0)) in read(dialog, 1).day.text.text()
        click(dialog.cards[1].day.earlier)
        accept(dialog)

    drop(chain, paths, look)
    assert held(chain, Kind.SALES, "Leeds")[:2].T.tolist() == [[day(-1).toordinal(), 11]]


def test_a_dropped_project_opens_and_takes_the_tables_beside_it(chain, launch, tmp_path):
    chain.choose("Quit")
    planner = launch()
    drop(planner, [till(tmp_path, 0), tmp_path / "chain.perish"], accept)
    assert (planner.document.title, held(planner, Kind.SALES)[1].tolist()) == ("chain", [20])


def test_an_empty_clipboard_and_an_unreadable_file_say_so(planner, tmp_path):
    QApplication.clipboard().clear()
    planner.choose("Paste Table", "OK")
    drop(planner, [write(tmp_path / "nothing.csv", "")], "OK")
    assert "holds no table" in planner.messages[0]
    assert "nothing.csv is empty" in planner.messages[1]
