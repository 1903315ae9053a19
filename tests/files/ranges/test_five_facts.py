"""A planner's own sheet reads as it is, and a complete table is taken at its word."""

import pytest

from perishgui import FileError, Project, read_scenarios
from perishgui.files.reports.csv_export import CsvStyle, write_csv
from perishgui.files.reports.results import results_table
from perishgui.files.reports.template import template_table
from tests.samples import HEADER, PAPER, ROOT, ROW

DATA = ROOT / "tests" / "data"
FACTS = "Name,Price,Cost,Life,Sales per day"


@pytest.fixture
def read(tmp_path):
    def read(*lines):
        (tmp_path / "range.csv").write_text("\n".join(lines), "utf-8")
        return read_scenarios(tmp_path / "range.csv")

    return read


def test_a_planners_range_reads_whole_and_its_report_reads_back(tmp_path):
    scenarios, bad = read_scenarios(DATA / "inputs" / "planner_range.csv")
    assert (len(scenarios), bad) == (1200, [])
    first, unsold = scenarios[:2]
    assert (first.title, first.category) == ("010000 Salad item 0, Leeds", "Salad")
    assert (first.primary_observed_stock, first.current_policy) == (27, None)
    assert (first.list_price_rate, unsold.list_price_rate) == (pytest.approx(20.8), 0)
    assert "lead_time" in first.guesses
    project = Project.of(scenarios)
    write_csv(results_table(project.entries, project.units), tmp_path / "report.csv")
    assert read_scenarios(tmp_path / "report.csv") == (scenarios, [])


@pytest.mark.parametrize(
    "header",
    [
        "SKU;Product name;Branch;Department;RSP;Cost price;Shelf life (days);Pack size;On hand;"
        "Avg daily sales;Lead time (days)",
        "Item no.;Item;Site;Dept;Retail £;Buy price (ex VAT);Life days;Units per case;SOH;"
        "Rate of sale;Lead time",
        "EAN;Product;Store name;Category;Selling price;Unit cost;Shelf life;Case qty;Stock (units);"
        "Units/day;Lead days",
        "Art.-Nr.;Bezeichnung;Filiale;Warengruppe;VK-Preis;EK netto;Haltbarkeit in Tagen;VPE;"
        "Bestand;Ø Tagesabsatz;Lieferzeit",
        "Code article;Libellé;Magasin;Rayon;Prix de vente TTC;Prix d’achat;Durée de vie (jours);"
        "Colisage;Stock;Ventes par jour;Délai de livraison",
        "Código;Descripción;Tienda;Categoría;PVP;Coste;Vida útil (días);Unidades por caja;"
        "Existencias;Ventas diarias;Plazo de entrega",
    ],
)
def test_other_planners_titles_mean_the_same(read, header):
    own = (
        "name;description;store;category;list_price;unit_cost;shelf_life;case_size;"
        "primary_observed_stock;primary_observed_sales;lead_time"
    )
    row = "007;Rye;Hull;Bread;2,5;1,2;4;6;30;12;2"
    scenarios, _ = read("Spring range", header, row)
    assert scenarios == read(own, row)[0] != []


@pytest.mark.parametrize(
    ("title", "cell", "daily"),
    [
        ("Weekly sales", 14, 2), ("Rate of sale (per week)", 14, 2), ("Wochenabsatz", 14, 2),
        ("Units sold last 4 weeks", 56, 2), ("Avg daily sales (4 weeks)", 2, 2),
        ("Ventes hebdo", 14, 2), ("Ventas semanales", 14, 2), ("Sales per day", "-", 0),
    ],
)  # fmt: skip
def test_sales_are_converted_to_a_day(read, title, cell, daily):
    (scenario,), _ = read(f"Name,Price,Cost,Life,{title}", f"Rye,2,1,4,{cell}")
    assert scenario.primary_observed_sales == daily


@pytest.mark.parametrize(
    "title", ["Sales", "Daily sales (£)", "Sales value per day", "Avg sales (4 weeks)", "ROS (4wk)"]
)
def test_sales_of_an_unknown_period_or_in_money_are_refused(read, title):
    with pytest.raises(FileError, match="lacks these columns: sales per day"):
        read(f"Name,Price,Cost,Life,{title}", "Rye,2,1,4,14")


def test_units_in_titles_are_heeded(read):
    (scenario,), _ = read(
        "Name,Price (p),Cost (per case),Cost,Life (weeks),Sales per day,Pack size,Stock (£)",
        "Rye,250,12,1,2,5,250 g,99",
    )
    assert (scenario.list_price, scenario.unit_cost, scenario.shelf_life) == (2.5, 1, 14)
    assert (scenario.case_size, scenario.primary_observed_stock) == (None, 10)


@pytest.mark.parametrize(
    "days", ["Mon/Wed/Fri", "Mo Mi Fr", "lun mer ven", "lunes miércoles y vie"]
)
def test_delivery_days_in_four_languages(read, days):
    (scenario,), _ = read(f"{FACTS},Delivery days", f"Rye,2,1,4,5,{days}")
    assert scenario.delivery_days == "mon wed fri"


def test_an_empty_fact_is_an_error_and_any_other_empty_cell_is_assumed(read):
    good, bad = read(f"{FACTS},Lead time", "a,2,1,4,5,3", "b,2,1,4,5,", "c,,1,4,5,", "d,2,1,4,,")
    assert [(s.lead_time, "lead_time" in s.assumed) for s in good] == [(3, False), (1, True)]
    assert [row.column for row in bad] == ["B (Price)", "E (Sales per day)"]


def test_planners_titles_beside_a_complete_table_are_still_ignored(read):
    extra = "Price,Cost,Stock,Pack size,Weekly sales,Branch,In use,Size (store),SKU"
    assert read(f"{HEADER},{extra}", f"{ROW},1,2,3,4,5,Hull,maybe,big,007") == ([PAPER], [])


@pytest.mark.parametrize("name", ["hendrix", "slow", "busy", "tail"])
def test_the_reference_tables_need_no_assumptions(name):
    scenarios, bad = read_scenarios(DATA / "reference" / f"{name}.csv")
    assert (bad, {scenario.assumed for scenario in scenarios}) == ([], {()})


def test_a_store_without_a_discount_shop_needs_none_of_its_columns(read):
    header, row = (",".join(text.split(",")[:10]) for text in (HEADER, ROW))
    (scenario,), _ = read(f"{header},discount_shop", f"{row},no")
    assert (scenario.guesses, scenario.has_real_weeks) == ([], False)


@pytest.mark.parametrize("style", CsvStyle)
def test_the_template_reads_back_with_every_column_used(tmp_path, style):
    write_csv(template_table(), tmp_path / "template.csv", style)
    (full, _, bare), bad = read_scenarios(tmp_path / "template.csv")
    assert not bad
    assert (full.discount_steps, full.primary_capacity) == ((25, 50), 80)
    assert (full.min_in_stock_percent, full.max_waste_percent) == (90, 10)
    assert (bare.primary_observed_sales, "lead_time" in bare.guesses) == (12, True)
