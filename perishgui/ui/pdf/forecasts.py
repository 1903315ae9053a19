"""Each product's forecast as a short table, for printing."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path

from perishgui.demand.fitted import GroupFit
from perishgui.demand.forecast import forecast
from perishgui.model.units import amount, quantity
from perishgui.ui.kit.theme import LIGHT
from perishgui.ui.pdf.pages import application, document


def write_forecasts_without_display(fits: Sequence[GroupFit], periods: int, path: Path) -> None:
    _application = application()
    with document(path, "Sales forecast") as pages:
        pages.paragraph("Sales forecast", 15, bold=True)
        pages.paragraph("Sales should fall between low and high four times in five.")
        for fit in fits:
            pages.heading(fit.name)
            if demand := fit.primary.demand:
                if fit.primary.has_real_prices:
                    pages.paragraph(f"At its regular price of {amount(demand.typical.price)}.")
                rows = (
                    [_called(period), *map(quantity, figures)]
                    for period, *figures in zip(*forecast(fit.primary, periods), strict=True)
                )
                pages.table(("Period", "Expected", "Low", "High", ""), rows, (-3, 2, 2, 2, 6))
            pages.paragraph(" ".join(fit.primary.warnings), colour=LIGHT.warning)


def _called(period: date | int) -> str:
    return f"{period:%a} {period}" if isinstance(period, date) else str(period)
