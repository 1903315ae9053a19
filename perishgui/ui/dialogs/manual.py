"""Help: the pages under docs/, shown offline, and the About box."""

from typing import Any

from PySide6 import __version__ as qt_version
from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextDocument
from PySide6.QtWidgets import QDialogButtonBox, QMessageBox, QTextBrowser, QWidget

from perishgui.locations import log_file, shipped
from perishgui.ui.dialogs.dialog import Dialog
from perishgui.ui.kit.prompts import message_box, run_dialog
from perishgui.ui.kit.widgets import button, column, named
from perishgui.version import __version__

_PICTURE_WIDTH = 760


class _Browser(QTextBrowser):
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
        back = button("Back", self.browser.backward)
        self.buttons.addButton(back, QDialogButtonBox.ButtonRole.ActionRole)
        self.fill(column(self.browser), _PICTURE_WIDTH + 100, 700)


def show_manual(parent: QWidget, page: str) -> None:
    """Not modal, so that the tutorial can be followed beside it."""
    manual = parent.findChild(Manual) or Manual(parent)
    manual.browser.setSource(QUrl.fromLocalFile(shipped(f"docs/{page}")))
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
