"""Remembers the planner's answers by a file's titles and the shape of its name."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from perishgui.files.columns.dates import DateOrder
from perishgui.files.columns.meanings import Meaning
from perishgui.files.history.flat import FlatTable, history_header
from perishgui.files.history.layout import HistoryLayout, Period, Repeats
from perishgui.files.intake.kinds import TableKind
from perishgui.files.intake.table import Choices, Table
from perishgui.files.sheets.sheet import Sheet, title_key
from perishgui.model.known_file import KnownFile
from perishgui.model.week import MONTHS, WEEKDAYS

_MOST_KNOWN = 200
_MONTH, _WEEKDAY = ("|".join(f"{n}|{n[:3]}" for n in names) for names in (MONTHS, WEEKDAYS))
# What changes from one day's file to the next. A short number stays, since it may be a store's.
_CHANGING = re.compile(
    rf"(?<!\d)(\d{{4}}([-_. ]\d\d?){{2}}|(\d\d?[-_. ]){{2}}(\d{{4}}|\d\d))([-_. T]+\d\d[-_.:]?\d\d"
    rf"([-_.:]?\d\d)?)?(?!\d)|\d{{6,}}([-_T]\d{{4,6}})?|\(\d+\)|(?<!\d)20\d\d(?!\d)"
    rf"|(?<![a-z])((\d\d?(st|nd|rd|th)?[-_ ]?)?({_MONTH})([-_ ]?\d\d?(?!\d))?|{_WEEKDAY}"
    r"|(week|wk|kw|w)[-_ ]?\d\d?)(?![a-z])",
    re.IGNORECASE,
)


def signature(sheet: Sheet, name: str) -> str:
    titles = FlatTable(sheet, history_header(sheet)).titles
    return "|".join(map(title_key, (_CHANGING.sub("", name), *titles)))


def recalled(table: Table, known: Mapping[str, KnownFile], stores: Sequence[str]) -> Choices | None:
    if not (file := known.get(table.signature)):
        return None
    sheet = table.sheets[table.choices.sheet]
    try:
        header = history_header(sheet) if file.header is None else file.header
        choices = replace(
            table.choices, kind=TableKind(file.kind), header=file.header,
            store=file.store if file.store in stores or not stores else None,
            decimal_mark=file.decimal_mark,
            date_order=DateOrder(file.date_order) if file.date_order else None,
            product_columns=file.product_columns,
        )  # fmt: skip
        width = len(FlatTable(sheet, header, bool(file.product_columns)).titles)
        if not file.columns:
            return choices
        layout = HistoryLayout(
            header, {Meaning[role]: at for role, at in file.columns}, file.groups,
            Period(file.row_covers) if file.row_covers else None,
            Repeats(file.repeats) if file.repeats else None,
            bool(file.product_columns), file.counts_lines,
        )  # fmt: skip
    except (ValueError, LookupError):
        # A project that was edited by hand only loses the shortcut.
        return None
    fits = all(0 <= at < width for at in (*layout.columns.values(), *layout.groups))
    return replace(choices, layout=layout) if fits else None


def remembered(
    known: Mapping[str, KnownFile], table: Table, choices: Choices
) -> Mapping[str, KnownFile]:
    """Only a file about which the planner has said something is kept."""
    if not (table.signature and choices.kind) or choices.sheet != table.choices.sheet:
        return known
    order, layout = choices.date_order, choices.layout
    file = KnownFile(
        choices.kind.value, choices.store, choices.header, choices.decimal_mark,
        order.value if order else None, choices.product_columns,
    )  # fmt: skip
    if layout:
        file = file._replace(
            columns=tuple((role.name, at) for role, at in layout.columns.items()),
            groups=tuple(layout.groups), product_columns=layout.product_columns,
            row_covers=layout.row_covers.value if layout.row_covers else None,
            repeats=layout.repeats.value if layout.repeats else None,
            counts_lines=layout.counts_lines,
        )  # fmt: skip
    others = [pair for pair in known.items() if pair[0] != table.signature][1 - _MOST_KNOWN :]
    is_plain = [file] == [KnownFile(kind.value) for kind in table.readings]
    return dict(others) | ({} if is_plain else {table.signature: file})
