"""What a solve returns: the best solution and the story of the search."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from antvrp.model import display
from antvrp.model.checks import InputError
from antvrp.model.instance import Instance
from antvrp.model.parameters import LostFunction
from antvrp.model.solution import Solution

if TYPE_CHECKING:
    import pandas as pd

HISTORY_COLUMNS = ("iteration", "seconds", "solutions", "best", "iteration_best", "iteration_mean")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class BaseResult:
    """The story of a search on any problem. :class:`Result` explains the fields."""

    method: str
    seed: int
    parameters: Mapping[str, Any]
    iterations: int
    solutions: int
    seconds: float
    stopped: str
    trails: Any = None
    arguments: Mapping[str, Any] = field(default_factory=dict)
    leader: tuple[Any, ...] = ()  # for the package's own use: see Leader in kernels/trails.py
    _history: Sequence[Mapping[str, float]] = field(default=())

    @property
    def interrupted(self) -> bool:
        return self.stopped == "interrupted"

    @property
    def history(self) -> "pd.DataFrame":
        """A row for each iteration, with seconds, solutions and best cost so far, and its own best and mean cost."""
        import pandas as pd

        return pd.DataFrame(list(self._history), columns=None if self._history else HISTORY_COLUMNS)

    def _search(self) -> str:
        effort = f"{display.count(self.iterations, 'iteration')}, {display.count(self.solutions, 'solution')}"
        return f"{self.method}, seed {self.seed}: {effort} in {self.seconds:.2f} s (stopped: {self.stopped})"


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Result(BaseResult):
    """The outcome of :func:`antvrp.solve`.

    Attributes:
        solution: the best solution found. Its cost, routes and so on are repeated here.
        parameters: the method's parameters, with the defaults filled in.
        arguments: those of them that the call gave.
        iterations: how many were run.
        solutions: how many were built.
        seconds: the time of the solve, without compiling.
        stopped: ``"iterations"``, ``"time limit"``, ``"interrupted"``, ``"callback"``, ``"finished"`` (nothing was
            left to do), or from ``exact``, ``"optimal"``, ``"infeasible"`` and ``"solver error"``.
        bound: from ``exact``, a cost that no solution can beat.
        trails: from a colony, its last trails, which can be another run's ``initial_trail``.
    """

    solution: Solution
    bound: float | None = None

    @property
    def instance(self) -> Instance:
        return self.solution.instance

    @property
    def cost(self) -> float:
        return self.solution.cost

    @property
    def routes(self) -> list[list[int]]:
        """Customer numbers 1..n, without the depot."""
        return [list(route) for route in self.solution.routes]

    @property
    def labels(self) -> list[list[str]]:
        """The routes in the instance's own ids."""
        return self.solution.labels

    @property
    def feasible(self) -> bool:
        return self.solution.feasible

    @property
    def gap(self) -> float | None:
        """How far the cost lies above the best known, in percent; None where none is known."""
        return self.solution.gap

    def to_frame(self) -> "pd.DataFrame":
        """The plan, one row for each stop: see :meth:`Solution.to_frame`."""
        return self.solution.to_frame()

    def to_dict(self) -> dict[str, Any]:
        """The object that ``antvrp solve --json`` prints."""
        names = ("method", "seed", "iterations", "solutions", "seconds", "stopped", "bound")
        return {name: getattr(self, name) for name in names} | self.solution.to_dict()

    def _search(self) -> str:
        return super()._search() + ("" if self.bound is None else f", lower bound {display.amount(self.bound)}")

    def __repr__(self) -> str:
        return f"Result({display.headline(self.solution)}; {self._search()})"

    def __str__(self) -> str:
        return display.text(self.solution, self._search())

    def _repr_html_(self) -> str:
        return display.html(self.solution, self._search())


def resumed_arguments(arguments: Mapping[str, Any], changes: dict[str, Any]) -> dict[str, Any]:
    """The parameters with which a colony goes on."""
    if fixed := sorted(changes.keys() & {"initial", "initial_trail", "seed", "method"}):
        raise InputError(f"resume takes {fixed[0]} from the result; call solve to start from another")
    parameters = dict(arguments) | changes
    for name, value in parameters.items():
        if isinstance(value, LostFunction):
            raise InputError(f"{name} ({value}) was lost when the result was pickled; pass {name}= again")
    return parameters
