"""The manual in the window."""

import re

from PySide6.QtCore import QRegularExpression, Qt, QUrl
from PySide6.QtGui import QTextDocument
from PySide6.QtTest import QTest

from perishgui.ui.dialogs.manual import Manual
from tests.samples import ROOT
from tests.ui.planner import click


def opened(planner, item):
    planner.choose(item)
    return planner.window.findChild(Manual)


def follow(browser, words):
    cursor = browser.document().find(words, 0, QTextDocument.FindFlag.FindCaseSensitively)
    cursor.setPosition(cursor.selectionStart() + 2)
    browser.setTextCursor(cursor)
    browser.ensureCursorVisible()
    place = browser.cursorRect(cursor).center()
    assert browser.anchorAt(place)
    QTest.mouseClick(browser.viewport(), Qt.MouseButton.LeftButton, pos=place)


def title(browser):
    return browser.document().begin().text()


def test_help_reaches_its_pages_offline(planner):
    for item, words in (
        ("Tutorial", "crab"),
        ("Manual", "The planner's guide"),
        ("Glossary", "β1"),
        ("The Model and Its Limits", "When not to trust it"),
    ):
        assert words in opened(planner, item).browser.toPlainText()


def test_links_lead_between_folders_to_their_headings_and_back(planner):
    manual = opened(planner, "Manual")
    browser = manual.browser
    follow(browser, "Counts")
    follow(browser, "The count's columns")
    assert title(browser) == "Tables that are read"
    heading = browser.document().find(QRegularExpression("^The count$"))
    assert abs(browser.cursorRect(heading).top()) < 30
    click(manual.back)
    assert title(browser) == "Counts"
    click(manual.contents)
    assert title(browser) == "The manual"


def test_every_page_shows_its_pictures(planner):
    browser, shown = opened(planner, "Manual").browser, 0
    for page in (ROOT / "docs").rglob("*.md"):
        browser.show_page(page.relative_to(ROOT / "docs").as_posix())
        text = page.read_text("utf-8")
        assert text.startswith(f"# {title(browser)}\n")
        assert "\\|" not in browser.toPlainText()
        for name in re.findall(r"!\[.*?\]\((.*?)\)", text):
            picture = browser.document().resource(
                QTextDocument.ResourceType.ImageResource, QUrl(name)
            )
            assert 0 < picture.deviceIndependentSize().width() < 800
            shown += 1
    assert shown > 10
