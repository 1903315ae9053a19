from perishgui.files.history.layout import Role
from perishgui.ledger.book import Kind
from perishgui.ui.kit.worker import running_jobs
from tests.exports import DAYS, RYE, SALES, text_of
from tests.histories import simulated_history, write_history
from tests.samples import DATA, HISTORY
from tests.ui.bringing import answer, read, unfold
from tests.ui.planner import accept, cells, click, pick, type_into, wait_until

BRING = "Bring In Files"


def fits(dialog):
    return read(dialog).found.fits


def test_a_history_becomes_planned_products_with_a_ledger_in_one_undo_step(planner):
    def create(dialog):
        assert "Shelf life is needed" in read(dialog).problem.text()
        assert not dialog.ok.isEnabled()
        tab = dialog.details.fit
        assert tab.isVisible()
        assert "±" in cells(tab.results.listing.view)[0][3]
        assert "Weekday factors: Mon" in tab.results.summary.text()
        figure = tab.results.figure
        assert len(figure.table(figure.data).rows) == 182 + 14
        type_into(tab.new_form.fields["shelf_life"], "4", finish=False)
        type_into(tab.new_form.fields["cost_percent"], "50", finish=False)
        accept(dialog)

    before = len(planner.names)
    planner.choose(BRING, HISTORY, create)
    wait_until(lambda: all(planner.document.project.plans))
    assert planner.names[-2:] == ["Strawberries (synthetic)", "Yoghurt (synthetic)"]
    assert planner.document.project.entries[-1].book.days(Kind.SALES).bits.bit_count() == 182
    planner.document.undo_stack.undo()
    assert len(planner.names) == before


def test_without_stock_the_typical_stock_is_asked_for_and_the_fit_lent(planner):
    def lend(dialog):
        pick(unfold(dialog, "Columns").columns.mapping.choices[Role.STOCK], "—")
        tab = unfold(dialog, "Fit and forecast").fit
        assert "no stock column" in tab.results.warnings.text()
        type_into(tab.stock_form.fields["typical_stock"], "200", finish=False)
        read(dialog)
        tab.results.listing.view.selectRow(1)
        click(tab.lend)
        assert "takes the demand of" in read(dialog).lines.text()
        accept(dialog)

    planner.choose(BRING, HISTORY, lend)
    scenario = planner.scenario
    assert (scenario.primary_observed_stock, scenario.list_price) == (200, 3.49)


def test_a_history_of_the_projects_products_refits_and_records_them_only_once(planner, tmp_path):
    before = planner.document.project.scenarios
    sold = {s.name: simulated_history(0, 84, price=s.list_price) for s in before[:2]}
    write_history(path := tmp_path / "sales.csv", sold | {"Carrier bag": simulated_history(1, 84)})

    def update(dialog):
        assert "“Carrier bag”" in read(dialog).warnings.text()
        rows = cells(unfold(dialog).changes)
        assert [row[1] for row in rows[:3]] == ["Left out", "Changed", "Changed"]
        assert rows[1][2].startswith("Sales ")
        click(dialog.ok)

    def again(dialog):
        assert read(dialog).lines.text().startswith("Sales from")
        assert not fits(dialog)
        click(unfold(dialog, "Columns").columns.switches["fits"])
        assert len(fits(dialog)) == 3
        dialog.reject()

    planner.choose(BRING, path, update)
    project = planner.document.project
    assert [a != b for a, b in zip(before, project.scenarios, strict=True)][:3] == [1, 1, 0]
    assert [bool(entry.book) for entry in project.entries[:3]] == [True, True, False]
    wait_until(lambda: not planner.window.solving.worker.busy)
    planner.choose(BRING, path, again)
    planner.document.undo_stack.undo()
    assert not planner.document.project.has_ledger
    assert planner.document.project.scenarios == before


def test_an_unclear_date_order_is_asked_for(planner, tmp_path):
    path = tmp_path / "sales.csv"
    path.write_text("date,units,price\n" + "".join(f"{d}/1/2024,5,2\n" for d in range(1, 12)))

    def settle(dialog):
        assert "day-first or month-first" in read(dialog).problem.text()
        assert "Too few rows" in answer(dialog, "Day first").problem.text()
        assert not dialog.ok.isEnabled()
        dialog.reject()

    planner.choose(BRING, path, settle)
    assert not planner.document.modified


def test_a_long_fit_shows_progress_and_can_be_cancelled(planner, tmp_path):
    write_history(tmp_path / "sales.csv", dict.fromkeys(range(400), simulated_history(0, 60)))

    def cancel(dialog):
        wait_until(lambda: "of 400" in dialog.status.text())
        dialog.reject()
        assert (dialog.worker.busy, dialog.outcome) == (False, None)

    planner.choose(BRING, tmp_path / "sales.csv", cancel)
    wait_until(lambda: not running_jobs())
    assert not planner.document.modified


def test_what_a_row_covers_and_what_repeated_dates_mean_is_asked(planner, tmp_path):
    path = tmp_path / "sales.csv"
    path.write_text(text_of("date,units,revenue", [(s.day, s.units, s.revenue) for s in SALES]))

    def settle(dialog):
        read(dialog)
        mapping = dialog.details.columns.mapping
        assert mapping.isVisible()
        pick(mapping.repeats, "Sum them")
        assert len(fits(dialog)[0].primary.history) == len(DAYS)
        pick(mapping.choices[Role.DATE], "—")
        assert not fits(dialog)
        assert not dialog.ok.isEnabled()
        pick(mapping.row_covers, "A week")
        assert "history is by the week" in read(dialog).problem.text()
        dialog.reject()

    planner.choose(BRING, path, settle)


def test_a_column_for_each_product_is_found_and_can_be_turned_off(planner):
    def look(dialog):
        assert [fit.name for fit in fits(dialog)] == ["butter bun", "plain loaf"]
        box = unfold(dialog, "Columns").columns.mapping.product_columns
        assert box.isChecked()
        box.click()
        assert "unless that is money" in read(dialog).problem.text()
        dialog.reject()

    planner.choose(BRING, DATA / "inputs" / "receipt_total_as_units.csv", look)


def test_a_column_for_each_product_is_offered_when_no_units_are_found(planner, tmp_path):
    path = tmp_path / "sales.csv"
    path.write_text(text_of("date,Rye,Cake", [(s.day, s.units, s.units // 3) for s in RYE]))

    def settle(dialog):
        read(dialog)
        box = dialog.details.columns.mapping.product_columns
        assert box.isVisible()
        box.click()
        assert [fit.name for fit in fits(dialog)] == ["Rye", "Cake"]
        dialog.reject()

    planner.choose(BRING, path, settle)
