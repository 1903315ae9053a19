"""Each product's forecast as a short table, for printing."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path

from perishgui.demand.forecast import NamedForecast
from perishgui.model.units import amount, quantity
from perishgui.ui.kit.theme import LIGHT
from perishgui.ui.pdf.pages import application, document


def write_forecasts_without_display(forecasts: Sequence[NamedForecast], path: Path) -> None:
    _application = application()
    with document(path, "Sales forecast") as pages:
        pages.paragraph("Sales forecast", 15, bold=True)
        pages.paragraph("Sales should fall between low and high four times in five.")
        for each in forecasts:
            pages.heading(each.name)
            if each.figures:
                # A price of exactly 1 is most likely a multiplier.
                if each.price and each.price != 1:
                    pages.paragraph(f"At its regular price of {amount(each.price)}.")
                rows = (
                    [_called(period), *map(quantity, figures), "", each.lift_on(period)[1]]
                    for period, *figures in zip(*each.figures, strict=True)
                )
                titles = "Period", "Expected", "Low", "High", "", ""
                pages.table(titles, rows, (-3, 2, 2, 2, 1, -8))
            pages.paragraph(each.notes or each.error, colour=LIGHT.warning)


def _called(period: date | int) -> str:
    return f"{period:%a} {period}" if isinstance(period, date) else str(period)
