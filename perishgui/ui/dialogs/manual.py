"""Help: the pages under docs/, shown offline, and the About box."""

import re
from typing import Any

from PySide6 import __version__ as qt_version
from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextCharFormat, QTextCursor, QTextDocument
from PySide6.QtWidgets import QDialogButtonBox, QMessageBox, QTextBrowser, QWidget

from perishgui.locations import log_file, shipped
from perishgui.ui.dialogs.dialog import Dialog
from perishgui.ui.kit.prompts import message_box, run_dialog
from perishgui.ui.kit.widgets import button, column, named
from perishgui.version import __version__

CONTENTS = "contents.md"
_PICTURE_WIDTH, _ABOVE_A_HEADING = 760, 18


def anchor(heading: str) -> str:
    """What a link calls this heading, by GitHub's rule."""
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


class _Browser(QTextBrowser):
    def show_page(self, page: str) -> None:
        self.setSource(QUrl.fromLocalFile(shipped(f"docs/{page}")))

    def finish_page(self, link: QUrl) -> None:
        """Qt gives Markdown's headings no room and no anchors, and shows a table's escaped bars."""
        document = self.document()
        block = document.begin().next()
        while block.isValid():
            if (layout := block.blockFormat()).headingLevel():
                cursor, place = QTextCursor(block), QTextCharFormat()
                cursor.movePosition(cursor.MoveOperation.EndOfBlock, cursor.MoveMode.KeepAnchor)
                place.setAnchor(True)
                place.setAnchorNames([anchor(block.text())])
                cursor.mergeCharFormat(place)
                layout.setTopMargin(_ABOVE_A_HEADING)
                cursor.setBlockFormat(layout)
            block = block.next()
        while not (bar := document.find("\\|")).isNull():
            bar.insertText("|")
        self.scrollToAnchor(link.fragment())

    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        """Markdown cannot size a picture, and a screenshot is wider than this window."""
        resource = super().loadResource(kind, name)
        if kind != QTextDocument.ResourceType.ImageResource.value or not resource:
            return resource
        ratio, smooth = self.devicePixelRatioF(), Qt.TransformationMode.SmoothTransformation
        picture = QImage.fromData(resource).scaledToWidth(round(ratio * _PICTURE_WIDTH), smooth)
        picture.setDevicePixelRatio(ratio)
        return picture


class Manual(Dialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, "perishgui manual")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.browser = named("Manual", _Browser(openExternalLinks=True))
        self.browser.document().setDocumentMargin(14)
        self.browser.sourceChanged.connect(self.browser.finish_page)
        self.back = button("Back", self.browser.backward)
        self.contents = button("Contents", lambda: self.browser.show_page(CONTENTS))
        for each in (self.back, self.contents):
            self.buttons.addButton(each, QDialogButtonBox.ButtonRole.ActionRole)
        self.fill(column(self.browser), _PICTURE_WIDTH + 100, 700)


def show_manual(parent: QWidget, page: str) -> None:
    """Not modal, so that the tutorial can be followed beside it."""
    manual = parent.findChild(Manual) or Manual(parent)
    manual.browser.show_page(page)
    manual.show()
    manual.raise_()
    manual.activateWindow()


def show_about(parent: QWidget) -> None:
    text = (
        f"perishgui {__version__}\n\nPlans stock and discounts for perishable products, after Lee, "
        "Oh and Hwang (2008), “A Discount Policy for Perishable Items Sold from Two Shops”.\n\n"
        f"It uses Qt and PySide6 {qt_version}, © The Qt Company Ltd. and others, under the GNU "
        "Lesser General Public License version 3. The stand-alone application has the licences in "
        f"its notices folder.\n\nLog: {log_file()}"
    )
    run_dialog(message_box(parent, text, QMessageBox.Icon.Information))
