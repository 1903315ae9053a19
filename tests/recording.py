"""Tables as text, recorded into a small project."""

from datetime import date

from perishgui.files.counts.columns import likeliest_count
from perishgui.files.counts.table import read_count
from perishgui.files.records.reading import Reading, Source, Subject, read_recording
from perishgui.files.sheets.reader import read_sheets, sheet_from_text
from perishgui.ledger.book import Kind, exact
from perishgui.model.catalogue import Catalogue
from perishgui.project import Project
from tests.planned import YOGHURT

TODAY = date(2026, 3, 14)
NAMES = ("Milk", "Rye", "Salad", "Ham")


def store(*names, stores=(None,)):
    return Project.of(
        YOGHURT.changed(name=name, store=each) for each in stores for name in names or NAMES
    )


def recording(project, how=None, **tables):
    sources = [
        Source(Subject(subject), sheet_from_text(text, f"{subject}.csv"))
        for subject, text in tables.items()
    ]
    return read_recording(project, sources, Reading(**{"today": TODAY} | (how or {})))


def record(project=None, how=None, **tables):
    project = project or store()
    return recording(project, how, **tables).applied(project)


def count_from(source, scenarios, day):
    """The count in a file, or in text."""
    sheets = [sheet_from_text(source, "count")] if isinstance(source, str) else read_sheets(source)
    return read_count(likeliest_count(sheets), Catalogue(scenarios), day)


def held(project, kind=Kind.SALES, at=0):
    """A product's rows, with each day as “03-13”."""
    rows = project.entries[at].book.columns(kind).T.tolist()
    return [
        tuple(f"{date.fromordinal(int(n)):%m-%d}" if n > 700_000 else exact(n) for n in row)
        for row in rows
    ]


def books(project):
    return [entry.book for entry in project.entries]
