import pytest

from perishgui.files.sheets import encodings
from perishgui.files.sheets.code_pages import likely_code_page
from tests.product_names import CODE_PAGES, NAMES, saved, table_of


def decoded(data, own, monkeypatch):
    monkeypatch.setattr("locale.getencoding", lambda: own)
    return encodings.decode(data, "range.csv")


@pytest.mark.parametrize("language", NAMES)
def test_forty_names_settle_the_code_page_on_any_system(language, monkeypatch):
    page, table = CODE_PAGES[language], table_of(NAMES[language])
    for data in (saved(table, page), saved(table.upper(), page)):
        for own in ("UTF-8", "cp1252", "cp1251", "cp936"):
            assert decoded(data, own, monkeypatch)[0] == data.decode(page)


@pytest.mark.parametrize(
    ("language", "page"),
    [
        ("german", "cp850"), ("french", "mac-roman"), ("russian", "cp866"), ("russian", "koi8-r"),
        ("japanese", "euc_jp"),
    ],
)  # fmt: skip
def test_older_encodings_are_guessed_too(language, page):
    data = table_of(NAMES[language]).encode(page)
    assert data.decode(likely_code_page(data, None)) == data.decode(page)


@pytest.mark.parametrize(
    ("own", "name"), [("cp1252", "Crème"), ("cp1250", "Crčme"), ("cp950", "鮮奶"), ("cp874", "เนย")]
)
def test_the_systems_own_code_page_settles_what_the_names_leave_open(own, name, monkeypatch):
    assert decoded(name.encode(own), own, monkeypatch)[0] == name


def test_three_polish_names_are_enough_and_the_guess_is_stated(monkeypatch):
    table = table_of(["Mleko pełne", "Chleb żytni", "Śliwki"])
    text, note = decoded(table.encode("cp1250"), "cp1252", monkeypatch)
    assert text == table
    assert "Central European (Windows-1250)" in note


def test_every_windows_code_page_can_be_chosen():
    windows = {
        "cp874",
        "cp932",
        "gb18030",
        "cp949",
        "cp950",
        *(f"cp{n}" for n in range(1250, 1259)),
    }
    assert windows <= encodings.NAMES.keys()


@pytest.mark.parametrize(("name", "page"), [("牛乳プリン", "cp932"), ("排骨便當", "cp950")])
def test_one_everyday_name_can_be_enough(name, page):
    assert likely_code_page(table_of([name]).encode(page), "cp1252") == page
