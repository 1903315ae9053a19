"""Message boxes and file dialogs."""

import re
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QFileInfo, Qt
from PySide6.QtWidgets import QDialog, QFileDialog, QMessageBox, QWidget

from perishgui.ui.kit import preferences

CANCEL = "Cancel"
TABLE_FILTER = "Tables (*.csv *.tsv *.txt *.xlsx *.xlsm);;All files (*)"


def message_box(parent: QWidget | None, text: str, icon: QMessageBox.Icon) -> QMessageBox:
    box = QMessageBox(icon, "perishgui", "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    return box


def run_dialog(dialog: QDialog) -> bool:
    """Show a dialog modally. It stays readable until control returns to the event loop."""
    accepted = dialog.exec() == QDialog.DialogCode.Accepted
    dialog.deleteLater()
    return accepted


def warn(parent: QWidget, text: str) -> None:
    run_dialog(message_box(parent, text, QMessageBox.Icon.Warning))


def ask(parent: QWidget, question: str, *answers: str) -> str:
    """The answer chosen. The first is the default, and Escape gives the last."""
    box = message_box(parent, question, QMessageBox.Icon.Question)
    role = QMessageBox.ButtonRole
    roles = [role.AcceptRole, *[role.DestructiveRole] * (len(answers) - 2), role.RejectRole]
    buttons = [box.addButton(text, each) for text, each in zip(answers, roles, strict=True)]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    run_dialog(box)
    clicked = box.clickedButton()
    return next((a for a, b in zip(answers, buttons, strict=True) if b is clicked), answers[-1])


def file_to_open(parent: QWidget, title: str, filters: str) -> Path | None:
    dialog = QFileDialog(parent, title, _folder(), filters)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    return _chosen_file(dialog)


def files_to_open(parent: QWidget, title: str, filters: str) -> list[Path]:
    dialog = QFileDialog(parent, title, _folder(), filters)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFiles)
    return list(map(Path, dialog.selectedFiles())) if _chosen_file(dialog) else []


def file_to_save(
    parent: QWidget, title: str, name: str, filters: Sequence[str]
) -> tuple[Path, str] | None:
    """The file, and the filter that fits its suffix. `name` is a suggestion.

    A name that ends in none of the filters' suffixes gets that of the chosen filter.
    """
    name, chosen = re.sub(r'[\\/:*?"<>|\x00-\x1f]+', " ", name)[-100:].strip(), filters[0]
    while True:
        dialog = QFileDialog(parent, title, _folder(), ";;".join(filters))
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        # Qt takes the end of “Plan 21.12.2026” for a suffix, and would ask about the wrong file.
        dialog.setOption(QFileDialog.Option.DontConfirmOverwrite)
        dialog.selectNameFilter(chosen)
        dialog.selectFile(name)
        if not (typed := _chosen_file(dialog)):
            return None
        path, chosen = _with_format(typed, dialog.selectedNameFilter(), filters)
        name = path.name
        question = f"“{name}” already exists. Replace it?"
        # Unlike Path.exists, this leaves a name that is too long for the writer to explain.
        if not QFileInfo.exists(str(path)) or ask(parent, question, "Replace", CANCEL) != CANCEL:
            return path, chosen


def folder_to_save_in(parent: QWidget, title: str) -> Path | None:
    dialog = QFileDialog(parent, title, _folder())
    dialog.setFileMode(QFileDialog.FileMode.Directory)
    dialog.setOption(QFileDialog.Option.ShowDirsOnly)
    if folder := _chosen_file(dialog):
        preferences.remember("folder", str(folder))
    return folder


def _with_format(path: Path, chosen: str, filters: Sequence[str]) -> tuple[Path, str]:
    likeliest_first = sorted(filters, key=lambda text: text != chosen)
    suffixes = {text: re.findall(r"\*(\.\w+)", text) for text in likeliest_first}
    for text, known in suffixes.items():
        if path.suffix.lower() in known:
            return path, text
    text = likeliest_first[0]
    return path.with_name(path.name.removesuffix(".") + suffixes[text][0]), text


def _folder() -> str:
    return preferences.text("folder") or str(Path.home())


def _chosen_file(dialog: QFileDialog) -> Path | None:
    if not run_dialog(dialog):
        return None
    path = Path(dialog.selectedFiles()[0])
    preferences.remember("folder", str(path.parent))
    return path
