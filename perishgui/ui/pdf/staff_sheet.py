"""The morning's sheet for store staff. It shows no costs and no profits."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from itertools import groupby
from pathlib import Path

from perishgui.model.units import Units, counted
from perishgui.model.week import day_name, long_day_name
from perishgui.morning.line import NOT_COUNTED, Line, Markdown, Round
from perishgui.progress import SILENT, Progress
from perishgui.ui.kit.theme import LIGHT
from perishgui.ui.pdf.checklist import Checklist, Item, write_checklist
from perishgui.ui.pdf.pages import Pages, application, document

_MARK = "*"
_TASK = {"Product": -36, "What to do": -64}
_ORDER = {"Product": -37, "Supplier": -21, "Arrives": -15, "Cases": 17, "Units": 10}
_COUNT = {"Product": -46, "Date": -18, "Full price": -18, "Reduced": -18}
_Cells = Callable[[Line], Sequence[Sequence[str]]]


def write_staff_sheet(
    lines: Sequence[Line], units: Units, path: Path, progress: Progress = SILENT
) -> None:
    """Each store begins a page. Products with nothing to do are left out."""
    day = lines[0].day if lines else date.today()
    ordered = sorted((line for line in lines if line.scenario), key=_place)
    with document(path, f"Orders and markdowns, {long_day_name(day)}") as pages:
        for index, (store, group) in enumerate(groupby(ordered, key=lambda line: line.identity[1])):
            if index:
                pages.new_page()
            _store(pages, store, list(group), units, progress)


def write_staff_sheet_without_display(lines: Sequence[Line], units: Units, path: Path) -> None:
    _application = application()
    write_staff_sheet(lines, units, path)


def _store(
    pages: Pages, store: str | None, lines: list[Line], units: Units, progress: Progress
) -> None:
    when = long_day_name(lines[0].day)
    title = f"{store}: {when}" if store else when
    pages.paragraph(title, 16, bold=True)
    lists = [each for each in _checklists(lines, units) if each.items]
    if not lists:
        pages.paragraph("There is nothing to order, mark down or throw away.", 10)
    contents = [f"{each.title}: {len(each.items):,}" for each in lists]
    if any(line.overwritten and line.has_work for line in lines):
        contents.append(f"{_MARK} Set by the planner")
    pages.paragraph("  ·  ".join(contents), colour=LIGHT.faint)
    for each in lists:
        write_checklist(pages, each, title, progress)


def _checklists(lines: list[Line], units: Units) -> Iterator[Checklist]:
    """In the order of the day's work."""

    def items(cells: _Cells) -> list[Item]:
        return [
            Item(_category(line), [(line.product, *row) for row in rows])
            for line in lines
            if (rows := cells(line))
        ]  # fmt: skip

    def money(value: float) -> str:
        return units.money(value).replace(" ", "\N{NO-BREAK SPACE}")

    def stickers(wanted: Callable[[Markdown], bool]) -> _Cells:
        return lambda line: [
            [_marked(row.instruction(money), line, "mark_down", "discount_percent")]
            for row in line.markdowns
            if wanted(row)
        ]

    def morning(line: Line) -> Sequence[Sequence[str]]:
        dated = stickers(lambda row: row.round is Round.MORNING and not row.is_a_look)(line)
        return dated or _undated_stickers(line, money)

    yield Checklist("Throw away", "Take these off sale first.", _TASK, items(_past_date))
    yield Checklist(
        "Count", "Write down how many there are of each date, and tell the planner.", _COUNT,
        items(lambda line: [["", "", ""]] if line.recount or line.error == NOT_COUNTED else []),
        is_form=True,
    )  # fmt: skip
    yield Checklist(
        "Morning round",
        "Go by the date on the pack. The number in brackets is only what you are likely to find.",
        _TASK, items(morning),
    )  # fmt: skip
    yield Checklist(
        "Look for short dates", "There is probably nothing to do here, but look.", _TASK,
        items(stickers(lambda row: row.round is Round.MORNING and row.is_a_look)),
    )  # fmt: skip
    yield Checklist(
        "Evening round", "For what is still on the shelf by then.", _TASK,
        items(stickers(lambda row: row.round is Round.EVENING)),
    )  # fmt: skip
    yield Checklist("Orders", "Placed today. Tick each off as it arrives.", _ORDER, items(_orders))
    yield Checklist(
        "No advice today", "", _TASK,
        items(lambda line: [["Ask the planner"]] if _lacks_advice(line) else []),
    )  # fmt: skip


def _past_date(line: Line) -> list[list[str]]:
    if not line.throw_away:
        return []
    amount = _amount(line, line.throw_away)
    if "throw_away" in line.overwritten:
        return [[f"The oldest {amount} {_MARK}"]]
    return [[f"All dated before {day_name(line.day)[4:]} (about {amount})"]]


def _undated_stickers(line: Line, money: Callable[[float], str]) -> list[list[str]]:
    """What the planner wrote in for a product whose stock is unknown."""
    if line.markdowns or not {"mark_down", "discount_percent"} & set(line.overwritten):
        return []
    price = f" at {money(line.sticker_price)}" if line.sticker_price is not None else ""
    if line.mark_down:
        return [[f"Sticker the oldest {_amount(line, line.mark_down)}{price} {_MARK}"]]
    return [[f"Sell those that are reduced already{price} {_MARK}"]] if price else []


def _orders(line: Line) -> list[list[str]]:
    rows = []
    for each in line.by_delivery():
        if each.order_quantity and (s := each.scenario):
            cases = ""
            if each.cases and each.cases % 1 == 0 and s.case_size != 1:
                cases = f"{counted(int(each.cases), 'case')} of {s.case_size:g}"
            arrives = day_name(each.delivery_date) if each.delivery_date else ""
            amount = _marked(_amount(line, each.order_quantity), each, "order_quantity")
            rows.append([s.supplier or "", arrives, cases, amount])
    return rows


def _lacks_advice(line: Line) -> bool:
    return line.error not in ("", NOT_COUNTED) and not line.has_work


def _amount(line: Line, value: float) -> str:
    whole = line.scenario and line.scenario.whole_units
    return f"{value:,.0f}" if whole or value >= 10 else f"{round(value, 1):g}"


def _marked(text: str, line: Line, *figures: str) -> str:
    return f"{text} {_MARK}" if set(figures) & set(line.overwritten) else text


def _category(line: Line) -> str:
    return (line.scenario.category if line.scenario else None) or ""


def _place(line: Line) -> tuple[str, str, str]:
    return line.identity[1] or "", _category(line), line.product.casefold()
