"""The frame that dialogs share."""

from typing import Any

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLayout, QMenu, QWidget

from perishgui.ui.kit.widgets import WARNING, Text, column, menu_button, row
from perishgui.ui.plots.figure import Figure


class Dialog(QDialog):
    """Content above a line for problems and the buttons. With no `action` it only closes."""

    def __init__(self, parent: QWidget, title: str, action: str = "") -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.problem = Text(role=WARNING)
        self.buttons = QDialogButtonBox()
        role = QDialogButtonBox.ButtonRole
        close = self.buttons.addButton("Cancel" if action else "Close", role.RejectRole)
        close.setAutoDefault(False)
        self.ok = self.buttons.addButton(action, role.AcceptRole) if action else close
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)

    def fill(self, content: QLayout, width: int, height: int) -> None:
        """Lay the dialog out at this size, or at what fits the screen."""
        self.footer = row(self.problem, self.buttons, grow=self.problem)
        self.setLayout(column(content, self.footer, grow=content))
        # Only a button that is already inside the dialog can become its default.
        self.ok.setDefault(True)
        screen = self.screen().availableSize()
        self.resize(min(width, screen.width() - 40), min(height, screen.height() - 60))

    def offer_export(self, *figures: Figure[Any]) -> None:
        def fill(menu: QMenu) -> None:
            for figure in figures:
                figure.add_export_actions(menu)

        self.export = menu_button("Export", fill)
        self.buttons.addButton(self.export, QDialogButtonBox.ButtonRole.ActionRole)

    def complain(self, message: str) -> None:
        self.problem.setText(message and f"⚠ {message}")
