"""docs/tutorial.md, step by step: what it quotes is what the window says."""

from pypdf import PdfReader

from perishgui.ui.dialogs.manual import Manual
from perishgui.ui.tabs.risk import RiskTab
from tests.samples import ROOT, TUTORIAL_ANSWERS
from tests.ui.planner import click, type_into, wait_until


def quoted(text):
    words = (ROOT / "docs" / "tutorial.md").read_text("utf-8").split()
    return bool(text) and text in " ".join(word for word in words if word != ">")


def test_the_tutorial_can_be_followed(planner, tmp_path):
    def answer(dialog):
        type_into(dialog.name, "Peaches", finish=False)
        for name, text in TUTORIAL_ANSWERS.items():
            type_into(dialog.fields[name], text, finish=False)
        click(dialog.ok)

    panel = planner.window.answer
    planner.choose("New")
    planner.choose("Add Product", answer)
    wait_until(lambda: planner.document.current.result)
    for label in (panel.headline, panel.figures):
        assert quoted(label.text()), label.text()

    rules = {
        "case_size": "6",
        "discount_steps": "25 40 50",
        "transfer_cost": "0.05",
        "leakage": "0.2",
    }
    for name, text in rules.items():
        planner.type(name, text)
    planner.solve()
    assert quoted(panel.headline.text()), panel.headline.text()

    planner.type("demand_cv", "0.25")
    planner.type("freshest_percent", "70")
    verdict = planner.tab(RiskTab).verdict.text()
    assert quoted(verdict.partition(":")[0]), verdict

    planner.choose("PDF Report", tmp_path / "peaches.pdf")
    assert "Peaches" in PdfReader(tmp_path / "peaches.pdf").pages[1].extract_text()


def test_help_reaches_the_tutorial_and_the_glossary_offline(planner):
    for item, words in (("Tutorial", "Peaches"), ("Glossary", "β1")):
        planner.choose(item)
        assert words in planner.window.findChild(Manual).browser.toPlainText()
