"""What the PDF report says: a summary of the chosen products, then perhaps a page for each."""

from collections.abc import Sequence
from datetime import date
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

from perishgui.analysis.models import model_of
from perishgui.answers.answer import Answer
from perishgui.answers.attention import own_notes, shared_doubts
from perishgui.answers.model_choice import Showing, Shown
from perishgui.model.policy import COST_LINES, REVENUE_LINES
from perishgui.model.scenario import INPUTS, Scenario
from perishgui.model.units import Units, amount, input_summary, quantity
from perishgui.progress import SILENT, Progress
from perishgui.project import Entry, Project
from perishgui.ui.kit.theme import LIGHT
from perishgui.ui.pdf.pages import Pages, document
from perishgui.ui.pdf.profiles import draw_profiles
from perishgui.ui.pdf.summary import Summary

# Up to this many get a page each without anyone asking for it.
FEW_PRODUCTS = 20
_FLOWS = {
    "order_quantity": "Ordered",
    "primary_sales": "Sold at full price",
    "transferred": "Reduced",
    "secondary_sales": "Sold reduced",
    "waste": "Thrown away",
}


class Report(NamedTuple):
    """`entries` are those of the project that it covers."""

    title: str
    project: Project
    entries: Sequence[Entry]
    showing: Showing
    product_pages: bool


def write_report(report: Report, path: Path, progress: Progress = SILENT) -> None:
    entries, units = report.entries, report.project.units
    with document(path, report.title) as pages:
        pages.paragraph(report.title, 17, bold=True)
        pages.paragraph(_subtitle(report), colour=LIGHT.faint)
        Summary(entries, units, report.showing).draw(pages, progress)
        shared = shared_doubts(entries)
        for index, entry in enumerate(entries if report.product_pages else ()):
            progress.advance(index / len(entries), entry.scenario.title)
            pages.new_page()
            _scenario_page(pages, report.showing.of(entry), units, shared)


def _subtitle(report: Report) -> str:
    """Says which part it covers, so that nobody takes its totals for those of the whole range."""
    parts = [f"Stock and discount plan, {date.today():%Y-%m-%d}"]
    for label in ("store", "category"):
        if len(names := {getattr(entry.scenario, label) for entry in report.entries}) == 1:
            parts += filter(None, names)
    if (covered := len(report.entries)) < (count := len(report.project.entries)):
        parts.append(f"{covered:,} of the project's {count:,} products")
    return " · ".join(parts)


def _scenario_page(pages: Pages, shown: Shown, units: Units, shared: Sequence[str]) -> None:
    scenario = shown.entry.scenario
    pages.paragraph(scenario.title, 15, bold=True)
    if answer := shown.answer:
        _instructions(pages, answer, units)
        _key_figures(pages, answer, units, shared)
        if profiles := answer.profiles():
            pages.heading("Stock over time")
            draw_profiles(pages, profiles, units)
    else:
        reason = shown.failure.message if shown.failure else "Plan it, and export again."
        pages.paragraph(f"{shown.status.capitalize()}. {reason}", colour=LIGHT.warning)
    _inputs(pages, scenario, units)


def _instructions(pages: Pages, answer: Answer, units: Units) -> None:
    pages.heading("The plan")
    pages.paragraph(answer.instruction(units), 11, bold=True)
    if caution := answer.caution(units):
        start_up = model_of(answer.source).first_orders(answer.source, units)
        pages.paragraph(f"{caution} The start-up plan, from an empty shelf:")
        titles, *rows = start_up.texts
        # Periods run across the page, a dozen to a table.
        for start in range(0, len(rows), 12):
            periods, orders, openings, *_ = zip(titles, *rows[start : start + 12], strict=True)
            pages.table(periods, [orders, openings], (-2.6, *[1] * 12))
        pages.paragraph(start_up.afterwards)


def _key_figures(pages: Pages, answer: Answer, units: Units, shared: Sequence[str]) -> None:
    pages.heading("Key figures")
    pages.paragraph(" · ".join(filter(None, (answer.key_figures(units), answer.verdict(units)))))
    pages.paragraph(answer.against_today(units))
    pages.paragraph(answer.binding_note())
    pages.paragraph(" ".join(own_notes(answer, units, shared)), colour=LIGHT.warning)
    outcome = answer.outcome
    lists = (
        [(label, quantity(getattr(outcome, name))) for name, label in _FLOWS.items()],
        [(label, amount(getattr(outcome, name))) for name, label in REVENUE_LINES.items()],
        [(label, amount(getattr(outcome, name))) for name, label in COST_LINES.items()],
    )
    money = units.fill("{currency} a {period}")
    titles = "Units", f"a {units.period}", "", "Revenue", money, "", "Costs", money
    pages.table(titles, _side_by_side(lists), (-10, 5, 1, -8, 8, 1, -6, 8))


def _inputs(pages: Pages, scenario: Scenario, units: Units) -> None:
    pages.heading("Inputs")
    guesses = scenario.guesses
    # Without a star, an assumption that bears on nothing would pass for a given figure.
    left_out = {"caveat", "assumed", *scenario.assumed}.difference(guesses)
    given = [
        (
            f"{described.title} *" if name in guesses else described.title,
            units.measure(input_summary(value), described.unit),
        )
        for name, described in INPUTS.items()
        if ((value := getattr(scenario, name)) != described.default or name in guesses)
        and value is not None
        and name not in left_out
    ]
    half = (len(given) + 1) // 2
    pages.table((), _side_by_side([given[:half], given[half:]]), (-16, 12, 1, -14, 15))
    pages.paragraph("* Assumed, because nobody gave it." if guesses else "", colour=LIGHT.faint)


def _side_by_side(lists: Sequence[Sequence[tuple[str, str]]]) -> list[list[str]]:
    """Pairs of label and value in neighbouring columns, with an empty one between."""
    rows = zip_longest(*lists, fillvalue=("", ""))
    return [[cell for pair in pairs for cell in (*pair, "")] for pairs in rows]
