"""A heading that folds the section under it."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSizePolicy, QToolButton, QWidget


class Heading(QToolButton):
    """Opens and closes the section under it."""

    def __init__(self, title: str, content: QWidget, is_open: bool) -> None:
        super().__init__(autoRaise=True)
        self.setText(title)
        self.setCheckable(True)
        self.setChecked(is_open)
        self.title, self.content = title, content
        font = self.font()
        font.setBold(True)
        self.setFont(font)
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.toggled.connect(self._show_content)
        self.setArrowType(Qt.ArrowType.DownArrow if is_open else Qt.ArrowType.RightArrow)
        # Showing a widget that has no parent yet would open it as a window.
        if not is_open:
            content.hide()

    def _show_content(self) -> None:
        self.setArrowType(Qt.ArrowType.DownArrow if self.isChecked() else Qt.ArrowType.RightArrow)
        self.content.setVisible(self.isChecked())
