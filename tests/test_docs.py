"""The manual's examples run, and its lists match the code."""

import doctest
import re
import shlex
import shutil

import pytest

import perishgui
from perishgui.cli import _COMMANDS, main
from perishgui.files.project import format as stored
from perishgui.model.scenario import INPUTS
from perishgui.ui.dialogs.manual import anchor
from tests.samples import ROOT

DOCS = ROOT / "docs"
PAGES = sorted(DOCS.rglob("*.md"))
SCRIPTING = (DOCS / "scripting.md").read_text("utf-8")


@pytest.fixture
def _in_a_clone(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "resources", tmp_path / "resources")
    monkeypatch.chdir(tmp_path)


@pytest.mark.usefixtures("_in_a_clone")
def test_the_commands_run_and_their_columns_are_listed(tmp_path):
    lines = list(map(shlex.split, re.findall(r"^\$ perishgui (.*)", SCRIPTING, re.MULTILINE)))
    assert {words[0] for words in lines} == set(_COMMANDS)
    assert [main(words) for words in lines] == [0] * len(lines)

    main(["order", "week.perish", "--date", "2026-12-21", "-o", "orders.csv"])
    main(["review", "week.perish", "-o", "review.csv"])
    main(["forecast", "week.perish", "-o", "forecast.csv"])
    listed = (DOCS / "reference" / "reports.md").read_text("utf-8")
    for name in ("orders", "stickers", "review", "forecast"):
        titles = (tmp_path / f"{name}.csv").read_text("utf-8-sig").splitlines()[0].split(",")
        assert [title for title in titles if f"`{title}`" not in listed] == []


@pytest.mark.parametrize("command", _COMMANDS)
def test_every_flag_is_documented(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    usage = capsys.readouterr().out.split("\n\n")[0]
    flags = set(re.findall(r"--[a-z-]+", usage))
    assert flags
    assert flags - set(re.findall(r"--[a-z-]+", SCRIPTING)) == set()


def test_the_project_files_keys_are_documented():
    page = (DOCS / "reference" / "project-file.md").read_text("utf-8")
    keys = *stored.Project.__struct_fields__, *stored.Entry.__struct_fields__
    assert [key for key in keys if not re.search(rf"[`.]{key}[`\[]", page)] == []


@pytest.mark.usefixtures("_in_a_clone")
def test_the_python_examples_run():
    source = SCRIPTING.replace("```", "")
    examples = doctest.DocTestParser().get_doctest(source, {}, "scripting.md", None, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert (failed, attempted > 10) == (0, True)


def test_every_public_name_is_documented():
    assert [name for name in perishgui.__all__ if f"`{name}" not in SCRIPTING] == []


def test_the_glossary_has_every_input_with_its_label_and_symbol():
    lines = (DOCS / "reference" / "glossary.md").read_text("utf-8").splitlines()
    for name, described in INPUTS.items():
        shared = name.replace("secondary_", "primary_") if "capacity" not in name else name
        (line,) = (line for line in lines if f"| `{shared}` |" in line)
        assert described.label in line
        assert described.symbol in line


def links(page):
    """Each file that it points to, with the heading in it."""
    found = re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8"))
    return [((page.parent / name).resolve() if name else page, place) for name, place in found]


@pytest.mark.parametrize("page", [ROOT / "README.md", *PAGES], ids=lambda p: p.name)
def test_links_reach_their_pages_headings_and_pictures(page):
    for target, place in links(page):
        assert target.exists()
        if place:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert place in map(anchor, headings), target


@pytest.mark.parametrize("page", [ROOT / "README.md", DOCS / "contents.md"], ids=lambda p: p.name)
def test_every_page_is_listed(page):
    assert set(PAGES) - {page} - {target for target, _ in links(page)} == set()


def test_every_picture_is_shown():
    shown = {target for page in PAGES for target, _ in links(page)}
    assert set((DOCS / "images").iterdir()) - shown == set()


def test_the_code_that_the_architecture_names_exists():
    page = (DOCS / "architecture.md").read_text("utf-8")
    paths = re.findall(r"`([a-z_]+/[a-z_/]+\.py)`", page)
    assert len(paths) > 20
    assert [
        p for p in paths if not any((at / p).exists() for at in (ROOT, ROOT / "perishgui"))
    ] == []
