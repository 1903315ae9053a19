"""A tab about all the store plans that the filter lets through."""

from collections.abc import Sequence

from perishgui.planning.plan import StorePlan
from perishgui.project import Entry
from perishgui.ui.state.document import Document
from perishgui.ui.state.solving import Solving
from perishgui.ui.tabs.tab import Tab


class RangeTab(Tab):
    """Subclasses implement `build` and `study`. It waits while plans are being made."""

    def __init__(self, document: Document, solving: Solving) -> None:
        super().__init__(document, solving)
        self._found: tuple[Sequence[Entry] | None, bool] = None, False
        self._plans: list[StorePlan] = []
        solving.worker.busy_changed.connect(self.refresh)

    def study(self, plans: list[StorePlan]) -> None:
        raise NotImplementedError

    @property
    def planned(self) -> list[Entry]:
        """The entries whose plans are studied."""
        shown = map(self.document.shown, self.document.found)
        return [each.entry for each in shown if isinstance(each.found, StorePlan)]

    def subject(self) -> object:
        document = self.document
        if self.solving.worker.busy or not self.isVisible():
            return None
        if self._found[0] is not document.found or self._found[1] != document.steady:
            self._found = document.found, document.steady
            self._plans = [plan for entry in self.planned if (plan := entry.store_plan)]
        return self._plans

    def begin(self) -> None:
        if self.solving.worker.busy:
            self.explain("Waiting for the plans…")
        elif not any(plan.shoppers for plan in self._plans):
            self.explain("There is nothing to show until products that sell have plans.")
        else:
            self.study(self._plans)
