"""What a table lacks is shown, can be changed for all rows, and stays marked until edited."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QCheckBox

from perishgui import Scenario
from perishgui.ui.dialogs.assumptions import review_assumptions
from tests.ui.bringing import unfold
from tests.ui.planner import click, pick, type_into, wait_until

FACTS = {"list_price": 2, "unit_cost": 1, "shelf_life": 4, "primary_observed_sales": 9}


@pytest.fixture
def guessing(planner):
    """Two scenarios that assume their lead time, the first selected, and one that knows it."""
    planner.choose("New")
    known = {"a": None, "b": None, "c": 3}
    scenarios = [Scenario.assuming(name=n, lead_time=t, **FACTS) for n, t in known.items()]
    planner.document.add("Add", scenarios)
    return planner


def test_an_import_shows_its_assumptions_and_takes_changes_for_all_rows(planner, tmp_path):
    table = tmp_path / "range.csv"
    table.write_text("SKU,Price,Cost,Life,Weekly sales,Order cost\n01,2,1,4,7,1\n02,2,1,4,0,1\n")

    def answer(dialog):
        fields = unfold(dialog).assumptions.fields
        assert fields["lead_time"].tag.isVisible()
        assert not fields["order_cost"].isVisible()
        type_into(fields["demand_cv"], "40", finish=False)
        type_into(fields["lead_time"], "soon", finish=False)
        wait_until(fields["lead_time"].problem.text)
        assert not dialog.ok.isEnabled()
        type_into(fields["lead_time"], "2", finish=False)
        wait_until(dialog.ok.isEnabled)
        click(dialog.ok)

    planner.choose("Bring In Files", table, answer)
    scenarios = planner.document.project.scenarios
    assert len(scenarios) == 2
    assert {(s.lead_time, s.demand_cv) for s in scenarios} == {(2, 0.4)}
    assert {"lead_time", "demand_cv", "leakage"} & set(scenarios[0].assumed) == {"leakage"}


@pytest.mark.parametrize(("scope", "expected"), [("Every", [2, 2, 3]), ("Only", [2, 1, 3])])
def test_assumptions_change_together_in_one_undo_step(guessing, scope, expected):
    document, changed = guessing.document, []
    before = document.project.scenarios

    def answer(dialog):
        pick(dialog.scope, scope)
        type_into(dialog.form.fields["lead_time"], "2", finish=False)
        click(dialog.ok)

    guessing.answering(
        lambda: changed.extend(review_assumptions(guessing.window, document)), answer
    )
    assert [scenario.lead_time for scenario in document.project.scenarios] == expected
    assert len(changed) == expected.count(2)
    document.undo_stack.undo()
    assert document.project.scenarios == before


def test_the_editor_marks_a_guess_until_it_is_typed_even_unchanged(guessing):
    field = guessing.window.product.editor.fields["lead_time"]
    guessing.window.product.editor.reveal("lead_time")
    assert field.tag.isVisible()
    guessing.type("lead_time", "1")
    assert not field.tag.isVisible()
    assert "lead_time" not in guessing.scenario.assumed
    guessing.document.undo_stack.undo()
    assert field.tag.isVisible()


def menu_of(planner, name):
    planner.window.product.editor.reveal(name)
    QTest.keyClick(planner.window.product.editor.fields[name], Qt.Key.Key_Down)
    return QApplication.activePopupWidget()


def test_yes_or_no_and_weekdays_can_be_picked(guessing):
    menu = menu_of(guessing, "discount_shop")
    place = menu.actionGeometry(menu.actions()[1]).center()
    QTest.mouseClick(menu, Qt.MouseButton.LeftButton, pos=place)
    wait_until(lambda: not guessing.scenario.discount_shop)

    menu = menu_of(guessing, "delivery_days")
    for box in menu.findChildren(QCheckBox)[4:]:
        QTest.mouseClick(box, Qt.MouseButton.LeftButton, pos=QPoint(6, box.height() // 2))
    menu.close()
    wait_until(lambda: guessing.scenario.delivery_days)
    assert guessing.scenario.delivery_days == "mon tue wed thu"
