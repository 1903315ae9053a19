"""The opening of the PDF report: totals, subtotals and a line for each product."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Literal

from perishgui.analysis.totals import TodayProfits, Totals, subtotals, totals
from perishgui.answers.attention import said_once, shared_doubts
from perishgui.answers.model_choice import Showing, Shown
from perishgui.model.units import Units, amount, quantity, share_text
from perishgui.progress import Progress
from perishgui.project import Entry
from perishgui.ui.pdf.pages import Pages

_GAIN = "Gain over\ntoday"
_SUBTOTAL_TITLES = (
    "Products", "Without\na plan", "Some\nreduced", "Not to\nstock", "Order\n(units)",
    "Served\n(%)", "Waste\n(%)", "Profit\na {period}", _GAIN,
)  # fmt: skip
_PRODUCT_TITLES = (
    "Product", "Plan", "Order\n(units)", "Opening\nstock", "Reduced\nprice", "Served\n(%)",
    "Waste\n(%)", "Profit\na {period}", _GAIN,
)  # fmt: skip
_SUBTOTAL_SHARES: Sequence[float] = (-30, 10, 10, 12, 9, 11, 9, 8, 12, 11)
_PRODUCT_SHARES: Sequence[float] = (-36, -13, 8, 9.5, 10, 9, 7.5, 10, 11)


class Summary:
    def __init__(self, entries: Sequence[Entry], units: Units, showing: Showing) -> None:
        self._entries, self._units, self._showing = entries, units, showing
        self._today = TodayProfits().update(entries)
        self._total = totals(list(map(showing.of, entries)), self._today)
        # The last column is the gain, which needs today's policy.
        self._columns = slice(0, None if self._total.compared else -1)

    def draw(self, pages: Pages, progress: Progress) -> None:
        pages.paragraph(self._total.text(self._units), 10)
        kinds = {self._showing.of(entry).steady for entry in self._entries}
        if False in kinds:
            pages.paragraph(
                "Figures with a share of shoppers served are averages over many simulated weeks. "
                "Each day's order and markdown depend on what is on the shelf."
            )
        if True in kinds:
            pages.paragraph(
                f"In the steady state each order is a standing order: the same amount every "
                f"{self._units.period}. Topping the shelf up to its opening stock works only "
                "after the product's start-up plan."
            )
        pages.paragraph(said_once(shared_doubts(self._entries)))
        self._subtotals(pages, "store")
        self._subtotals(pages, "category")
        self._products(pages, progress)

    def _subtotals(self, pages: Pages, by: Literal["store", "category"]) -> None:
        groups = subtotals(map(self._showing.of, self._entries), by, self._today)
        if len(groups) > 1:
            pages.heading(f"By {by}")
            rows = [_subtotal_row(label or f"No {by}", sums) for label, sums in groups.items()]
            rows.append(_subtotal_row("Total", self._total))
            titles = [by.capitalize(), *map(self._units.fill, _SUBTOTAL_TITLES)]
            pages.table(titles[self._columns], rows, _SUBTOTAL_SHARES[self._columns])

    def _products(self, pages: Pages, progress: Progress) -> None:
        stores: dict[str | None, list[Entry]] = defaultdict(list)
        for entry in self._entries:
            stores[entry.scenario.store].append(entry)

        def rows(entries: Sequence[Entry]) -> Iterator[list[str]]:
            for shown in map(self._showing.of, entries):
                progress.check()
                yield _product_row(shown, self._today.gain(shown))

        titles = [self._units.fill(title) for title in _PRODUCT_TITLES[self._columns]]
        for store in sorted(stores, key=lambda name: (name is None, (name or "").casefold())):
            unnamed = "Products with no store" if len(stores) > 1 else "Products"
            pages.heading(f"Products in {store}" if store else unnamed)
            # A heading does not repeat on later pages, but the titles do.
            titles[0] = f"Product in {store}" if store else "Product"
            pages.table(titles, rows(stores[store]), _PRODUCT_SHARES[self._columns])


def _served(percent: float | None) -> str:
    return "" if percent is None else share_text(percent)


def _subtotal_row(label: str, sums: Totals) -> list[str]:
    counts = sums.count, sums.count - sums.solved, sums.two_shops, sums.not_stocked
    cells = [label, *(f"{count:,}" for count in counts)]
    if sums.solved:
        cells += [f"{sums.ordered:,.1f}", _served(sums.served_percent)]
        cells += [f"{sums.waste_percent:.1f}", amount(sums.profit)]
    return cells + [amount(sums.gain)] * bool(sums.compared)


def _product_row(shown: Shown, gain: float | None) -> list[str]:
    scenario = shown.entry.scenario
    names = [" ".join(filter(None, (scenario.name, scenario.description))), shown.plain_status]
    if not (answer := shown.answer):
        return names
    price = answer.discount_price
    return [
        *names,
        quantity(answer.outcome.order_quantity),
        quantity(answer.opening_stock),
        amount(price) if price else "",
        _served(answer.served_percent),
        f"{answer.waste_percent:.1f}",
        amount(answer.profit),
        "" if gain is None else amount(gain),
    ]
