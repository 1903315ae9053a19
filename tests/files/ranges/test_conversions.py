from pathlib import Path

import pytest

from perishgui import FileError, read_scenarios
from perishgui.files.ranges.table import checked_table, split_rows
from perishgui.files.sheets.reader import sheet_from_text

INPUTS = Path(__file__).parents[2] / "data/inputs"


def table(titles, cells, sales="Sales per day", given=None):
    text = f"Product;{titles};Shelf life;{sales}\nSoup;{cells};3;20"
    return checked_table(sheet_from_text(text, "range.csv"), given)


def money(scenario):
    return scenario.list_price, scenario.unit_cost, scenario.vat_percent


@pytest.mark.parametrize(
    ("kind", "right"),
    [("vat", (3, 2, 20)), ("mixed_units", (20, 12, 0)), ("cost_per_case", (3, 2, 0)),
     ("korean", (3000, 2000, 0))],
)  # fmt: skip
def test_the_planners_sheets(kind, right):
    (scenario,), bad = read_scenarios(INPUTS / f"range_{kind}.csv")
    assert (money(scenario), scenario.shelf_life, bad) == (right, 3, [])


@pytest.mark.parametrize(
    ("titles", "cells", "right"),
    [
        ("VK brutto;EK netto;MwSt-Satz", "3;2;7", (3, 2, 7)),
        ("Prix TTC;Prix d'achat HT;TVA", "3;2;5,5 %", (3, 2, 5.5)),
        ("Price;Cost;VAT rate", "3;2;0.2", (3, 2, 20)),
        ("Price;Cost;VAT %", "3;2;20", (3, 2, 20)),
        ("Price excl. VAT;Cost;VAT", "2.5;2;20%", (3, 2, 20)),
        ("Price inc VAT;Cost inc VAT;VAT", "3;2.4;20%", (3, 2, 20)),
        ("含税售价;不含税进价;税率", "3;2;9%", (3, 2, 9)),
        ("Verkaufspreis inkl. MwSt;EK zzgl. MwSt;USt", "3;2;7%", (3, 2, 7)),
        ("Bruttopreis;Netto-EK;MwSt. %", "3;2;19", (3, 2, 19)),
        ("Gross price;Net cost;Tax %", "3;2;20", (3, 2, 20)),
        ("Price;Cost per box;Units per box", "3;12;6", (3, 2, 0)),
        ("Price;Cost per tray;Tray size", "3;12;6", (3, 2, 0)),
        ("Preis/kg;EK je 100g", "20;1,2", (20, 12, 0)),
        ("Price (per kg);Cost (per kg)", "20;12", (20, 12, 0)),
        ("Price;Case cost;Units per case", "3;12;6", (3, 2, 0)),
        ("Preis;EK pro Karton;VPE", "3;12;6", (3, 2, 0)),
        ("Price;Cost per case;Unit cost;Case size", "3;13;2;6", (3, 2, 0)),
    ],
)
def test_other_spellings(titles, cells, right):
    assert [money(each) for each in table(titles, cells).scenarios()] == [right]


def test_prices_follow_the_measure_of_the_sales():
    (ham,) = table("Price per 100g;Cost per kg", "2;12", "Sales per day (kg)").scenarios()
    assert money(ham) == (20, 12, 0)
    with pytest.raises(FileError, match="different amounts"):
        table("Price per 100g;Cost per kg", "2;12")


def test_a_price_with_vat_needs_the_rate():
    with pytest.raises(FileError, match="no rate is given"):
        table("Price (inc VAT);Cost (ex VAT)", "3;2")
    assert "no rate is given" in table("Price (inc VAT);Cost", "3;2").notes[0]
    given = table("Price (inc VAT);Cost (ex VAT)", "3;2", given={"vat_percent": 20})
    assert (money(given.scenarios()[0]), given.notes) == ((3, 2, 20), [])


@pytest.mark.parametrize(
    ("titles", "cells", "reason"),
    [("Price;Cost;VAT", "3;2;0.5", "rate or its amount"), ("Price;Case cost", "3;12", "case size")],
)
def test_a_row_that_cannot_be_converted_says_why(titles, cells, reason):
    assert reason in table(titles, cells).scenarios()[0].message


def test_a_product_that_is_listed_twice_is_named_by_row():
    rows = [f"{name};{store};3;2;3;20" for name, store in ("7A", ("007", "a"), "7B")]
    text = "\n".join(["SKU;Store;Price;Cost;Shelf life;Sales per day", *rows])
    good, (bad,) = split_rows(checked_table(sheet_from_text(text, "range.csv")).scenarios())
    assert [each.store for each in good] == ["A", "B"]
    assert bad.message == "Row 3, column A (SKU): Row 2 already gives this product, and is used."


def test_variants_of_a_paper_scenario_are_numbered_unless_they_are_to_be_planned():
    titles = "name,list_price,unit_cost,shelf_life,primary_scale,primary_stock_effect,"
    rows = [f"{name},3,2,3,50,0.1,1.5,no" for name in ("A", "a", "a (2)")]
    text = "\n".join([titles + "primary_elasticity,discount_shop", *rows])
    variants = checked_table(sheet_from_text(text, "paper.csv"))
    assert [each.name for each in variants.scenarios()] == ["A", "a (3)", "a (2)"]
    assert variants.notes == ["Row 3 has the name of row 2, so it is called “a (3)”."]
    assert [bad.row for bad in split_rows(variants.scenarios(keeps_variants=False))[1]] == [3]
