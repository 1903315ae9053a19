"""Reduced sales through `fit`, `forecast`, `record` and `plan`."""

import numpy as np
import pytest

from perishgui import Project, load_project, save_project
from perishgui.cli import main
from perishgui.ledger.book import Kind, Mark
from tests.exports import DAYS, text_of
from tests.samples import ROOT, five_facts
from tests.stickered import stickered_store

FLAGGED = ROOT / "tests" / "data" / "inputs" / "reduced_flag.csv"


@pytest.fixture(params=["flag", "price"])
def till(request, tmp_path):
    if request.param == "flag":
        return FLAGGED
    lines = (line.rsplit(",", 1)[0] for line in FLAGGED.read_text("utf-8").splitlines())
    (tmp_path / "till.csv").write_text("\n".join(lines))
    return tmp_path / "till.csv"


@pytest.fixture
def project(tmp_path):
    products = [five_facts(30, list_price=3.0), five_facts(name="Soup")]
    save_project(Project.of(products), tmp_path / "shop.perish")
    return tmp_path / "shop.perish"


def test_a_fit_keeps_reduced_sales_out_of_the_price_and_its_elasticity(run, till):
    _, (row,), said = run("fit", till)
    assert float(row["observed_sales"]) == pytest.approx(30, abs=0.5)
    assert (row["observed_price"], row["elasticity_se"]) == ("3", "")
    assert row["secondary_observed_price"] == "1.5"
    assert "Took 682 of 2,782 units as reduced" in said
    assert "9.7 a day at a mean price of 1.50" in said
    assert ("Reduced to clear" in said) == (till == FLAGGED)


def test_so_do_a_forecast_and_a_fit_into_a_project(run, till, project):
    units = [float(row["units"]) for row in run("forecast", till)[1]]
    assert np.mean(units) == pytest.approx(30, abs=1)
    assert run("fit", till, "--into", project)[0] == 0
    salad = load_project(project).scenarios[0]
    assert (salad.list_price, "primary_elasticity" in salad.assumed) == (3, True)


def test_a_historys_reduced_sales_are_not_counted_twice_and_leave_a_typed_shop_alone(run, project):
    run("fit", FLAGGED, "--shelf-life", 3, "--cost-percent", 35, "-o", project)
    (row,) = run("plan", project)[1]
    assert float(row["secondary_observed_sales"]) == pytest.approx(4.6, abs=0.4)
    assert float(row["secondary_sales"]) < 2
    save_project(Project.of([five_facts(30, list_price=3.0, secondary_scale=1.5)]), project)
    run("fit", FLAGGED, "--into", project)
    assert load_project(project).scenarios[0].secondary_scale == 1.5


def test_the_planner_can_say_that_a_history_has_none(run, till):
    _, (row,), said = run("fit", till, "--none-reduced")
    assert ("secondary_scale" in row, "as reduced" in said) == (False, False)


def test_a_flag_that_holds_for_whole_days_is_a_promotions(run, tmp_path):
    offers = np.arange(len(DAYS)) % 5 == 0
    rows = [
        (day, 40 + n % 3, 1.4, "yes") if offer else (day, 20 + n % 3, 2, "no")
        for n, (day, offer) in enumerate(zip(DAYS, offers, strict=True))
    ]
    (tmp_path / "days.csv").write_text(text_of("Date,Qty,Price,Discounted", rows))
    (row,) = run("fit", tmp_path / "days.csv")[1]
    assert float(row["elasticity"]) == pytest.approx(1.87, abs=0.1)


def test_one_sticker_long_ago_does_not_stop_a_fit_into_a_project(run, tmp_path, project):
    rows = [(day, "10:00", "Soup", 8 + n % 3, 2) for n, day in enumerate(DAYS)]
    rows.insert(3, (DAYS[2], "19:00", "Soup", 1, 1))
    (tmp_path / "till.csv").write_text(text_of("Date,Time,Item,Qty,Price", rows))
    assert run("fit", tmp_path / "till.csv", "--into", project)[0] == 0
    assert load_project(project).scenarios[1].primary_observed_sales == pytest.approx(9, abs=0.5)


def record(capsys, *arguments):
    status = main(["record", *map(str, arguments)])
    return status, "".join(capsys.readouterr())


def test_record_says_what_it_took_for_what(capsys, till, project):
    why = "as marked" if till == FLAGGED else "by their low price"
    said = record(capsys, project, "--sales", till)[1]
    assert f"Units taken as reduced: 682 {why}, at about 50% off." in said


def test_a_correction_holds_for_one_product_and_for_its_later_days(capsys, tmp_path, project):
    def till(days):
        prices = ("Salad", 3), ("Salad", 2.4), ("Salad", 1.5), ("Soup", 2), ("Soup", 1.6)
        rows = [(day, name, 3 + n, price) for day in days for n, (name, price) in enumerate(prices)]
        (tmp_path / "till.csv").write_text(text_of("Date,Item,Qty,Unit price", rows))
        return project, "--sales", tmp_path / "till.csv"

    assert "reduced: 160 by their low price" in record(capsys, *till(DAYS[:10]))[1]
    said = record(capsys, project, "--not-reduced", "20%", "--product", "salad")[1]
    assert "at 20% off: 40, now marked as not reduced. That changes 40." in said
    said = record(capsys, *till(DAYS[10:11]))[1]
    assert "reduced: 12 by their low price" in said
    assert "not reduced: 4 as marked" in said
    said = record(capsys, project, "--reduced", "all", "--date", DAYS[0])[1]
    assert "16, now marked as reduced. That changes 4." in said
    marks = load_project(project).entries[0].book.columns(Kind.SALES)[3]
    assert ((marks == Mark.REDUCED).sum(), (marks == Mark.NOT_REDUCED).sum()) == (2, 10)


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        (("--reduced", "30", "--product", "Cake"), "There is no product “Cake”"),
        (("--product", "Soup"), "--product goes with"),
        (("--reduced", "30"), "Nothing was sold at 30% off"),
    ],
)
def test_a_correction_that_finds_nothing_says_why(capsys, project, flags, said):
    assert said in record(capsys, project, *flags)[1]


def test_plan_says_what_it_learnt_and_saves_it(run, tmp_path):
    path = tmp_path / "shop.perish"
    save_project(stickered_store({"Cakes": 3}, levels=[6]), path)
    said = run("plan", path, "-o", path)[2]
    assert "how stickered stock sells for 1 of 1 product" in said
    assert "at 30% off and" in said
    assert "secondary_scale" not in load_project(path).scenarios[0].assumed
    assert "for 1 of 1 product" in run("plan", path, "-o", path)[2]
