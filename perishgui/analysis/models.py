"""The one place that picks the analyses for an answer: the steady state's or the store plan's."""

from collections.abc import Callable
from typing import Any, NamedTuple

from perishgui.analysis.first_orders import FirstOrders, steady_first_orders, store_first_orders
from perishgui.analysis.plan_risk import assess_plan
from perishgui.analysis.profit_map import SteadyTerrain, Terrain
from perishgui.analysis.risk import Risk, assess
from perishgui.analysis.steady_experiment import SteadyExperiment
from perishgui.analysis.store_experiment import StoreExperiment
from perishgui.analysis.store_map import StoreTerrain
from perishgui.analysis.what_if import Experiment
from perishgui.model.units import Units
from perishgui.planning.plan import StorePlan
from perishgui.progress import Progress
from perishgui.steady.fixed_policies.routines import Trial
from perishgui.steady.result import Result

Source = Result | StorePlan


class Model(NamedTuple):
    """Each analysis takes the source that the model was picked for."""

    terrain: Callable[[Any, Progress], Terrain]
    experiment: Callable[[Any, bool], Experiment]
    risk: Callable[[Any, Trial, bool, Progress], Risk]
    first_orders: Callable[[Any, Units], FirstOrders]
    # Whether the first orders differ from the usual rule, so that a store may skip them.
    start_up_is_optional: bool


def _plan_risk(plan: StorePlan, _trial: Trial, _start_up: bool, progress: Progress) -> Risk:
    return assess_plan(plan, progress)


_STEADY = Model(SteadyTerrain, SteadyExperiment, assess, steady_first_orders, True)
_STORE = Model(StoreTerrain, StoreExperiment, _plan_risk, store_first_orders, False)


def model_of(source: Source) -> Model:
    return _STORE if isinstance(source, StorePlan) else _STEADY
