import zipfile

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from perishgui import FileError, Project, read_scenarios, solve_many
from perishgui.files.reports.csv_export import CsvStyle, write_csv
from perishgui.files.reports.results import results_table
from perishgui.model.scenario import INPUTS
from tests.samples import HEADER, PAPER, ROW, csv_records, scenarios

CLEAN = f"{HEADER}\n{ROW}\n"
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")


@pytest.fixture
def read(tmp_path):
    def read(content, encoding="utf-8"):
        path = tmp_path / "range.csv"
        path.write_bytes(content.encode(encoding) if isinstance(content, str) else content)
        return read_scenarios(path)

    return read


@pytest.fixture
def workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes only"])
    sheet = book.create_sheet("Range")
    for row in ([None, "Spring range"], [], [None, *HEADER.split(",")]):
        sheet.append(row)
    sheet.append([None, "paper", *map(float, ROW.split(",")[1:])])

    def read():
        book.save(tmp_path / "range.xlsx")
        return read_scenarios(tmp_path / "range.xlsx")

    return sheet, read


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        "\ufeff" + CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", ", "),
        EUROPEAN,
        "sep=;\n" + EUROPEAN,
        EUROPEAN.replace(";20;", ";20,00 €;"),
        f"Spring range, north\n\n{HEADER}\n,,,\n{ROW}\n\n",
        f"buyer,{HEADER.upper().replace('_', ' ')},\nKim,{ROW},\n",
        f"Product,P1,Cp,C0,Ch,Cw,M,α1,β1,γ1,alpha2,beta2,gamma2\n{ROW}",
        ",".join(["Name", *(f"{INPUTS[n].title} (x)" for n in HEADER.split(",")[1:])]) + f"\n{ROW}",
    ],
)
def test_a_table_as_people_save_it_gives_the_clean_result(read, text):
    assert read(text) == ([PAPER], [])


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Crème fraîche", "cp1252"), ("Süßrahm größe", "cp1252"), ("딸기 우유", "cp949"),
        ("新鲜蔬菜沙拉", "gbk"), ("牛奶", "gbk"), ("닭가슴살", "cp949"),
        ("等核凑锋" * 6, "gbk"),  # most of these bytes also pass for UTF-8
        ("딸기", "utf-16"), ("Crème", "utf-16-le"), ("00123", "ascii"),
        ("123456789012345", "ascii"),
    ],
)  # fmt: skip
def test_names_survive_their_encoding(read, name, encoding):
    assert read(CLEAN.replace("paper", name), encoding)[0][0].name == name


def test_one_stray_byte_does_not_garble_a_utf8_file(read):
    text = f"{CLEAN.replace('paper', 'Crème fraîche')}X{ROW}".encode().replace(b"X", b"\xe9")
    assert [scenario.name for scenario in read(text)[0]] == ["Crème fraîche", "\ufffdpaper"]


def test_thousands_are_settled_by_the_other_numbers_in_the_file(read):
    assert read(CLEAN.replace(",500,", ',"1,250",'))[0][0].primary_scale == 1250
    assert read(EUROPEAN.replace(";500;", ";1.250;"))[0][0].primary_scale == 1250
    assert read(EUROPEAN.replace(";500;", ";1,250;"))[0][0].primary_scale == 1.25


def test_a_truly_ambiguous_value_is_not_guessed(read):
    good, (bad,) = read(f"{HEADER.replace(',', ';')}\npaper;1,250;10;5;1;1;7;500;0;1;400;0;2")
    assert not good
    assert "ambiguous" in bad.reason


def test_bad_rows_give_row_column_and_reason_and_good_rows_still_load(read):
    rows = [
        ROW.replace(",10,", ",ten,"),
        "",
        ROW,
        ROW.replace(",7,", ",0,"),
        f"a,{ROW}",
        "short,20",
    ]
    good, bad = read("\n".join([HEADER, *rows]))
    assert good == [PAPER]
    assert [row.message for row in bad] == [
        "Row 2, column C (unit_cost): Unit cost must be a number, not “ten”.",
        "Row 5, column G (shelf_life): Shelf life must be at least 1, not 0.",
        "Row 6: It has 14 cells and the header 13: quote values that hold the separator.",
        "Row 7, column C (unit_cost): Unit cost is required.",
    ]


def test_a_percent_sign_in_the_title_counts(read):
    header = f"{HEADER},Demand variability (%),Waste cap %,Discount steps (% off)"
    expected = PAPER.changed(demand_cv=0.05, max_waste_percent=5, discount_steps=(25, 40))
    assert read(f"{header}\n{ROW},5,5,25 40") == ([expected], [])


def test_a_shifted_row_keeps_only_its_name(read):
    assert read(f"{HEADER}\n{ROW.replace('1.6', '1,6')}")[1][0].cells == {"name": "paper"}


def test_an_observation_can_stand_in_for_the_scale(read):
    header = HEADER.replace("primary_scale", "primary_observed_stock,primary_observed_sales")
    (scenario,), _ = read(f"{header}\n{ROW.replace(',500,', ',100,36,')}")
    assert scenario.primary_scale == pytest.approx(20**1.4 * (10 - 8) / 0.5)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b" \n", "is empty"),
        (HEADER, "no rows below"),
        ("dear diary,\ntoday,\n", "not a scenario table"),
        (CLEAN.replace("unit_cost", "x"), "lacks these columns: unit_cost"),
        (f"{HEADER},List Price\n{ROW},3", "columns B and N each give list_price"),
        (f'{HEADER}\n"{ROW}\n{ROW}\n', "line 2: a quotation mark"),
        (bytes(range(256)) * 4, "binary data|cannot be read"),
        (b"PK\x03\x04junk", "not an XLSX workbook"),
        (b"\xd0\xcf\x11\xe0junk", "old-style or password-protected"),
        ("a,b\n" * 500_002, "limit of 500,000 rows"),
        ("a," * 2100, "limit of 2,000 columns"),
    ],
    ids=range(11),
)
def test_an_unusable_table_is_refused_with_its_cause(read, content, words):
    with pytest.raises(FileError, match=words):
        read(content)


def test_a_workbook_is_read_from_the_sheet_and_place_where_the_table_is(workbook):
    assert workbook[1]() == ([PAPER], [])


def test_a_workbooks_percentages_and_codes_mean_what_they_show(workbook):
    sheet, read = workbook
    sheet["O3"], sheet["O4"], sheet["B4"] = "max_waste_percent", 0.05, 123
    sheet["O4"].number_format = sheet["J4"].number_format = "0%"
    sheet["B4"].number_format = "00000"
    assert read() == ([PAPER.changed(name="00123", max_waste_percent=5)], [])
    sheet["B4"], sheet["B4"].number_format = 123456789012345, "General"
    assert read()[0][0].name == "123456789012345"


@pytest.mark.parametrize("cell", ["#DIV/0!", "=6*10"])
def test_an_error_or_an_uncalculated_formula_is_not_taken_for_an_empty_cell(workbook, cell):
    sheet, read = workbook
    sheet["O3"], sheet["O4"] = "primary_capacity", cell
    assert read()[1][0].message.startswith("Row 4, column O (primary_capacity)")


def test_a_far_flung_cell_is_refused_before_the_sheet_is_laid_out(workbook):
    sheet, read = workbook
    sheet["XFD1048576"] = 1
    with pytest.raises(FileError, match="limit"):
        read()


def test_a_workbook_that_unpacks_too_far_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr("perishgui.files.sheets.workbook.MAX_UNPACKED_BYTES", 1_000_000)
    with zipfile.ZipFile(tmp_path / "big.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", b" " * 2_000_000)
    with pytest.raises(FileError, match="unpacks to more than the limit of 1 MB"):
        read_scenarios(tmp_path / "big.xlsx")


@given(st.lists(scenarios(), min_size=1, max_size=3), st.sampled_from(CsvStyle))
def test_a_report_reads_back_as_the_same_scenarios(tmp_path_factory, inputs, style):
    names = ["=1+1", "'-x", 'a,;"\nb']
    inputs = [
        scenario.changed(name=name, caveat=name)
        for scenario, name in zip(inputs, names, strict=False)
    ]
    project, path = Project.of(inputs), tmp_path_factory.getbasetemp() / "report.csv"
    write_csv(results_table(project.entries, project.units), path, style)
    assert read_scenarios(path) == (inputs, [])


def test_a_report_is_fit_for_excel(tmp_path):
    project = Project.of(solve_many([PAPER.changed(name="=1+1", disposal_cost=-0.5)], "scan"))
    write_csv(results_table(project.entries, project.units), tmp_path / "r.csv", CsvStyle.SEMICOLON)
    text = (tmp_path / "r.csv").read_text("utf-8")
    (row,) = csv_records(text, delimiter=";")
    assert text.startswith("\ufeffname;plan;profit;")
    assert (row["name"], row["disposal_cost"]) == ("'=1+1", "-0,5")
    assert float(row["profit"].replace(",", ".")) == project.results[0].profit
