"""Asks which scenarios get a page in the PDF report, and where it goes."""

from functools import partial

from PySide6.QtWidgets import QWidget

from perishgui.ui.kit.exports import export
from perishgui.ui.kit.prompts import CANCEL, ask, file_to_save
from perishgui.ui.pdf.report import write_report
from perishgui.ui.state.document import Document


def export_report(parent: QWidget, document: Document) -> None:
    chosen, everything = document.selected, document.project.entries
    if len(chosen) < len(everything):
        some, every = f"The {len(chosen):,} selected", f"All {len(everything):,}"
        question = (
            "The report opens with a summary of all scenarios. Which get a page of their own?"
        )
        answer = ask(parent, question, some, every, CANCEL)
        if answer == CANCEL:
            return
        chosen = chosen if answer == some else list(everything)
    name = f"{document.title} report.pdf"
    if target := file_to_save(parent, "Export a PDF report", name, ["PDF (*.pdf)"]):
        path = target[0]
        write = partial(write_report, document.project, chosen, document.title, path)
        export(parent, path, partial(write, showing=document.showing))
