import pytest

from perishgui.model.catalogue import Catalogue, label_key
from perishgui.project import Entry
from perishgui.refresh.changes import Refresh
from tests.samples import five_facts


def test_spellings_of_one_product_share_a_key():
    assert label_key("00123") == label_key("123")
    assert label_key(" Crème  FRAÎCHE") == label_key("cre\u0300me frai\u0302che")


def test_a_zero_that_is_part_of_a_name_counts():
    assert label_key("0.5 l milk") != label_key(".5 l milk")
    assert label_key("0") != label_key("")


RANGE = Catalogue(
    five_facts().changed(name=name, description=description, store=store)
    for name, description, store in [
        ("0100", "Rye bread", "Leeds"),
        ("0100", "Rye bread", "York"),
        ("Milk", None, "Leeds"),
        ("0200", "Milk", "Leeds"),
    ]
)


@pytest.mark.parametrize(
    ("row", "found"),
    [
        (("100", "LEEDS"), [("0100", "Leeds")]),
        (("rye  bread", "York"), [("0100", "York")]),
        (("Rye bread", None), [("0100", "Leeds"), ("0100", "York")]),
        # A name goes before another product's description.
        (("milk", "Leeds"), [("Milk", "Leeds")]),
        (("4711", "Leeds", "Milk"), [("Milk", "Leeds")]),
        # Two codes may share a description.
        (("4711", "Leeds", "Rye bread"), []),
        (("Milk", "York"), []),
    ],
)
def test_a_product_is_found_by_any_of_its_names(row, found):
    assert RANGE.matches(*row) == found


def test_a_refresh_finds_by_description_what_a_count_would():
    entry = Entry(five_facts().changed(name="0100", description="Rye bread"))
    refresh = Refresh([entry])
    refresh.revise(("rye bread", None), lambda old: old.changed(unit_cost=0.5), (), None, True, "")
    assert ([change.old for change in refresh.changed], refresh.new) == ([entry], [])
