from tests.exports import SALES, text_of
from tests.ui.planner import click, pick, type_into, wait_until


def test_a_back_test_is_cancelled_begun_again_and_changes_nothing(planner, tmp_path):
    (history := tmp_path / "sales.csv").write_text(text_of("product,date,units,price", SALES))
    before = planner.document.project

    def fit(dialog):
        wait_until(dialog.back_test.isEnabled)
        click(dialog.back_test)
        assert "Shelf life is needed" in dialog.problem.text()
        for name, text in (("shelf_life", "2"), ("cost_percent", "50")):
            type_into(dialog.new_form.fields[name], text, finish=False)
        click(dialog.back_test)
        dialog.reject()

    def back_test(dialog):
        wait_until(lambda: not dialog.worker.busy)
        assert "not enough to plan from" in dialog.verdict.text()
        pick(dialog.weeks, "4")
        click(dialog.cancel)
        assert (dialog.verdict.text()[:9], dialog.export.isEnabled()) == ("Cancelled", False)
        pick(dialog.product, "All 2")
        wait_until(dialog.export.isEnabled)
        assert dialog.verdict.text().startswith("Had you followed the plan for the last 4 weeks")
        table = dialog.figure.table(dialog.figure.data)
        assert [row[0] for row in table.rows][::2] == ["Rye", "Cake", "All 2 products"]
        dialog.reject()

    planner.choose("Fit from Sales History", history, fit, back_test)
    assert planner.document.project is before
