import re

import pytest

from perishgui import TabuSettings, plan_store
from perishgui.model.units import Units
from perishgui.wording.store_plan import store_instruction
from tests.samples import five_facts

BARGAIN_HUNTERS = {"secondary_scale": 15, "leakage": 0.2}


@pytest.mark.parametrize(
    ("changes", "pattern"),
    [
        ({"delivery_days": "tue fri", "shelf_life": 6, "case_size": 6, "lead_time": 0,
          "weekday_factors": (1, 0.7, 0.7, 0.7, 1.3, 1.5, 1.1)},
         r"^Order about \d+ cases of 6 for Tuesday and \d+ for Friday, less"),
        ({"shelf_life": 12}, r"Mark down only a surplus that would not sell in time\.$"),
        ({"discount_shop": False}, r"Sell at the list price only\.$"),
        ({"shelf_life": 1}, r"every day\. Sell at the list price only\.$"),
        ({"shelf_life": 1, "evening_percent": 30, **BARGAIN_HUNTERS},
         r"every day\. At the evening round, take \d0% off what will not sell by closing: about"),
        ({"order_days": "mon thu"}, r"\. Orders go in on Monday and Thursday\. "),
        ({"lead_in_working_days": True}, r"\. Orders go in from Monday to Friday\. "),
        ({"min_order": 22, "shelf_life": 5},
         r"never under the minimum of 22|about 22 .* or none when"),
    ],
)  # fmt: skip
def test_the_headline_describes_the_plan(changes, pattern):
    plan = plan_store(five_facts(20, **changes), TabuSettings(iterations=4))
    assert re.search(pattern, store_instruction(plan, Units()))
