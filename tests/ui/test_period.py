"""Changing between days and weeks."""

from tests.ui.planner import pick, wait_until


def change_period(planner, period, *answers):
    planner.answering(lambda: pick(planner.window.product.editor.period, period), *answers)


def only_the_milk(planner):
    planner.select(0, 2, 3, 4, 5, 6)
    planner.choose("Delete")
    planner.type("shelf_life", "15")
    planner.type("primary_capacity", "")
    planner.solve()


def test_a_product_that_lasts_days_is_not_planned_by_the_week(planner):
    before = planner.document.project
    change_period(planner, "week", "OK")
    assert "Berries" in planner.messages[0]
    assert "5 days" in planner.messages[0]
    assert planner.document.project is before
    assert planner.window.product.editor.period.currentText() == "day"


def test_the_figures_are_converted_after_asking_and_undo_brings_the_plan_back(planner):
    only_the_milk(planner)
    before, editor = planner.document.project, planner.window.product.editor
    change_period(planner, "week", "Cancel")
    assert "15 days becomes 2 weeks" in planner.messages[0]
    assert (planner.document.project, editor.period.currentText()) == (before, "day")

    planner.choose("Plan Selected")
    change_period(planner, "week", "Convert")
    wait_until(lambda: not planner.window.solving.worker.busy)
    life = editor.fields["shelf_life"]
    assert (life.text(), life.unit.text()) == ("2", "weeks")
    assert "out of date" in planner.window.product.answer.headline.text()
    planner.solve()
    assert not planner.document.current.plan.daily
    planner.document.undo_stack.undo()
    assert (planner.document.project, editor.period.currentText()) == (before, "day")


def test_an_empty_project_changes_its_period_without_a_question(planner):
    planner.choose("New")
    change_period(planner, "week")
    assert planner.document.units.period == "week"
