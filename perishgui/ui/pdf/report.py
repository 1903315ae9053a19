"""What the PDF report says: a summary of the range, then a page for each chosen scenario."""

import os
import sys
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import zip_longest
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice
from PySide6.QtGui import QGuiApplication

from perishgui.analysis import advice
from perishgui.analysis.profiles import profiles
from perishgui.analysis.steady_answer import SteadyAnswer
from perishgui.analysis.totals import TodayProfits, totals
from perishgui.files.disk import write_atomically
from perishgui.model.policy import COST_LINES, REVENUE_LINES
from perishgui.model.result import Failure, Result
from perishgui.model.scenario import INPUTS, Scenario
from perishgui.model.units import Units, amount, input_summary, quantity
from perishgui.progress import SILENT, Progress
from perishgui.project import Entry, Project
from perishgui.store.start_up import afterwards, start_up_plan, start_up_texts
from perishgui.ui.kit.theme import LIGHT
from perishgui.ui.pdf.pages import Pages
from perishgui.ui.pdf.profiles import draw_profiles

_SUMMARY_TITLES = (
    "Scenario", "Plan", "Order\n(units)", "Opening\nstock", "Transfer\nage", "Discount\nprice",
    "Waste\n(%)", "Profit\na {period}", "Gain over\ntoday",
)  # fmt: skip
_FLOWS = {
    "order_quantity": "Ordered",
    "primary_sales": "Sold at the list price",
    "transferred": "Moved",
    "secondary_sales": "Sold at the discount",
    "waste": "Thrown away",
}


def write_report(
    project: Project, chosen: Sequence[Entry], title: str, path: Path, progress: Progress = SILENT
) -> None:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    pages = Pages(buffer, title)
    try:
        _summary(pages, project, title, progress)
        for index, entry in enumerate(chosen):
            progress.advance(index / len(chosen), entry.scenario.name)
            pages.new_page()
            _scenario_page(pages, entry, project.units)
    finally:
        pages.finish()
    write_atomically(path, [bytes(buffer.data().data())])


def write_report_without_display(
    project: Project, title: str, path: Path, progress: Progress
) -> None:
    """Fonts need an application object. On Windows and macOS only the native one finds them."""
    if sys.platform not in ("win32", "darwin"):
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    _application = QGuiApplication.instance() or QGuiApplication([])
    write_report(project, project.entries, title, path, progress)


def _summary(pages: Pages, project: Project, title: str, progress: Progress) -> None:
    units, today = project.units, TodayProfits().update(project.entries)
    pages.paragraph(title, 17, bold=True)
    pages.paragraph(f"Stock and discount plan, {date.today():%Y-%m-%d}", colour=LIGHT.faint)
    pages.paragraph(totals(project.entries, today).text(units), 10)
    pages.paragraph(
        f"Each order is a standing order: the same amount every {units.period}. Topping the shelf "
        "up to its opening stock works only after the start-up plan on the scenario's page."
    )
    pages.heading("The range")

    def rows() -> Iterator[list[str]]:
        for entry in project.entries:
            progress.check()
            yield _summary_row(entry, today.gain(entry))

    pages.table(
        [units.fill(t) for t in _SUMMARY_TITLES], rows(), (-29, -13, 8, 9.5, 9.5, 10, 7.5, 11, 11)
    )


def _summary_row(entry: Entry, gain: float | None) -> list[str]:
    if not (result := entry.result):
        return [entry.scenario.name, entry.status]
    plan, price = result.best, result.policy.discount_price
    return [
        entry.scenario.name,
        entry.status,
        quantity(plan.outcome.order_quantity),
        quantity(plan.policy.order_up_to),
        str(plan.policy.transfer_age) if price else "",
        amount(price) if price else "",
        f"{plan.waste_percent:.1f}",
        amount(plan.profit),
        "" if gain is None else amount(gain),
    ]


def _scenario_page(pages: Pages, entry: Entry, units: Units) -> None:
    pages.paragraph(entry.scenario.name, 15, bold=True)
    if result := entry.result:
        _instructions(pages, result, units)
        _key_figures(pages, result, units)
        pages.heading("Stock over time")
        draw_profiles(pages, profiles(entry.scenario, result.best), units)
    else:
        answer = entry.answer
        reason = answer.message if isinstance(answer, Failure) else "Solve it, and export again."
        pages.paragraph(f"{entry.status.capitalize()}. {reason}", colour=LIGHT.warning)
    _inputs(pages, entry.scenario, units)


def _instructions(pages: Pages, result: Result, units: Units) -> None:
    pages.heading("For store staff")
    pages.paragraph(advice.instruction(result.scenario, result.best, units), 11, bold=True)
    if caution := advice.ordering_caution(result.best, units):
        pages.paragraph(f"{caution} The start-up plan, from an empty shelf:")
        titles, *rows = start_up_texts(start_up_plan(result.scenario, result.policy), units)
        # Periods run across the page, a dozen to a table.
        for start in range(0, len(rows), 12):
            periods, orders, openings, *_ = zip(titles, *rows[start : start + 12], strict=True)
            pages.table(periods, [orders, openings], (-2.6, *[1] * 12))
        pages.paragraph(afterwards(result.best, units))


def _key_figures(pages: Pages, result: Result, units: Units) -> None:
    pages.heading("Key figures")
    pages.paragraph(f"{SteadyAnswer(result).key_figures(units)} · {advice.verdict(result, units)}")
    pages.paragraph(advice.against_today(result.scenario, result, units))
    pages.paragraph(advice.binding_note(result))
    pages.paragraph(" ".join(advice.notes(result, units)), colour=LIGHT.warning)
    outcome = result.best.outcome
    lists = (
        [(label, quantity(getattr(outcome, name))) for name, label in _FLOWS.items()],
        [(label, amount(getattr(outcome, name))) for name, label in REVENUE_LINES.items()],
        [(label, amount(getattr(outcome, name))) for name, label in COST_LINES.items()],
    )
    money = units.fill("{currency} a {period}")
    titles = "Flows", f"a {units.period}", "", "Revenue", money, "", "Costs", money
    pages.table(titles, _side_by_side(lists), (-10, 5, 1, -8, 8, 1, -6, 8))


def _inputs(pages: Pages, scenario: Scenario, units: Units) -> None:
    pages.heading("Inputs")
    given = [
        (described.title, units.measure(input_summary(value), described.unit))
        for name, described in INPUTS.items()
        if (value := getattr(scenario, name)) != described.default and name != "caveat"
    ]
    half = (len(given) + 1) // 2
    pages.table((), _side_by_side([given[:half], given[half:]]), (-16, 10, 1, -15, 15))


def _side_by_side(lists: Sequence[Sequence[tuple[str, str]]]) -> list[list[str]]:
    """Pairs of label and value in neighbouring columns, with an empty one between."""
    rows = zip_longest(*lists, fillvalue=("", ""))
    return [[cell for pair in pairs for cell in (*pair, "")] for pairs in rows]
