"""Garbage collection that neither destroys widgets on a worker nor stalls the window."""

import gc

from pyqtgraph.util.garbage_collector import GarbageCollector
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QGuiApplication

# Looking through this many objects takes about 20 ms.
_MOST_OBJECTS = 60_000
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
        if new <= _MOST_OBJECTS:
            gc.collect()
            self._unfrozen = len(gc.get_objects())
        if self._unfrozen > _MOST_OBJECTS / 2:
            gc.freeze()
            self._unfrozen, self._has_frozen = 0, True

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
