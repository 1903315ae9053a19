from perishgui.files.history.layout import Role
from tests.exports import DAYS, RYE, SALES, text_of
from tests.histories import simulated_history, write_history
from tests.samples import DATA, HISTORY
from tests.ui.planner import cells, click, pick, type_into, wait_until

FIT = "Fit from Sales History"


def test_a_history_becomes_solved_scenarios_in_one_undo_step(planner):
    def create(dialog):
        wait_until(lambda: dialog.fits)
        assert "±" in cells(dialog.results.listing.view)[0][3]
        assert "Weekday factors: Mon" in dialog.results.summary.text()
        figure = dialog.results.figure
        assert len(figure.table(figure.data).rows) == 182 + 14
        assert "2025-07-07: expect" in figure.plots[1].read_out(1, 0)
        click(dialog.ok)
        assert "Shelf life is needed" in dialog.problem.text()
        type_into(dialog.new_form.fields["shelf_life"], "4", finish=False)
        type_into(dialog.new_form.fields["cost_percent"], "50")

    before = len(planner.names)
    planner.choose(FIT, HISTORY, create)
    wait_until(lambda: all(planner.document.project.plans))
    assert planner.names[-2:] == ["Strawberries (synthetic)", "Yoghurt (synthetic)"]
    planner.document.undo_stack.undo()
    assert len(planner.names) == before


def test_without_stock_the_typical_stock_is_asked_for_and_applied(planner):
    def apply(dialog):
        pick(dialog.mapping.roles[Role.STOCK], "—")
        wait_until(lambda: dialog.fits)
        assert "no stock column" in dialog.results.warnings.text()
        type_into(dialog.stock_form.fields["typical_stock"], "200")
        wait_until(lambda: dialog.fits)
        dialog.results.listing.view.selectRow(1)
        click(dialog.apply)

    planner.choose(FIT, HISTORY, apply)
    scenario = planner.scenario
    assert (scenario.primary_observed_stock, scenario.list_price) == (200, 3.49)
    wait_until(
        lambda: "far from the list price of 3.49" in planner.window.product.answer.warnings.text()
    )


def test_a_history_of_the_projects_products_previews_an_update_and_undoes_it(planner, tmp_path):
    before = planner.document.project.scenarios
    sold = {
        scenario.name: simulated_history(0, 84, price=scenario.list_price)
        for scenario in before[:2]
    }
    write_history(tmp_path / "sales.csv", sold | {"Carrier bag": simulated_history(1, 84)})

    def update(dialog):
        wait_until(lambda: dialog.ok.text() == "Update 2 products")
        assert dialog.tabs.currentWidget() is dialog.changes
        rows = cells(dialog.changes.table)
        assert [row[1] for row in rows[:3]] == ["Left out", "Changed", "Changed"]
        assert rows[1][2].startswith("Sales ")
        click(dialog.ok)

    planner.choose(FIT, tmp_path / "sales.csv", update)
    after = planner.document.project.scenarios
    assert [old != new for old, new in zip(before, after, strict=True)][:3] == [True, True, False]
    assert [(s.shelf_life, s.unit_cost) for s in after] == [
        (s.shelf_life, s.unit_cost) for s in before
    ]
    planner.document.undo_stack.undo()
    assert planner.document.project.scenarios == before


def test_an_unclear_date_order_is_asked_for(planner, tmp_path):
    path = tmp_path / "sales.csv"
    path.write_text("date,units,price\n" + "".join(f"{d}/1/2024,5,2\n" for d in range(1, 12)))

    def settle(dialog):
        wait_until(lambda: "day-first or month-first" in dialog.status.text())
        pick(dialog.mapping.order, "Day first")
        wait_until(lambda: dialog.fits)
        assert "Too few rows" in dialog.results.warnings.text()
        assert not dialog.ok.isEnabled()
        dialog.reject()

    planner.choose(FIT, path, settle)
    assert not planner.document.modified


def test_a_long_fit_shows_progress_and_can_be_stopped(planner, tmp_path):
    write_history(tmp_path / "sales.csv", dict.fromkeys(range(400), simulated_history(0, 60)))

    def stop(dialog):
        wait_until(lambda: "of 400" in dialog.status.text())
        click(dialog.stop)
        assert (dialog.worker.busy, dialog.fits) == (False, ())
        dialog.reject()

    planner.choose(FIT, tmp_path / "sales.csv", stop)
    assert not planner.document.modified


def test_what_a_row_covers_and_what_repeated_dates_mean_is_asked(planner, tmp_path):
    path = tmp_path / "sales.csv"
    rows = [(s.day, s.units, s.revenue) for s in SALES]
    path.write_text(text_of("date,units,revenue", rows))

    def settle(dialog):
        wait_until(lambda: "“Rows of one date”" in dialog.status.text())
        pick(dialog.mapping.repeats, "Sum them")
        wait_until(lambda: dialog.fits)
        assert len(dialog.fits[0].primary.history) == len(DAYS)
        pick(dialog.mapping.roles[Role.DATE], "—")
        wait_until(lambda: "“A row covers”" in dialog.status.text())
        assert not dialog.ok.isEnabled()
        pick(dialog.mapping.row_covers, "A week")
        wait_until(lambda: "history is by the week" in dialog.problem.text())
        dialog.reject()

    planner.choose(FIT, path, settle)


def test_a_column_for_each_product_is_found_and_can_be_turned_off(planner):
    def look(dialog):
        wait_until(lambda: dialog.fits)
        assert [fit.name for fit in dialog.fits] == ["butter bun", "plain loaf"]
        assert dialog.mapping.product_columns.isChecked()
        dialog.mapping.product_columns.click()
        wait_until(lambda: "unless that is money" in dialog.status.text())
        dialog.reject()

    planner.choose(FIT, DATA / "inputs" / "receipt_total_as_units.csv", look)


def test_a_column_for_each_product_is_offered_when_no_units_are_found(planner, tmp_path):
    path = tmp_path / "sales.csv"
    path.write_text(text_of("date,Rye,Cake", [(s.day, s.units, s.units // 3) for s in RYE]))

    def settle(dialog):
        wait_until(lambda: "“Each product has a column”" in dialog.status.text())
        dialog.mapping.product_columns.click()
        wait_until(lambda: dialog.fits)
        assert [fit.name for fit in dialog.fits] == ["Rye", "Cake"]
        dialog.reject()

    planner.choose(FIT, path, settle)
