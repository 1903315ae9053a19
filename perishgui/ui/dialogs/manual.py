"""Help: the pages under docs/, shown offline, and the About box."""

from PySide6 import __version__ as qt_version
from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QTextLength
from PySide6.QtWidgets import QMessageBox, QTextBrowser, QWidget

from perishgui.files.locations import log_file, shipped
from perishgui.ui.dialogs.dialog import Dialog
from perishgui.ui.prompts import message_box, run_dialog
from perishgui.ui.widgets import STRETCH, button, column, named, row
from perishgui.version import __version__


class Manual(Dialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, "perishgui manual")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.browser = named("Manual", QTextBrowser(openExternalLinks=True))
        self.browser.document().setDocumentMargin(14)
        self.browser.sourceChanged.connect(self._fit_pictures)
        back = button("Back", self.browser.backward)
        self.fill(column(self.browser, row(back, STRETCH), grow=self.browser), 900, 700)

    def _fit_pictures(self) -> None:
        """Markdown cannot size a picture, and a whole screenshot is wider than this window."""
        document = self.browser.document()
        cursor = document.find("\ufffc")
        while not cursor.isNull():
            picture = cursor.charFormat().toImageFormat()
            if picture.isValid():
                picture.setMaximumWidth(QTextLength(QTextLength.Type.PercentageLength, 100))
                cursor.setCharFormat(picture)
            cursor = document.find("\ufffc", cursor)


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
