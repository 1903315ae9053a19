"""A set of scenarios with their results and shared settings."""

import itertools
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from perishgui.errors import SolveError
from perishgui.model.result import Failure, Result
from perishgui.model.scenario import Scenario
from perishgui.model.settings import TabuSettings
from perishgui.model.units import Units

_keys = itertools.count(1)


@dataclass(frozen=True, slots=True)
class Entry:
    """A scenario and its answer. The answer always belongs to exactly these inputs.

    `outdated` says that an edit discarded an answer. `key` follows the entry through edits.
    """

    scenario: Scenario
    answer: Result | Failure | None = None
    outdated: bool = False
    key: int = field(default_factory=lambda: next(_keys), compare=False)

    @property
    def result(self) -> Result | None:
        return self.answer if isinstance(self.answer, Result) else None

    @property
    def status(self) -> str:
        """The plan's name, or in two or three words why there is none."""
        if result := self.result:
            return result.plan_name
        return "no policy" if self.answer else "out of date" if self.outdated else "not solved"

    def solved(self) -> Result:
        """The result, or a `SolveError` that says why there is none."""
        if isinstance(self.answer, Result):
            return self.answer
        raise SolveError(self.answer.message if self.answer else "Not solved yet.")

    def edited(self, scenario: Scenario) -> "Entry":
        """With other inputs. The answer survives an edit that no solver would notice."""
        bare = Entry(scenario, None, self.outdated or self.answer is not None, self.key)
        return bare.answered(self.answer) if self.answer else bare

    def answered(self, answer: Result | Failure) -> "Entry":
        """With this answer, unless the inputs have changed since it was asked for."""
        if answer.scenario is not self.scenario:
            if not self.scenario.has_same_optimum(answer.scenario):
                return self
            answer = replace(answer, scenario=self.scenario)
        return Entry(self.scenario, answer, False, self.key)


@dataclass(frozen=True, slots=True)
class Project:
    """What a project file holds."""

    entries: tuple[Entry, ...] = ()
    settings: TabuSettings = field(default_factory=TabuSettings)
    units: Units = field(default_factory=Units)

    @classmethod
    def of(cls, items: Iterable[Scenario | Result | Failure]) -> "Project":
        """A project of scenarios, or of what `solve_many` returned, with default settings."""
        return cls(
            tuple(Entry(x) if isinstance(x, Scenario) else Entry(x.scenario, x) for x in items)
        )

    @property
    def scenarios(self) -> list[Scenario]:
        return [entry.scenario for entry in self.entries]

    @property
    def results(self) -> list[Result | None]:
        """One for each scenario: None where it is unsolved or has no best policy."""
        return [entry.result for entry in self.entries]
