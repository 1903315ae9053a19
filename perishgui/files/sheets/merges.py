"""Merged cells. A workbook keeps the value in the first cell only, but shows it in all."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import replace

from perishgui.errors import FileError
from perishgui.files.sheets.numbers import POINT, is_number, number_or_nan
from perishgui.files.sheets.sheet import (
    HEADER_SEARCH_ROWS,
    Cell,
    Sheet,
    Span,
    cell_text,
    column_letter,
)

_Rows = list[list[Cell]]


def unmerged(name: str, rows: _Rows, spans: Iterable[Span]) -> Sheet:
    """The sheet as it looks. `rows` are equally long, and are changed in place."""
    height, width = len(rows), len(rows[0])
    merges = [
        Span(range(down.start, min(down.stop, height)), range(at.start, min(at.stop, width)))
        for down, at in spans
        if down.start < height and at.start < width
    ]
    if sum(len(down) * len(across) for down, across in merges) > height * width:
        raise FileError(f"{name} is damaged: its merged cells overlap.")
    for down, across in merges:
        shown = rows[down[0]][across[0]]
        for index in down:
            rows[index][across.start : across.stop] = [""] * len(across)
        rows[down[0]][across[0]] = shown
    folded = _fold_header(rows, merges)
    # A row with nothing of its own only makes the row above it taller.
    has_own = [bool(_filled(row)) for row in rows] if merges else []
    repeated = []
    for down, across in merges:
        if down[0] in folded or (shown := rows[down[0]][across[0]]) == "":
            continue
        # Text across columns is a title or a wide label, and not a value for each of them.
        columns = across if is_number(shown) else across[:1]
        lines = [index for index in down if has_own[index]]
        for index in lines:
            rows[index][columns.start : columns.stop] = [shown] * len(columns)
        if len(lines) * len(columns) > 1:
            repeated.append(Span(range(down[0], lines[-1] + 1), columns))
    return Sheet(name, rows, merges=tuple(repeated))


def without_shared_amounts(
    sheet: Sheet, columns: Collection[int], has_amounts: Callable[[list[Cell]], bool] = bool
) -> Sheet:
    """Makes an amount that is merged over several of these cells unreadable, in words that say why.

    It may be each cell's or their sum, and repeating a sum would multiply it.
    """
    rows = list(sheet.rows) if sheet.merges else sheet.rows
    for span in sheet.merges:
        across = [column for column in span.columns if column in columns]
        if len(span.rows) * len(across) < 2 or not has_amounts(sheet.rows[span.rows[0]]):
            continue
        amount = sheet.rows[span.rows[0]][across[0]]
        if is_number(amount) and number_or_nan(amount, POINT):
            left, right = column_letter(span.columns[0]), column_letter(span.columns[-1])
            place = f"{left}{span.rows.start + 1}:{right}{span.rows.stop}"
            said = f"{cell_text(amount)} merged over {place}"
            for index in span.rows:
                cells = enumerate(rows[index])
                rows[index] = [said if at in across and c != "" else c for at, c in cells]
    return replace(sheet, rows=rows)


def _fold_header(rows: _Rows, merges: list[Span]) -> set[int]:
    """Move a header of several rows into its last, as “Title (Group)”, and give those rows."""
    near = [span for span in merges if span.rows.start < HEADER_SEARCH_ROWS]
    for top, row in enumerate(rows[: min(HEADER_SEARCH_ROWS, len(rows) - 1)]):
        starting = [span for span in near if span.rows.start == top]
        if not starting or any(map(is_number, row)):
            continue
        stop = max(top + 2, *(span.rows.stop for span in starting))
        last, block = rows[stop - 1], rows[top:stop]
        if any(is_number(cell) for line in block for cell in line):
            continue
        titles = _filled(last)
        has_tall = any(len(span.rows) > 1 for span in starting) and len(_filled(row)) > 1
        # Without either sign, the upper row is as likely to be the title of a report.
        if not titles or not (has_tall or len(set(titles)) < len(titles)):
            continue
        for down, across in near:
            if top <= down[0] < stop - 1:
                for column in across[1:]:
                    if last[column] != "":
                        rows[down[0]][column] = rows[down[0]][across[0]]
        last[:] = [_title([line[at] for line in block]) for at in range(len(last))]
        for line in block[:-1]:
            line[:] = [""] * len(line)
        return set(range(top, stop))
    return set()


def _title(levels: list[Cell]) -> Cell:
    *groups, own = _filled(levels) or [""]
    if not groups or not isinstance(own, str):
        return own
    return f"{own} ({' '.join(map(cell_text, groups))})"


def _filled(cells: list[Cell]) -> list[Cell]:
    return [cell for cell in cells if cell != ""]
