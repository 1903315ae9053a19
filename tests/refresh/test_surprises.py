from datetime import timedelta

import pytest

from tests.recording import TODAY, record, recording

TILL = "Date,Product,Quantity,Unit price,Reduced\n"


@pytest.fixture(scope="module")
def project():
    rows = (f"{TODAY - timedelta(back)},Milk,{10 + back % 5},2.5,no\n" for back in range(3, 40))
    return record(sales=TILL + "".join(rows))


def said(project, row, back=2, **tables):
    sales = f"{TILL}{TODAY - timedelta(back)},Milk,{row}\n"
    return " ".join(recording(project, sales=sales, **tables).preview(project).lines)


def test_a_slip_of_the_finger_is_named_and_a_rush_is_not(project):
    assert "Milk (120 on 2026-03-12, and at most 14 before)" in said(project, "120,2.5,no")
    assert "Far more" not in said(project, "45,2.5,no")


def test_a_new_price_is_named_once(project):
    assert "Milk (2.90, not 2.50)" in said(project, "12,2.9,no")
    later = record(project, sales=f"{TILL}2026-03-12,Milk,12,2.9,no\n")
    assert "another price" not in said(later, "12,2.9,no", back=1)


def test_stickers_and_promotions_are_no_new_price(project):
    assert "another price" not in said(project, "12,1.25,yes")
    offer = "from,kind,price\n2026-03-12,promotion,2\n"
    assert "another price" not in said(project, "12,2,no", calendar=offer)
