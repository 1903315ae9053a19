"""A text table that is too long to hold, and is read from its file each time."""

import io
import os
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, islice
from pathlib import Path
from typing import BinaryIO

from perishgui.errors import FileError
from perishgui.files.disk import MEGABYTE, cause_of
from perishgui.files.sheets.delimited import START_LENGTH, Dialect
from perishgui.files.sheets.encodings import NAMES, encoding_of
from perishgui.files.sheets.sheet import Cell, Sheet, check_size
from perishgui.progress import SILENT, Progress

XLSX_START, XLS_START = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_LONG_BYTES = 4 * MEGABYTE
_HEAD_ROWS, _HEAD_CELLS = 12_000, 500_000
_BLOCK = MEGABYTE // 8


def is_long_text(path: Path) -> bool:
    """A pipe is not, because it cannot be read twice."""
    try:
        if not path.is_file() or path.stat().st_size < _LONG_BYTES:
            return False
        with path.open("rb") as file:
            return not file.read(64).lstrip().startswith((XLSX_START, XLS_START, b"<"))
    except OSError:
        return False


class LongText:
    def __init__(self, path: Path, encoding: str | None, progress: Progress) -> None:
        self._path = path
        sample = self._telling_bytes(progress)
        self._encoding, self._errors, self._note = encoding_of(sample, path.name, encoding)
        if self._errors != "strict":
            self._note = f"{path.name} has bytes that are not UTF-8. They show as \ufffd."
        with self._text() as text:
            start = text.read(START_LENGTH).lstrip("\ufeff")
        if "\0" in start:
            raise FileError(f"{path.name} is not a table: it holds binary data, not text.")
        self._dialect = Dialect.of(start)

    def check_size(self, progress: Progress) -> None:
        """Refuses what is too large to hold, without holding it."""
        lines = cells = 0
        separator, width = self._dialect.separator, self._dialect.width
        with self._text() as text:
            while block := text.read(_BLOCK):
                progress.check()
                lines += (ends := max(block.count("\n"), block.count("\r")))
                # Rows may be wider than the first ones. Within quotes, a separator is none.
                cells += ends + (ends * (width - 1) if '"' in block else block.count(separator))
                check_size(self._path.name, lines - 1, max(width, cells // (lines + 1)))

    def sheet(self) -> Sheet:
        """Its `rows` are only the first."""
        check_size(self._path.name, 1, self._dialect.width)
        head = list(islice(self.rows(SILENT), min(_HEAD_ROWS, _HEAD_CELLS // self._dialect.width)))
        notes = (self._note,) if self._note else ()
        return Sheet(self._path.name, head, self._dialect.usual_mark, notes, stream=self.rows)

    def rows(self, progress: Progress) -> Iterator[list[Cell]]:
        return self._dialect.rows(chain.from_iterable(self._lines(progress)), self._path.name)

    def _lines(self, progress: Progress) -> Iterator[list[str]]:
        with self._text() as text:
            size = os.fstat(text.fileno()).st_size
            while lines := text.readlines(_BLOCK):
                done = os.lseek(text.fileno(), 0, os.SEEK_CUR)
                progress.advance(min(done / size, 1), f"Reading {self._path.name}")
                lines[0] = lines[0].lstrip("\ufeff")
                yield lines

    def _telling_bytes(self, progress: Progress) -> bytes:
        """The start of the file, and lines from further on that show its encoding."""
        with self._bytes() as file:
            sample = file.read(_BLOCK)
            if b"\0" in sample:
                return sample
            sample += file.readline(_BLOCK)
            while len(sample) < 4 * _BLOCK and (block := file.read(_BLOCK)):
                progress.check()
                block += file.readline(_BLOCK)
                if not block.isascii():
                    lines = block.splitlines(keepends=True)
                    sample += b"".join(line for line in lines if not line.isascii())
        # A line that was cut off could end within a character.
        return sample[: max(sample.rfind(b"\n"), sample.rfind(b"\r")) + 1] or sample

    @contextmanager
    def _bytes(self) -> Iterator[BinaryIO]:
        try:
            with self._path.open("rb") as file:
                yield file
        except OSError as error:
            raise FileError(f"Cannot read {self._path}: {cause_of(error, {})}.") from error

    @contextmanager
    def _text(self) -> Iterator[io.TextIOWrapper]:
        with self._bytes() as file:
            try:
                text = io.TextIOWrapper(file, self._encoding, self._errors, newline="")
            except LookupError:
                raise FileError(f"There is no encoding called {self._encoding!r}.") from None
            try:
                yield text
            except UnicodeError:
                name = NAMES.get(self._encoding, self._encoding)
                raise FileError(
                    f"{self._path.name} is not {name} text throughout. Choose another encoding."
                ) from None
