"""What the fits of a history will do to the project, worked out before they do."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Signal

from perishgui.demand.assumptions import Assumptions
from perishgui.demand.fitted import GroupFit
from perishgui.progress import Progress
from perishgui.refresh.changes import Refresh
from perishgui.refresh.from_fits import refresh_from_fits
from perishgui.ui.dialogs.refresh_preview import RefreshPreview
from perishgui.ui.kit.worker import Worker, wait_for
from perishgui.ui.state.document import Document


class FitChanges(RefreshPreview):
    """A history that names no store is taken to be from the one chosen above the list."""

    shown = Signal(object)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self.worker = document, Worker(self)
        self._ready: tuple[Assumptions, Refresh] | None = None
        self.worker.failed.connect(self.summary.setText)

    @property
    def given(self) -> dict[str, str]:
        return {"store": store} if (store := self._document.store_filter) else {}

    def clear(self) -> None:
        self.worker.cancel()
        self._ready = None

    def preview(self, fits: Sequence[GroupFit], assumptions: Assumptions) -> None:
        self.clear()
        self.worker.start(self._work(fits, assumptions), partial(self._show, assumptions))

    def settled(self, fits: Sequence[GroupFit], assumptions: Assumptions) -> Refresh | None:
        """The previewed refresh, unless the figures have changed since. None if cancelled."""
        if self._ready and self._ready[0] == assumptions:
            return self._ready[1]
        self.clear()
        refresh = wait_for(self, "Matching the products", self._work(fits, assumptions))
        if refresh:
            self._show(assumptions, refresh)
        return refresh

    def _work(
        self, fits: Sequence[GroupFit], assumptions: Assumptions
    ) -> Callable[[Progress], Refresh]:
        entries = self._document.project.entries
        return partial(refresh_from_fits, entries, fits, assumptions, self.given)

    def _show(self, assumptions: Assumptions, refresh: Refresh) -> None:
        self._ready = assumptions, refresh
        self.show_refresh(refresh)
        self.shown.emit(refresh)
