"""How much of a perishable product to stock, when to discount it and at what price.

These names are the public API, described in docs/scripting.md. Submodules may change freely.
"""

from typing import TYPE_CHECKING

from perishgui.errors import FileError, InputError, PerishError, SolveError
from perishgui.files.project.project_file import load_project, save_project
from perishgui.model.failure import Failure
from perishgui.model.policy import Plan, Policy
from perishgui.model.scenario import Scenario
from perishgui.planning.plan import StorePlan
from perishgui.planning.planner import plan_store
from perishgui.project import Project
from perishgui.search.settings import TabuSettings
from perishgui.steady.result import Result
from perishgui.steady.solve import solve, solve_many
from perishgui.steady.steady_state import evaluate
from perishgui.version import __version__

if TYPE_CHECKING:
    from perishgui.files.ranges.table import read_scenarios
else:

    def __getattr__(name: str) -> object:
        """The table readers load on first use, since the window starts without them."""
        if name != "read_scenarios":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from perishgui.files.ranges.table import read_scenarios

        return read_scenarios

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


__all__ = [
    "Failure",
    "FileError",
    "InputError",
    "PerishError",
    "Plan",
    "Policy",
    "Project",
    "Result",
    "Scenario",
    "SolveError",
    "StorePlan",
    "TabuSettings",
    "__version__",
    "evaluate",
    "load_project",
    "plan_store",
    "read_scenarios",
    "save_project",
    "solve",
    "solve_many",
]
