"""What would cut waste most: a smaller case, a longer life, one more delivery day."""

from functools import partial

from PySide6.QtCore import QModelIndex
from PySide6.QtWidgets import QHeaderView, QWidget

from perishgui.analysis.waste_levers import Lever, largest_wasters, levers
from perishgui.files.reports.csv_export import Table
from perishgui.model.units import Units, counted, share_text
from perishgui.planning.plan import StorePlan
from perishgui.ui.plots.table_figure import Listing, TableFigure
from perishgui.ui.tabs.range_tab import RangeTab

_TITLES = (
    "Product", "Supplier", "Ask for", "Waste now\na {period}", "Waste saved\na {period}",
    "Profit gained\na {period}", "Shoppers\nserved (%)",
)  # fmt: skip
_COLUMNS = (
    "name", "description", "store", "supplier", "change", "waste_cost", "waste_cost_saved",
    "profit_gain", "served_percent",
)  # fmt: skip


class WasteLeversTab(RangeTab):
    def build(self) -> QWidget:
        self.listing = TableFigure("What would cut waste")
        self.listing.view.clicked.connect(self._select)
        self._known: tuple[list[StorePlan], list[Lever]] = [], []
        return self.listing

    def study(self, plans: list[StorePlan]) -> None:
        wasters = largest_wasters(plans)
        if wasters == self._known[0]:
            self._present(*self._known)
        else:
            self.explain("Planning the largest wasters again, with each change…")
            work = partial(levers, wasters, self.document.project.settings)
            self.worker.start(work, partial(self._present, wasters))

    def _present(self, wasters: list[StorePlan], found: list[Lever]) -> None:
        self._known, units = (wasters, found), self.document.units
        if not found:
            self.explain("No smaller case, longer life or further delivery would cut much waste.")
            return
        exact = Table(_COLUMNS, list(map(_record, found)))
        titles, rows = list(map(units.fill, _TITLES)), [_row(lever, units) for lever in found]
        self.listing.present(Listing(titles, rows, exact, range(3, len(titles))), units)
        view = self.listing.view
        view.setColumnHidden(1, not any(row[1] for row in rows))
        for figure in range(3, len(titles)):
            view.horizontalHeader().setSectionResizeMode(figure, QHeaderView.ResizeMode.Stretch)
        self.read_out.setText(
            f"Each change is planned by itself, for the {counted(len(wasters), 'product')} with "
            "the most waste, and at the same unit cost."
        )
        self.reveal()

    def _select(self, index: QModelIndex) -> None:
        identity = self._known[1][index.row()].before.scenario.identity
        self.document.select([e.key for e in self.planned if e.scenario.identity == identity])


def _figures(lever: Lever) -> tuple[float, float, float]:
    return lever.before.best.outcome.waste_cost, lever.waste_saved, lever.profit_gained


def _record(lever: Lever) -> tuple[object, ...]:
    s = lever.before.scenario
    labels = s.name, s.description, s.store, s.supplier
    return *labels, lever.change, *_figures(lever), lever.after.served_percent


def _row(lever: Lever, units: Units) -> list[str]:
    scenario, shares = (
        lever.before.scenario,
        (lever.before.served_percent, lever.after.served_percent),
    )
    served = " → ".join(share_text(share) for share in shares if share is not None)
    return [
        scenario.title,
        scenario.supplier or "",
        lever.change,
        *map(units.money, _figures(lever)),
        served,
    ]
