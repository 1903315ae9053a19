from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractItemView, QComboBox, QHeaderView, QLabel, QLineEdit

from perishgui import Policy, evaluate
from perishgui.ui.pages.product import TABS
from tests.ui.planner import click, type_into, wait_until


def test_what_is_typed_is_never_rounded(planner):
    field = planner.type("holding_cost", "0,00321987654321")
    assert (planner.scenario.holding_cost, field.text()) == (0.00321987654321, "0,00321987654321")


def test_a_bad_value_is_explained_beside_its_field_and_blocks_the_solve(planner):
    field = planner.type("list_price", "-3")
    assert field.problem.isVisible()
    assert "must be more than 0" in field.problem.text()
    assert (planner.scenario.list_price, field.text()) == (3.49, "-3")
    planner.choose("Plan Selected")
    assert not planner.window.solving.worker.busy
    planner.type("list_price", "3.49")
    assert not field.problem.isVisible()
    assert not planner.document.modified


def test_undoing_the_typing_takes_its_error_away(planner):
    field = planner.type("order_cost", "x")
    planner.press("Ctrl+Z")
    assert (field.text(), field.problem.isVisible()) == (f"{planner.scenario.order_cost:g}", False)


def test_undo_drops_bad_typing_and_then_steps_back_through_the_edits(planner):
    for text in ("1,3", "0", "", "abc"):
        field = planner.type("list_price", text)
    seen = []
    for keys in ("Ctrl+Z",) * 4 + ("Ctrl+Y",) * 2:
        planner.press(keys)
        seen.append((field.parsed(), planner.scenario.list_price, field.problem.isVisible()))
    assert seen == [(price, price, False) for price in (1.3, 3.49, 3.49, 3.49, 1.3, 1.3)]


def test_undo_does_not_stick_in_the_currency(planner):
    currency = planner.window.product.editor.currency
    planner.unfold("Period and currency")
    type_into(currency, "kr")
    type_into(currency, "CHF", finish=False)
    for expected in ("kr", "€", "€"):
        planner.press("Ctrl+Z")
        assert (currency.text(), planner.document.units.currency) == (expected, expected)


def test_a_value_at_odds_with_another_waits_for_it(planner):
    field = planner.type("primary_observed_sales", "100")
    assert "cannot exceed the observed stock" in field.problem.text()
    planner.type("primary_observed_stock", "150")
    assert (planner.scenario.primary_observed_sales, field.problem.isVisible()) == (100, False)


def test_half_typed_text_goes_to_its_own_scenario(planner):
    planner.type("unit_cost", "2", finish=False)
    planner.select(1)
    assert [s.unit_cost for s in planner.document.project.scenarios[:2]] == [2, 0.82]


def test_undo_from_inside_a_field_brings_back_the_value_and_its_result(planner):
    before = planner.document.project
    field = planner.type("unit_cost", "2")
    planner.solve()
    after = planner.document.project
    planner.press("Ctrl+Z")
    assert (planner.document.project, field.text()) == (before, "1.8")
    assert not planner.document.modified
    planner.press("Ctrl+Y")
    assert planner.document.project == after


def test_menu_shortcuts_work_from_inside_a_field(planner):
    planner.type("unit_cost", "2", finish=False)
    planner.press("Ctrl+D")
    assert [scenario.unit_cost for scenario in planner.document.project.scenarios[:2]] == [2, 2]


def test_every_change_to_the_list_and_the_settings_can_be_undone(planner):
    states = [planner.document.project]

    def rename():
        planner.choose("Rename")
        type_into(planner.window.product.scenarios.findChild(QLineEdit), "<b>x")
        wait_until(lambda: planner.names[1] == "<b>x, High Street")

    for act in (
        lambda: planner.choose("Duplicate"),
        rename,
        lambda: planner.choose("Move Down"),
        lambda: planner.type("seed", "9"),
        lambda: type_into(planner.window.product.editor.currency, "kr"),
        lambda: (planner.select(0, 3), planner.choose("Delete")),
    ):
        act()
        assert planner.document.project != states[-1]
        states.append(planner.document.project)
    assert [name[:4] for name in planner.names] == ["Milk", "<b>x", "Sala", "Salm", "Sour", "Quar"]
    for state in states[-2::-1]:
        planner.document.undo_stack.undo()
        assert planner.document.project == state
    assert not planner.document.undo_stack.canUndo()


def test_a_result_outlasts_the_undoing_of_an_unrelated_edit(planner):
    planner.type("unit_cost", "2")
    planner.type("caveat", "Ask the buyer.")
    planner.solve()
    planner.choose("Steady State")
    planner.solve()
    planner.document.undo_stack.undo()
    assert planner.document.current.plan.scenario is planner.scenario
    assert planner.document.current.result.scenario is planner.scenario


def test_todays_profit_follows_the_typing(planner):
    planner.choose("Steady State")
    planner.type("current_order_up_to", "70", finish=False)
    profit = evaluate(planner.scenario, Policy(70, 4, 1.75)).profit
    money = planner.document.units.money
    wait_until(lambda: f"earns {money(profit)}" in planner.window.product.answer.today.text())
    gain = planner.document.current.result.profit - profit
    assert f"Switching gains {money(gain)}" in planner.window.product.answer.today.text()


def test_guided_entry_leads_from_an_empty_project_to_a_recommendation(planner):
    planner.choose("New")
    assert "empty" in planner.window.product.answer.headline.text()

    def answer(dialog):
        click(dialog.ok)
        assert "required" in dialog.fields["list_price"].problem.text()
        type_into(dialog.name, "Peaches", finish=False)
        facts = {
            "list_price": "2,49",
            "unit_cost": "1.2",
            "shelf_life": "4",
            "primary_observed_stock": "60",
            "primary_observed_sales": "61",
        }
        for name, text in facts.items():
            type_into(dialog.fields[name], text, finish=False)
        assert "less than the 61" in dialog.fields["primary_observed_stock"].problem.text()
        type_into(dialog.fields["primary_observed_sales"], "35", finish=False)
        assert dialog.figure.isVisible()
        assert dialog.figure.table(dialog.figure.data).rows
        type_into(dialog.fields["primary_observed_sales"], "35")

    planner.answering(lambda: click(planner.window.product.answer.add), answer)
    wait_until(lambda: planner.document.current.store_plan)
    assert (planner.names, planner.scenario.primary_observed_sales) == (["Peaches"], 35)
    assert planner.scenario.current_policy is None
    assert {"lead_time", "primary_stock_effect"} <= set(planner.scenario.guesses)


def test_users_text_stays_text_and_every_field_has_a_name(planner):
    planner.select(2, 5)
    entry = planner.document.current
    planner.document.replace_entries("Rename", [entry.edited(entry.scenario.changed(name="<b>x"))])
    for kinds in TABS.values():
        for kind in kinds:
            planner.tab(kind)
            for label in planner.window.findChildren(QLabel):
                assert "<b>x" not in label.text() or label.textFormat() is Qt.TextFormat.PlainText
    for kind in (QLineEdit, QComboBox, QAbstractItemView):
        for widget in planner.window.findChildren(kind):
            is_part = isinstance(widget, QHeaderView) or widget.window() is not planner.window
            assert widget.accessibleName() or is_part
