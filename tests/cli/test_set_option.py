import pytest

from perishgui import Project, load_project, read_scenarios, save_project
from perishgui.cli import main
from tests.samples import PAPER, ROOT


@pytest.fixture
def table(tmp_path):
    path = tmp_path / "range.csv"
    path.write_text("SKU,Price,Cost,Life,Sales per day,Lead time\n01,2,1,4,9,3\n02,2,1,4,9,\n")
    return path


def solved(source, *settings):
    report = source.with_name(f"{source.stem}-report.csv")
    flags = [word for setting in settings for word in ("--set", setting)]
    assert main(["solve", str(source), "--method", "scan", "-o", str(report), *flags]) == 0
    return read_scenarios(report)[0]


def test_what_was_assumed_is_said_once(table, capsys):
    solved(table)
    (line,) = (line for line in capsys.readouterr().err.splitlines() if "Assumed" in line)
    assert "lead_time=1 (1 row)" in line
    assert "--set" in line


def test_set_fills_gaps_and_leaves_the_tables_own_figures(table, capsys):
    scenarios = solved(table, "lead_time=2", "delivery_days=mon thu", "list_price=9")
    assert [(s.lead_time, s.delivery_days) for s in scenarios] == [(3, "mon thu"), (2, "mon thu")]
    assert not {"lead_time", "delivery_days"} & set(scenarios[1].assumed)
    assert "--set list_price had no effect" in capsys.readouterr().err


def test_set_replaces_what_a_report_marks_as_assumed(table):
    solved(table)
    scenarios = solved(table.with_name("range-report.csv"), "lead_time=2")
    assert [(s.lead_time, "lead_time" in s.assumed) for s in scenarios] == [(3, False), (2, False)]


def test_set_can_stand_in_for_a_needed_column(table):
    table.write_text("SKU,Price,Cost,Sales per day\n01,2,1,9\n")
    assert solved(table, "shelf_life=5")[0].shelf_life == 5


def test_set_fills_only_what_a_project_leaves_unset(tmp_path):
    save_project(Project.of([PAPER]), tmp_path / "plan.perish")
    scenarios = solved(tmp_path / "plan.perish", "case_size=6", "unit_cost=1")
    assert scenarios == [PAPER.changed(case_size=6)]


@pytest.mark.parametrize(
    ("setting", "words"),
    [("lead_tim=2", "Did you mean lead_time"), ("lead_time", "NAME=VALUE"), ("lead_time=-1", "0")],
)
def test_a_bad_setting_is_refused(table, capsys, setting, words):
    with pytest.raises(SystemExit):
        main(["solve", str(table), "--set", setting])
    assert words in capsys.readouterr().err.splitlines()[-1]


def test_fit_gives_the_setting_to_the_scenarios_it_creates(tmp_path, capsys):
    history = ROOT / "resources" / "examples" / "synthetic-history.csv"
    flags = ["--cost-percent", "50", "--set", "shelf_life=4", "--set", "order_cost=2"]
    flags += ["--set", "demand_cv=5", "-o", str(tmp_path / "fit.perish")]
    assert main(["fit", str(history), *flags]) == 0
    scenarios = load_project(tmp_path / "fit.perish").scenarios
    assert {(s.shelf_life, s.order_cost) for s in scenarios} == {(4, 2)}
    assert "--set demand_cv had no effect" in capsys.readouterr().err
