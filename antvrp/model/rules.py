"""Route rules as plain Python: what a rule is, what it is called with, and the check of what it returns."""

import inspect
import math
import traceback
from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from functools import cached_property
from numbers import Real
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from antvrp.model import checks
from antvrp.model.checks import InputError, brief, listing
from antvrp.model.endless import watched
from antvrp.model.fleet import Fleet
from antvrp.model.schedule import windows_of
from antvrp.model.validation import frozen
from antvrp.model.vehicle import OF_VEHICLE

if TYPE_CHECKING:
    from antvrp.model.instance import Instance

Rule = Callable[[Any, Any, Any], tuple[float, float]]

OF_PROBLEM = ("distance", "time", "demand", "service", "earliest", "latest")
_NAMES_IN_A_RULE = {  # by their names in an Instance
    "demands": "problem.demand",
    "service_times": "problem.service",
    "distance_matrix": "problem.distance",
    "capacity": "vehicle.capacity",
}
_ROWS = 64  # of a matrix at a time, so that numpy needs little memory beside it


def route_rule(function: Rule) -> Rule:
    """Mark a function as a rule for :meth:`Instance.with_rules`. It stays an ordinary function.

    A rule takes ``(route, problem, vehicle)``. It returns what the route costs beyond its usual cost, and its *excess*:
    by how much it breaks the rule, in any unit, or 0. docs/rules.md has the details.
    """
    function = getattr(function, "py_func", function)  # what @numba.njit has wrapped
    if not inspect.isfunction(function):
        what = "a Python function of (route, problem, vehicle)" + ", named as module:function" * isinstance(
            function, str
        )
        raise InputError(f"a rule must be {what}, not {brief(function)}")
    try:
        inspect.signature(function).bind(0, 0, 0)
    except TypeError as fault:
        raise InputError(f"the rule {function.__name__} is called with (route, problem, vehicle): {fault}") from None
    return function


def checked_rules(rules: Any) -> tuple[Rule, ...]:
    return tuple(map(route_rule, rules if isinstance(rules, list | tuple) else [rules]))


def rule_names(instance: "Instance") -> str:
    return ", ".join(rule.__name__ for rule in instance.rules)


def combined(earlier: Sequence[Rule], added: Sequence[Rule]) -> tuple[Rule, ...]:
    """A function that is defined again, as in a notebook's cell, takes the place of the earlier version."""
    again = {(rule.__module__, rule.__qualname__) for rule in added if "<" not in rule.__qualname__}
    kept = [rule for rule in earlier if rule not in added and (rule.__module__, rule.__qualname__) not in again]
    return (*kept, *added)


def checked_data(given: Any) -> dict[str, Any] | None:
    """Read-only copies. Whole numbers stay whole, so that a rule can use them as indices."""
    if not isinstance(given, Mapping | None):
        raise InputError(f"rule_data must give each array or number a name, not {brief(given)}")
    data = {}
    for name, value in (given or {}).items():
        checks.data_name(name, OF_PROBLEM, "problem")
        checks.data_name(name, OF_VEHICLE, "vehicle")
        try:
            array = np.asarray(value)
            if array.dtype.kind not in "biufO":
                raise TypeError
            kind = {"b": np.bool_, "i": np.int64, "u": np.int64}.get(array.dtype.kind, np.float64)
            array = np.array(array, kind, order="C")
        except (TypeError, ValueError, OverflowError):
            raise InputError(f"{name} must be a number or an array of numbers; give each text a number") from None
        if np.isnan(array).any():
            place = f" at {listing(np.argwhere(np.isnan(array))[0].tolist())}" if array.ndim else ""
            raise InputError(f"{name} has a missing value (NaN){place}; put a number there")
        data[name] = frozen(array) if array.ndim else array.item() + 0
    return data or None


class Names:
    """Values that a rule reads as attributes. It cannot change them."""

    def __init__(self, **values: Any) -> None:
        vars(self).update(values)

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(self._lacks(name))

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"a rule cannot change {name}")

    def __dir__(self) -> list[str]:
        return [name for name in vars(self) if not name.startswith("_")]

    def _lacks(self, name: str) -> str:
        advice = f"give every vehicle data={{{name!r}: ...}}, or pass a number for all to with_rules"
        return f"vehicle has no {name}, only {listing(dir(self), 20)}; {advice}"

    def __repr__(self) -> str:
        return f"<{listing(dir(self), 20)}>"


class RuleProblem(Names):
    """A rule's ``problem``. The two matrices are only made if a rule reads them."""

    def __init__(self, instance: "Instance") -> None:
        earliest, latest = (frozen(ends.copy()) for ends in windows_of(instance).T)
        super().__init__(demand=instance.demands, service=instance.service_times, earliest=earliest, latest=latest)
        vars(self).update(instance.rule_data or {}, _instance=instance)

    @cached_property
    def distance(self) -> np.ndarray:
        return self._matrix("distance", self._instance.distance)

    @cached_property
    def time(self) -> np.ndarray:
        instance = self._instance
        is_distance = instance.durations is None and instance.speed is None
        return self.distance if is_distance else self._matrix("time", instance.travel_time)

    def _matrix(self, name: str, between: Callable[[np.ndarray, np.ndarray], np.ndarray]) -> np.ndarray:
        checks.size(self._instance.n, checks.MAX_MATRIX_CUSTOMERS, f"a rule that reads problem.{name}")
        nodes = np.arange(self._instance.n + 1)
        matrix = np.empty((len(nodes), len(nodes)))
        for row in range(0, len(nodes), _ROWS):
            matrix[row : row + _ROWS] = between(nodes[row : row + _ROWS, None], nodes)
        if self._instance.open_routes:
            matrix[:, 0] = 0
        return frozen(matrix)

    def __dir__(self) -> list[str]:
        return list({*OF_PROBLEM, *super().__dir__()})

    def _lacks(self, name: str) -> str:
        advice = f"pass it as with_rules(..., {name}=...)"
        if name in _NAMES_IN_A_RULE:
            advice = f"in a rule it is {_NAMES_IN_A_RULE[name]}"
        return f"problem has no {name}, only {listing(dir(self), 20)}; {advice}"


class Verdict(NamedTuple):
    """What rules say of a route."""

    extra: float
    excess: float


class Rulebook:
    """An instance's rules, and what they are called with.

    Attributes:
        instance: the one that the rules were written for.
        vehicles: a rule's ``vehicle``, for each kind.
        numbers: for each node, its number in that instance.
        first_kind: the place in ``vehicles`` of this instance's first kind.
    """

    def __init__(self, instance: "Instance") -> None:
        self.rules, self.problem, self.vehicles = instance.rules, RuleProblem(instance), _vehicles(instance)
        self.numbers, self.first_kind = np.arange(instance.n + 1), 0
        self.instance = instance

    def for_part(self, nodes: np.ndarray, kind: int = 0) -> "Rulebook":
        """For an instance of only these nodes and one kind of vehicle. The rules still see the whole instance."""
        part = copy(self)
        part.numbers, part.first_kind = self.numbers[nodes], self.first_kind + kind
        return part

    def verdicts(self, route: Iterable[int], kind: int) -> list[Verdict]:
        """One for each rule."""
        stops = self.numbers[list(route)]
        return [self.ask(rule, stops, self.first_kind + kind) for rule in self.rules]

    def total(self, route: Iterable[int], kind: int) -> Verdict:
        verdicts = self.verdicts(route, kind)
        return Verdict(sum(each.extra for each in verdicts), sum(each.excess for each in verdicts))

    def ask(self, rule: Rule, stops: np.ndarray, kind: int) -> Verdict:
        """``stops`` and ``kind`` are those of the whole instance."""
        try:
            with np.errstate(all="ignore"):
                answer = watched(rule, frozen(stops), self.problem, self.vehicles[kind])
        except InputError:
            raise
        except Exception as fault:  # a rule is the user's code
            raise InputError(f"{self.about(rule, stops)} {_described(fault, rule)}") from fault
        if fault_of_answer := _fault_of(answer):
            raise InputError(f"{self.about(rule, stops)} {fault_of_answer}")
        return Verdict(float(answer[0]), float(answer[1]))

    def about(self, rule: Rule, stops: np.ndarray) -> str:
        return f"on the route [{listing(self.instance.labels[c] for c in stops)}], the rule {rule.__name__}"


def _vehicles(instance: "Instance") -> list[Names]:
    """A number that was given to ``with_rules`` holds for every vehicle that has none of its own."""
    fleet = Fleet(instance)
    for_all = {name: value for name, value in (instance.rule_data or {}).items() if not np.ndim(value)}
    rows = [
        for_all | dict(kind.data or {}) | {name: getattr(kind, name) for name in OF_VEHICLE} for kind in fleet.kinds
    ]
    shared = [name for name in rows[0] if all(name in row for row in rows)]
    columns = {name: np.array([row[name] for row in rows]).tolist() for name in shared}  # one type for all kinds
    return [Names(**{name: column[k] for name, column in columns.items()}) for k in range(len(rows))]


def _described(fault: Exception, rule: Rule) -> str:
    frames = traceback.extract_tb(fault.__traceback__)[1:]
    own = [frame for frame in frames if frame.filename == rule.__code__.co_filename][-1:]
    place = "".join(f" in line {frame.lineno}" + f" ({frame.line})" * bool(frame.line) for frame in own)
    advice = (
        "; a route may have only one stop, and an array for the stops needs a value for the depot too"
        * isinstance(fault, IndexError)
    )
    return f"fails{place}: {type(fault).__name__}: {fault}{advice}"


def _fault_of(answer: Any) -> str | None:
    if not (isinstance(answer, tuple) and len(answer) == 2 and all(isinstance(x, Real | np.bool_) for x in answer)):
        return f"returns {brief(answer)}; it must return two numbers, the extra cost and the excess"
    extra, excess = map(float, answer)
    if math.isnan(extra) or math.isnan(excess):
        return f"returns NaN as its {'extra cost' if math.isnan(extra) else 'excess'}"
    if abs(extra) > checks.MAX_MAGNITUDE:
        return f"returns an extra cost of {extra:g}; to forbid a route, return an excess above 0"
    if excess < 0:
        return f"returns the negative excess {excess:g}; return max(excess, 0.0)"
    return None
