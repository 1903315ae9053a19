"""`.perish` files: JSON with a format version. docs/files.md describes the format."""

import json
from collections.abc import Iterator
from dataclasses import asdict
from os import PathLike
from pathlib import Path
from typing import Any

from perishgui.errors import FileError, InputError
from perishgui.files.disk import MEGABYTE, read_bytes, write_atomically
from perishgui.files.project.entries import entry_from, record_of
from perishgui.files.project.mornings import morning_from, morning_record
from perishgui.files.project.schema import checked_entry, checked_project
from perishgui.model.settings import TabuSettings
from perishgui.model.units import Units
from perishgui.progress import SILENT, Progress
from perishgui.project import Project

SUFFIX = ".perish"
FORMAT, VERSION = "perishgui project", 2
MAX_PROJECT_BYTES = 1000 * MEGABYTE

_compact = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


def save_project(project: Project, path: str | PathLike[str]) -> None:
    """Write a project file atomically. Raises `FileError`, and then leaves the old file whole."""
    write_project(project, Path(path))


def load_project(path: str | PathLike[str]) -> Project:
    """Read a project file. Raises `FileError` with the cause."""
    return read_project(Path(path))


def is_project(path: Path) -> bool:
    return path.suffix.lower() in (SUFFIX, ".json")


def write_project(project: Project, path: Path, progress: Progress = SILENT) -> None:
    # A lone surrogate in a name becomes its JSON escape.
    chunks = (text.encode("utf-8", "backslashreplace") for text in _text(project, progress))
    write_atomically(path, chunks)


def read_project(path: Path, progress: Progress = SILENT) -> Project:
    document = _document(path)
    where = ""
    try:
        head = checked_project(document)
        entries = []
        for index, record in enumerate(head["scenarios"]):
            progress.advance(index / len(head["scenarios"]), f"Opening {path.name}")
            where = f" in scenario {index + 1}"
            entries.append(entry_from(checked_entry(record)))
        where = " in its stock count"
        morning = morning_from(head["morning"]) if "morning" in head else None
        where = " in its settings"
        units = Units(head["period"], head["currency"])
        uses = dict(head.get("column_uses", ()))
        return Project(tuple(entries), TabuSettings(**head["search"]), units, morning, uses)
    except InputError as error:
        raise FileError(f"{path.name} is damaged{where}. {error}") from error


def _document(path: Path) -> dict[str, Any]:
    data = read_bytes(path, MAX_PROJECT_BYTES)
    foreign = FileError(f"{path.name} is not a perishgui project.")
    try:
        # A hook written in Python lets the window's thread run during a long parse.
        document = json.loads(data, object_pairs_hook=_without_repeats)
    except (ValueError, RecursionError) as error:
        if FORMAT.encode() not in data.replace(b"\0", b"")[:2000]:
            raise foreign from error
        if isinstance(error, json.JSONDecodeError):
            cause = f"it is cut short or garbled at line {error.lineno}"
        else:
            cause = "its text is not UTF-8" if isinstance(error, UnicodeError) else str(error)
        raise FileError(f"{path.name} is damaged: {cause}.") from error
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise foreign
    version = document.get("version")
    if isinstance(version, int) and version > VERSION:
        raise FileError(
            f"{path.name} was saved by a newer perishgui (format version {version}; this one "
            f"reads up to {VERSION}). Update perishgui to open it."
        )
    return document


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record = dict(pairs)
    if len(record) < len(pairs):
        keys = [key for key, _ in pairs]
        raise ValueError(f"it gives {max(record, key=keys.count)!r} twice")
    return record


def _text(project: Project, progress: Progress) -> Iterator[str]:
    head = {"format": FORMAT, "version": VERSION, **asdict(project.units)}
    head["search"] = asdict(project.settings)
    if project.column_uses:
        head["column_uses"] = list(project.column_uses.items())
    yield "{\n" + "".join(f'  "{key}": {_compact(value)},\n' for key, value in head.items())
    yield '  "scenarios": ['
    for index, entry in enumerate(project.entries):
        progress.advance(index / len(project.entries), "Saving")
        yield ("," if index else "") + "\n    " + _laid_out(record_of(entry), depth=2)
    yield "\n  ]"
    if project.morning:
        yield ',\n  "morning": ' + _laid_out(morning_record(project.morning), depth=1)
    yield "\n}\n"


def _laid_out(value: Any, depth: int) -> str:
    """JSON with a line for each input, plan and step: readable, and small in a comparison."""
    if type(value) is float:
        return repr(value)
    if isinstance(value, dict) and depth < 4:
        lines, ends = [f'"{k}": {_laid_out(v, depth + 1)}' for k, v in value.items()], "{}"
    elif isinstance(value, list) and value:
        lines, ends = [_compact(item) for item in value], "[]"
    else:
        return _compact(value)
    indent = "\n" + "  " * depth
    return f"{ends[0]}{indent}  " + f",{indent}  ".join(lines) + indent + ends[1]
