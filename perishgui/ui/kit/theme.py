"""Light and dark colours. The hues are Okabe and Ito's, which colour-blind readers tell apart."""

from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from perishgui.ui.kit import preferences

CHOICES = ("System", "Light", "Dark")


@dataclass(frozen=True)
class Colours:
    window: str
    paper: str
    ink: str
    faint: str
    warning: str
    blue: str
    orange: str = "#E69F00"
    green: str = "#009E73"
    red: str = "#D55E00"
    purple: str = "#CC79A7"

    @property
    def series(self) -> tuple[str, ...]:
        return self.blue, self.orange, self.green, self.purple, self.red, self.faint


LIGHT = Colours("#F2F3F5", "#FFFFFF", "#1B1F24", "#5F6670", "#A84300", "#0072B2")
DARK = Colours("#2A2D32", "#1C1E22", "#E8EAED", "#A3A9B2", "#FFB066", "#56B4E9")


def colours() -> Colours:
    return DARK if QApplication.palette().window().color().lightness() < 128 else LIGHT


def chosen() -> str:
    choice = preferences.text("theme")
    return choice if choice in CHOICES else "System"


def choose(choice: str) -> None:
    preferences.remember("theme", choice)
    apply(choice)


def apply(choice: str) -> None:
    system_is_dark = QApplication.styleHints().colorScheme() is Qt.ColorScheme.Dark
    scheme = DARK if choice == "Dark" or (choice == "System" and system_is_dark) else LIGHT
    role = QPalette.ColorRole
    palette = QPalette(QColor(scheme.window), QColor(scheme.window))
    texts = role.WindowText, role.Text, role.ButtonText
    for roles, colour in (
        ((*texts, role.ToolTipText), scheme.ink),
        ((role.Base, role.ToolTipBase), scheme.paper),
        ((role.AlternateBase,), scheme.window),
        ((role.PlaceholderText,), scheme.faint),
        # Warnings use this role, so that they follow the theme with no code of their own.
        ((role.BrightText,), scheme.warning),
        ((role.Highlight, role.Accent), LIGHT.blue),
        ((role.HighlightedText,), LIGHT.paper),
        ((role.Link, role.LinkVisited), scheme.blue),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor("#858A92"))
    QApplication.setPalette(palette)


def blend(first: str, second: str, share: float) -> QColor:
    """The colour `share` of the way from the first to the second."""
    a, b = QColor(first), QColor(second)
    channels = (a.redF(), b.redF()), (a.greenF(), b.greenF()), (a.blueF(), b.blueF())
    red, green, blue = (start + share * (end - start) for start, end in channels)
    return QColor.fromRgbF(red, green, blue)
