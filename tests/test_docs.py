"""The manual's examples run, and its lists match the code."""

import doctest
import re
import shlex
import shutil

import pytest

import perishgui
from perishgui.cli import main
from perishgui.model.scenario import INPUTS
from tests.samples import ROOT

DOCS = ROOT / "docs"
SCRIPTING = (DOCS / "scripting.md").read_text("utf-8")


@pytest.fixture
def _in_a_clone(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "resources", tmp_path / "resources")
    monkeypatch.chdir(tmp_path)


@pytest.mark.usefixtures("_in_a_clone")
def test_the_commands_run(capsys):
    lines = re.findall(r"^\$ perishgui (.*)", SCRIPTING, re.MULTILINE)
    assert len(lines) >= 5
    assert [main(shlex.split(line)) for line in lines] == [0] * len(lines)


@pytest.mark.usefixtures("_in_a_clone")
def test_the_python_examples_run():
    source = SCRIPTING.replace("```", "")
    examples = doctest.DocTestParser().get_doctest(source, {}, "scripting.md", None, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert (failed, attempted > 10) == (0, True)


def test_every_public_name_is_documented():
    assert [name for name in perishgui.__all__ if f"`{name}" not in SCRIPTING] == []


def test_the_glossary_has_every_input_with_its_label_and_symbol():
    lines = (DOCS / "glossary.md").read_text("utf-8").splitlines()
    for name, described in INPUTS.items():
        shared = name.replace("secondary_", "primary_") if "capacity" not in name else name
        (line,) = (line for line in lines if f"| `{shared}` |" in line)
        assert described.label in line
        assert described.symbol in line


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(DOCS.glob("*.md"))], ids=lambda p: p.name
)
def test_links_and_pictures_exist(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
