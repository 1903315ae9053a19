"""docs/tutorial.md, step by step: what it quotes is what the window says."""

from itertools import groupby

from pypdf import PdfReader

from tests.samples import ROOT
from tests.ui.week import follow_the_tutorial


def quotations():
    lines = (ROOT / "docs" / "tutorial.md").read_text("utf-8").splitlines()
    blocks = groupby(lines, lambda line: line.startswith(">"))
    return [" ".join(line[2:] for line in block) for quoted, block in blocks if quoted]


def test_the_tutorial_can_be_followed(planner, tmp_path):
    assert follow_the_tutorial(planner, tmp_path) == quotations()
    assert "Peaches" in PdfReader(next(tmp_path.glob("*Staff*"))).pages[0].extract_text()
    peaches = planner.document.project.scenarios[0]
    assert (peaches.unit_cost, peaches.lost_sale_percent > 0) == (1.35, True)
    assert peaches.primary_observed_sales != 35


def test_the_tutorials_files_replace_none_of_the_planners(planner, tmp_path):
    (tmp_path / "range.csv").write_text("mine")
    planner.choose("Save the Tutorial's Files", tmp_path, lambda box: box.accept())
    assert (tmp_path / "range.csv").read_text() == "mine"
    assert planner.messages[0].endswith("count.csv.\nAlready there, and not replaced: range.csv.")
