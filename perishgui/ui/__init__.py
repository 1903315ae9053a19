"""The window and the PDF report: the only code that uses Qt or pyqtgraph."""

# pyqtgraph takes whichever binding is already loaded, and otherwise prefers PyQt.
import PySide6.QtCore  # noqa: F401
