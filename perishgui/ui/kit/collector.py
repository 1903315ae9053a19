"""Garbage collection that neither destroys widgets on a worker nor stalls the window."""

import gc
from time import perf_counter

from pyqtgraph.util.garbage_collector import GarbageCollector
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QGuiApplication

# Looking through this many objects takes about this long.
_MOST_OBJECTS, _SLOW_SECONDS = 60_000, 0.02
_AWAY_MS = 60_000


class Collector(GarbageCollector):  # type: ignore[misc]
    """A large project is millions of objects, so they are frozen out of the collections.

    Frozen objects are still freed when nothing refers to them. Only their cycles have to wait,
    until the planner has been in another program for a minute.
    """

    def __init__(self, application: QGuiApplication) -> None:
        super().__init__(interval=0.25)
        self._unfrozen, self._has_frozen = 0, False
        self._away = QTimer(singleShot=True, interval=_AWAY_MS)
        self._away.timeout.connect(self._catch_up)
        application.applicationStateChanged.connect(self._follow)

    def check(self) -> None:
        new = gc.get_count()[0]
        if new <= self.threshold[0]:
            return
        self._unfrozen += new
        if self._unfrozen <= _MOST_OBJECTS:
            super().check()
            return
        self._unfrozen = 0
        if new > _MOST_OBJECTS or _is_slow_to_collect():
            gc.freeze()
            self._has_frozen = True

    def _follow(self, state: Qt.ApplicationState) -> None:
        if self._has_frozen and state is not Qt.ApplicationState.ApplicationActive:
            self._away.start()
        else:
            self._away.stop()

    def _catch_up(self) -> None:
        gc.unfreeze()
        gc.collect()
        gc.freeze()
        self._unfrozen, self._has_frozen = 0, False


def _is_slow_to_collect() -> bool:
    """Timed, since counting with `gc.get_objects` would break a tuple that a worker is building."""
    start = perf_counter()
    gc.collect()
    return perf_counter() - start > _SLOW_SECONDS
