"""`.perish` files: JSON with a format version. `format.py` writes the format down."""

import gc
import json
import math
import re
from collections.abc import Iterator
from dataclasses import asdict
from os import PathLike
from pathlib import Path
from typing import Any

import msgspec

from perishgui.errors import FileError, InputError
from perishgui.files.disk import MEGABYTE, first_bytes, read_bytes, write_atomically
from perishgui.files.project import format as stored
from perishgui.files.project.calendars import calendar_from, event_record
from perishgui.files.project.checks import check_inputs, checked
from perishgui.files.project.entries import entry_from, record_of
from perishgui.files.project.format import FORMAT, VERSION
from perishgui.files.project.migrations import migrate
from perishgui.files.project.mornings import morning_from, morning_record
from perishgui.model.known_file import KnownFile
from perishgui.model.scenario import INPUTS
from perishgui.model.units import Units
from perishgui.progress import SILENT, Progress
from perishgui.project import Project
from perishgui.search.settings import SETTINGS, TabuSettings

SUFFIX = ".perish"
MAX_PROJECT_BYTES = 1000 * MEGABYTE
_MARK, _OPENING_BYTES = f'"{FORMAT}"'.encode(), 64_000

_compact = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


def save_project(project: Project, path: str | PathLike[str]) -> None:
    """Write a project file atomically. Raises `FileError`, and then leaves the old file whole."""
    write_project(project, Path(path))


def load_project(path: str | PathLike[str]) -> Project:
    """Read a project file. Raises `FileError` with the cause."""
    return read_project(Path(path))


def is_project(path: Path) -> bool:
    """By its name or, since files get renamed, by its content."""
    if path.suffix.lower() in (SUFFIX, ".json"):
        return True
    # No table starts as JSON does, whereas an editor may have moved the format's name to the end.
    return bool(re.match(rb'\{\s*"\w+"\s*:', _bare(first_bytes(path, _OPENING_BYTES))))


def write_project(project: Project, path: Path, progress: Progress = SILENT) -> None:
    def chunks() -> Iterator[bytes]:
        size = 0
        for text in _text(project, progress):
            # A lone surrogate in a name becomes its JSON escape.
            chunk = text.encode("utf-8", "backslashreplace")
            size += len(chunk)
            if size > MAX_PROJECT_BYTES:
                raise FileError(
                    f"Cannot save {path}: above {MAX_PROJECT_BYTES // MEGABYTE} MB it could not be "
                    "opened again. Divide its scenarios among several projects."
                )
            yield chunk

    write_atomically(path, chunks())


def read_project(path: Path, progress: Progress = SILENT) -> Project:
    # Millions of objects are made and none is garbage, so collecting would only slow it down.
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        return _project(_document(path), path, progress)
    except MemoryError:
        raise FileError(f"Cannot open {path}: there is not enough memory.") from None
    finally:
        if was_collecting:
            gc.enable()


def _project(document: dict[str, Any], path: Path, progress: Progress) -> Project:
    where = ""
    try:
        migrate(document)
        head, entries = checked(stored.Project, document), []
        for index, record in enumerate(head.scenarios):
            progress.advance(index / len(head.scenarios), f"Opening {path.name}")
            where = f" in scenario {index + 1}"
            entries.append(entry_from(checked(stored.Entry, record)))
        where = " in its settings"
        check_inputs("search", head.search, SETTINGS)
        if unknown := {use for _, use in head.column_uses} - {"", "name", *INPUTS}:
            raise InputError(f"column_uses names “{min(unknown)}”, which is no input.")
        where = " in its calendar"
        calendar = calendar_from(head.calendar, head.country)
        where = " in its settings"
        return Project(
            tuple(entries), TabuSettings(**head.search), Units(head.period, head.currency),
            {each.date: morning_from(each) for each in head.mornings}, dict(head.column_uses),
            calendar,
            {key: KnownFile(**msgspec.structs.asdict(f)) for key, f in head.known_files.items()},
        )  # fmt: skip
    except InputError as error:
        raise FileError(f"{path.name} is damaged{where}. {error}") from error


def _document(path: Path) -> dict[str, Any]:
    foreign = FileError(f"{path.name} is not a perishgui project.")
    opening = _bare(first_bytes(path, _OPENING_BYTES))
    if opening[:1] not in (b"", b"{") and _MARK not in opening:
        raise foreign
    data = read_bytes(path, MAX_PROJECT_BYTES)
    try:
        # A hook written in Python lets the window's thread run during a long parse.
        document = json.loads(data, object_pairs_hook=_without_repeats)
    except (ValueError, RecursionError) as error:
        if _MARK not in _bare(data[:_OPENING_BYTES]):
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


def _bare(opening: bytes) -> bytes:
    """The ASCII of any Unicode encoding, from after the byte-order mark and any blank space."""
    return opening.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xfe\xff").lstrip()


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
    if known := project.known_files.items():
        head["known_files"] = {key: _builtins(stored.KnownFile(**f._asdict())) for key, f in known}
    if project.calendar.country:
        head["country"] = project.calendar.country
    yield "{\n" + "".join(f'  "{key}": {_compact(value)},\n' for key, value in head.items())
    if events := [_builtins(event_record(each)) for each in project.calendar.events]:
        yield f'  "calendar": {_laid_out(events, depth=1)},\n'
    yield '  "scenarios": ['
    for index, entry in enumerate(project.entries):
        progress.advance(index / len(project.entries), "Saving")
        yield ("," if index else "") + "\n    " + _laid_out(_builtins(record_of(entry)), depth=2)
    yield "\n  ]"
    if project.mornings:
        records = (_builtins(morning_record(each)) for each in project.mornings.values())
        yield ',\n  "mornings": [' + ", ".join(_laid_out(each, depth=1) for each in records) + "]"
    yield "\n}\n"


def _builtins(record: stored.Record) -> Any:
    """The hook takes the numbers that NumPy made."""
    return msgspec.to_builtins(record, enc_hook=float)


def _laid_out(value: Any, depth: int) -> str:
    """JSON with a line for each input, plan and step: readable, and small in a comparison."""
    if type(value) is float and math.isfinite(value):
        return repr(value)
    if isinstance(value, dict) and depth < 4:
        lines, ends = [f'"{k}": {_laid_out(v, depth + 1)}' for k, v in value.items()], "{}"
    elif isinstance(value, list) and value:
        lines, ends = [_compact(item) for item in value], "[]"
    else:
        return _compact(value)
    indent = "\n" + "  " * depth
    return f"{ends[0]}{indent}  " + f",{indent}  ".join(lines) + indent + ends[1]
