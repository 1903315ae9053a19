"""What the PDF report says: a summary of the range, then a page for each chosen scenario."""

import os
import sys
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import zip_longest
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice
from PySide6.QtGui import QGuiApplication

from perishgui.analysis.answer import Answer
from perishgui.analysis.shown import Showing, Shown
from perishgui.analysis.totals import TodayProfits, totals
from perishgui.files.disk import write_atomically
from perishgui.model.policy import COST_LINES, REVENUE_LINES
from perishgui.model.result import Result
from perishgui.model.scenario import INPUTS, Scenario
from perishgui.model.units import Units, amount, input_summary, quantity
from perishgui.progress import SILENT, Progress
from perishgui.project import Entry, Project
from perishgui.store.start_up import afterwards, start_up_plan, start_up_texts
from perishgui.ui.kit.theme import LIGHT
from perishgui.ui.pdf.pages import Pages
from perishgui.ui.pdf.profiles import draw_profiles

_SUMMARY_TITLES = (
    "Scenario", "Plan", "Order\n(units)", "Opening\nstock", "Discount\nprice", "Waste\n(%)",
    "In stock\n(%)", "Profit\na {period}", "Gain over\ntoday",
)  # fmt: skip
_FLOWS = {
    "order_quantity": "Ordered",
    "primary_sales": "Sold at the list price",
    "transferred": "Moved",
    "secondary_sales": "Sold at the discount",
    "waste": "Thrown away",
}


def write_report(
    project: Project,
    chosen: Sequence[Entry],
    title: str,
    path: Path,
    progress: Progress = SILENT,
    showing: Showing = Showing.BY_INPUTS,
) -> None:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    pages = Pages(buffer, title)
    try:
        _summary(pages, project, showing, title, progress)
        for index, entry in enumerate(chosen):
            progress.advance(index / len(chosen), entry.scenario.title)
            pages.new_page()
            _scenario_page(pages, showing.of(entry), project.units)
    finally:
        pages.finish()
    write_atomically(path, [bytes(buffer.data().data())])


def write_report_without_display(
    project: Project, title: str, path: Path, progress: Progress, steady: bool = True
) -> None:
    """Every row's steady state, or else every row's store plan."""
    # Fonts need an application object. On Windows and macOS only the native one finds them.
    if sys.platform not in ("win32", "darwin"):
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    _application = QGuiApplication.instance() or QGuiApplication([])
    showing = Showing.STEADY_STATE if steady else Showing.STORE_PLANS
    write_report(project, project.entries, title, path, progress, showing)


def _summary(
    pages: Pages, project: Project, showing: Showing, title: str, progress: Progress
) -> None:
    units, today = project.units, TodayProfits().update(project.entries)
    pages.paragraph(title, 17, bold=True)
    pages.paragraph(f"Stock and discount plan, {date.today():%Y-%m-%d}", colour=LIGHT.faint)
    pages.paragraph(totals(project.entries, showing, today).text(units), 10)
    shown = list(map(showing.of, project.entries))
    if not all(each.steady for each in shown):
        pages.paragraph(
            "Figures with an in-stock share are means over many simulated weeks. Each day's order "
            "and markdown depend on what is on the shelf."
        )
    if any(each.steady for each in shown):
        pages.paragraph(
            f"In the steady state each order is a standing order: the same amount every "
            f"{units.period}. Topping the shelf up to its opening stock works only after the "
            "start-up plan on the scenario's page."
        )
    pages.heading("The range")

    def rows() -> Iterator[list[str]]:
        for each in shown:
            progress.check()
            yield _summary_row(each, today.gain(each))

    pages.table(
        [units.fill(t) for t in _SUMMARY_TITLES], rows(), (-36, -13, 8, 9.5, 10, 7.5, 9, 10, 11)
    )


def _summary_row(shown: Shown, gain: float | None) -> list[str]:
    names = [shown.entry.scenario.title, shown.status]
    if not (answer := shown.answer):
        return names
    price, in_stock = answer.discount_price, answer.in_stock_percent
    return [
        *names,
        quantity(answer.outcome.order_quantity),
        quantity(answer.opening_stock),
        amount(price) if price else "",
        f"{answer.waste_percent:.1f}",
        "" if in_stock is None else f"{in_stock:.0f}",
        amount(answer.profit),
        "" if gain is None else amount(gain),
    ]


def _scenario_page(pages: Pages, shown: Shown, units: Units) -> None:
    scenario = shown.entry.scenario
    pages.paragraph(scenario.title, 15, bold=True)
    if answer := shown.answer:
        _instructions(pages, answer, units)
        _key_figures(pages, answer, units)
        if profiles := answer.profiles():
            pages.heading("Stock over time")
            draw_profiles(pages, profiles, units)
    else:
        reason = shown.failure.message if shown.failure else "Solve it, and export again."
        pages.paragraph(f"{shown.status.capitalize()}. {reason}", colour=LIGHT.warning)
    _inputs(pages, scenario, units)


def _instructions(pages: Pages, answer: Answer, units: Units) -> None:
    pages.heading("For store staff")
    pages.paragraph(answer.instruction(units), 11, bold=True)
    result = answer.source
    if (caution := answer.caution(units)) and isinstance(result, Result):
        pages.paragraph(f"{caution} The start-up plan, from an empty shelf:")
        titles, *rows = start_up_texts(start_up_plan(result.scenario, result.policy), units)
        # Periods run across the page, a dozen to a table.
        for start in range(0, len(rows), 12):
            periods, orders, openings, *_ = zip(titles, *rows[start : start + 12], strict=True)
            pages.table(periods, [orders, openings], (-2.6, *[1] * 12))
        pages.paragraph(afterwards(result.best, units))


def _key_figures(pages: Pages, answer: Answer, units: Units) -> None:
    pages.heading("Key figures")
    pages.paragraph(" · ".join(filter(None, (answer.key_figures(units), answer.verdict(units)))))
    pages.paragraph(answer.against_today(units))
    pages.paragraph(answer.binding_note())
    pages.paragraph(" ".join(answer.notes(units)), colour=LIGHT.warning)
    outcome = answer.outcome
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
    guesses = scenario.guesses
    given = [
        (
            described.title + " *" * (name in guesses),
            units.measure(input_summary(value), described.unit),
        )
        for name, described in INPUTS.items()
        if ((value := getattr(scenario, name)) != described.default or name in guesses)
        and value is not None
        and name not in ("caveat", "assumed")
    ]
    half = (len(given) + 1) // 2
    pages.table((), _side_by_side([given[:half], given[half:]]), (-16, 10, 1, -15, 15))
    pages.paragraph("* Assumed, because nobody gave it." * bool(guesses), colour=LIGHT.faint)


def _side_by_side(lists: Sequence[Sequence[tuple[str, str]]]) -> list[list[str]]:
    """Pairs of label and value in neighbouring columns, with an empty one between."""
    rows = zip_longest(*lists, fillvalue=("", ""))
    return [[cell for pair in pairs for cell in (*pair, "")] for pairs in rows]
