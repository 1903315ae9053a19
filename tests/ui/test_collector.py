import gc
import weakref

from perishgui.ui.kit.collector import Collector


class Loop:
    def __init__(self):
        self.itself = self


def test_a_flood_of_objects_is_frozen_and_its_cycles_are_freed_while_the_planner_is_away(
    application,
):
    collector = Collector(application)
    collector.timer.stop()
    garbage, flood = weakref.ref(Loop()), [[] for _ in range(100_000)]
    collector.check()
    assert garbage()
    assert gc.get_freeze_count() > len(flood)
    collector._away.timeout.emit()
    assert garbage() is None
    gc.unfreeze()
