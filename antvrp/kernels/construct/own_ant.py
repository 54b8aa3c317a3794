"""What a user's own ant calls: ``choose`` and ``replace``. Both work in plain Python and under ``numba.njit``.

Unlike other kernels, these get numbers that nobody has checked. So they test each one, and may meet a NaN.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numba import types
from numba.core.errors import TypingError
from numba.extending import overload

from antvrp.kernels.construct.attractiveness import SMALLEST, TOO_SMALL, spin
from antvrp.model import InputError, checks
from antvrp.runtime.jit import CHECKING, checking, kernel
from antvrp.runtime.streams import uniform

MOST = 4_000_000  # options in one choice, and components in one path
_TOO_LARGE = 1e280  # for a sum of weights
_LARGEST = 1e308  # an infinite heuristic value counts as this

# The places in ``Ant.counts``.
START, END = 0, 1  # of this ant's path in ``notes``
AS_BUILT = 2  # the length of the path before it was replaced, or -1
CHOICES, OPTIONS = 3, 4  # sums over all ants
FAULT = 5  # the number that a message names
COUNTS = 6


class Refused(InputError):
    """Compiled code cannot build a text. So the message has gaps, which Python fills from ``Ant.counts``."""


class Ant(NamedTuple):
    """The first argument of the user's function. Its content is for the package's own use."""

    trail_power: np.ndarray  # trail**alpha of each component, as a share of the largest
    trail: np.ndarray
    trail_is_logarithm: bool
    alpha: float
    beta: float
    q0: float
    stream: np.ndarray
    counts: np.ndarray
    notes: np.ndarray  # the paths of several ants, one after the other
    as_built: np.ndarray
    cumulative: np.ndarray  # the running sum of the options' weights
    advantage: np.ndarray  # one number, which is 0 unless the ant is replayed for a gradient
    gradient: np.ndarray

    def __repr__(self) -> str:
        return f"Ant(components={self.notes[self.counts[START] : self.counts[END]].tolist()})"


def choose(ant: Ant, components: Any, heuristic: Any = None) -> int:
    """Draw one of the options, and return its position in ``components``. The ant notes that component.

    The chance of an option is in proportion to ``heuristic**beta * trail**alpha`` (eq. 9 and 10).

    Args:
        ant: the first argument of your function.
        components: for each option, the whole number of the component whose trail counts.
        heuristic: for each option, how good it looks: 0 or more, in any unit. An option with 0 is taken only if all
            have 0. Without it, only the trails count.
    """
    numbers = _whole_numbers(ant, components, "choose")
    try:
        values = np.ones(len(numbers)) if heuristic is None else np.array(heuristic, float)
    except (TypeError, ValueError):
        values = np.array(0)
    if values.ndim != 1:
        raise InputError(f"aco.choose needs a row of numbers as its heuristic, not {checks.brief(heuristic)}")
    return _choose_for_python(ant, numbers, values)


def replace(ant: Ant, components: Any) -> None:
    """Let the ant deposit on these components, in place of those that it has chosen. Call it after a local search."""
    _replace_for_python(ant, _whole_numbers(ant, components, "replace"))


def _whole_numbers(ant: Ant, components: Any, name: str) -> np.ndarray:
    if not isinstance(ant, Ant):
        raise InputError(f"aco.{name} takes the ant first, which aco.solve hands to your function")
    numbers = np.asarray(components)
    if numbers.ndim != 1 or (numbers.size and numbers.dtype.kind not in "iu"):
        given = f"{checks.brief(components)} of {numbers.dtype}"
        raise InputError(f"aco.{name} needs a row of whole numbers as its components, not {given}")
    return numbers.astype(np.int64)


# numba calls these with the types of the arguments in the user's function, and compiles what they return.


@overload(choose, jit_options=CHECKING)
def _choose_from_arrays(ant, components, heuristic=None) -> Callable[..., int] | None:  # type: ignore[no-untyped-def]
    _check_row(components, types.Integer, "aco.choose needs a row of whole numbers as its components")
    if heuristic is not None and not isinstance(heuristic, types.NoneType | types.Omitted):
        _check_row(heuristic, types.Integer | types.Float | types.Boolean, "aco.choose needs a row of heuristic values")
    if isinstance(components, types.List) or isinstance(heuristic, types.List):
        return None
    return lambda ant, components, heuristic=None: _choose(ant, components, heuristic)


@overload(choose)
def _choose_from_lists(ant, components, heuristic=None) -> Callable[..., int] | None:  # type: ignore[no-untyped-def]
    if isinstance(heuristic, types.List):
        return lambda ant, components, heuristic=None: choose(ant, components, np.array(heuristic))
    if isinstance(components, types.List):
        return lambda ant, components, heuristic=None: choose(ant, np.array(components), heuristic)
    return None


@overload(replace)
def _compiled_replace(ant, components) -> Callable[..., None]:  # type: ignore[no-untyped-def]
    _check_row(components, types.Integer, "aco.replace needs a row of whole numbers as its components")
    return lambda ant, components: _replace(ant, np.asarray(components))


COMPILED_FORMS = (_choose_from_arrays, _choose_from_lists, _compiled_replace)


def _check_row(kind: Any, content: Any, need: str) -> None:
    is_row = isinstance(kind, types.Array | types.List | types.UniTuple) and getattr(kind, "ndim", 1) == 1
    if not is_row or not isinstance(kind.dtype, content):
        raise TypingError(f"{need}, not {kind}")


@checking
def _choose(ant: Ant, components: Any, heuristic: Any) -> int:
    size, total = len(components), np.nan
    if 0 < size <= MOST and (heuristic is None or len(heuristic) == size):
        if ant.beta == 1:  # the compiler makes a loop of its own for each usual exponent
            total = _weigh(ant, components, heuristic, 1.0)
        elif ant.beta == 2:
            total = _weigh(ant, components, heuristic, 2.0)
        else:
            total = _weigh(ant, components, heuristic, ant.beta)
    if not TOO_SMALL < total < _TOO_LARGE:  # a comparison with NaN is false
        _refuse_faults(ant, components, heuristic)
        total = _weigh_by_logarithms(ant, components, heuristic)

    is_greedy = ant.q0 > 0 and uniform(ant.stream) < ant.q0
    chosen = _heaviest(ant.cumulative, size) if is_greedy else spin(ant.cumulative, size, total, ant.stream)
    if ant.advantage[0]:
        _add_to_gradient(ant, components, chosen, total)
    ant.counts[CHOICES] += 1
    ant.counts[OPTIONS] += size
    _note(ant, components[chosen])
    return chosen


@checking
def _weigh(ant: Ant, components: Any, heuristic: Any, beta: float) -> float:
    """Eq. 9 for each option. Returns the sum, or NaN at a component or a heuristic value that is not allowed."""
    total = 0.0
    for slot in range(len(components)):
        component, value = np.uint64(components[slot]), _value(heuristic, slot)
        if component >= np.uint64(len(ant.trail_power)) or not value >= 0:
            return np.nan
        total += ant.trail_power[component] * _power(value, beta)
        ant.cumulative[slot] = total
    return total


@checking
def _refuse_faults(ant: Ant, components: Any, heuristic: Any) -> None:
    if len(components) == 0:
        raise Refused("aco.choose got no options; end the ant's loop before that, or return inf at a dead end")
    if len(components) > MOST:
        raise Refused("aco.choose takes up to {most:,} options")
    if heuristic is not None and len(heuristic) != len(components):
        raise Refused("aco.choose needs as many heuristic values as components")
    for slot in range(len(components)):
        ant.counts[FAULT] = _checked(ant, components[slot])
        if not _value(heuristic, slot) >= 0:
            raise Refused("the heuristic of the component {fault} is negative or NaN; it must be 0 or more")


@checking
def _weigh_by_logarithms(ant: Ant, components: Any, heuristic: Any) -> float:
    """For weights that have overflowed or vanished: each is taken as a share of the largest. Returns their sum."""
    logarithm = cumulative = ant.cumulative  # each logarithm is read before its place is written again
    top, has_positive = -np.inf, False
    for slot in range(len(components)):
        has_positive |= _value(heuristic, slot) > 0
    for slot in range(len(components)):
        trail, value = ant.trail[np.uint64(components[slot])], _value(heuristic, slot)
        logarithm[slot] = ant.alpha * (trail if ant.trail_is_logarithm else math.log(trail + SMALLEST))
        if has_positive and ant.beta > 0:
            logarithm[slot] += ant.beta * math.log(value if value < _LARGEST else _LARGEST) if value > 0 else -np.inf
        if logarithm[slot] > top:
            top = logarithm[slot]
    total = 0.0
    for slot in range(len(components)):
        total += math.exp(logarithm[slot] - top)
        cumulative[slot] = total
    return total


@checking
def _heaviest(cumulative: np.ndarray, size: int) -> int:
    """Of options that are equal but for rounding, the first."""
    best, best_weight = 0, cumulative[0]
    for slot in range(1, size):
        weight = cumulative[slot] - cumulative[slot - 1]
        if weight > best_weight * (1 + 1e-9):
            best, best_weight = slot, weight
    return best


@checking
def _add_to_gradient(ant: Ant, components: Any, chosen: int, total: float) -> None:
    """(chosen - probability) * advantage, for each option."""
    ant.gradient[np.uint64(components[chosen])] += ant.advantage[0]
    share, before = ant.advantage[0] / total, 0.0
    for slot in range(len(components)):
        ant.gradient[np.uint64(components[slot])] -= (ant.cumulative[slot] - before) * share
        before = ant.cumulative[slot]


@checking
def _value(heuristic: Any, slot: int) -> float:
    if heuristic is None:
        return 1.0
    return np.float64(heuristic[slot])


@checking
def _power(value: float, exponent: float) -> float:
    """Small whole exponents are many times faster as products."""
    if exponent != int(exponent) or exponent > 10:
        return value**exponent
    product = 1.0
    while exponent > 0:
        product *= value
        exponent -= 1
    return product


@checking
def _replace(ant: Ant, components: Any) -> None:
    start, end = ant.counts[START], ant.counts[END]
    if ant.counts[AS_BUILT] < 0:
        ant.counts[AS_BUILT] = end - start
        for at in range(start, end):
            ant.as_built[at - start] = ant.notes[at]
    ant.counts[END] = start
    for slot in range(len(components)):
        _note(ant, _checked(ant, components[slot]))


@checking
def _checked(ant: Ant, component: int) -> Any:
    if not 0 <= component < len(ant.trail_power):
        ant.counts[FAULT] = component
        raise Refused("the component {fault} is out of range: there are trails for 0 to {last}")
    return np.uint64(component)


@checking
def _note(ant: Ant, component: int) -> None:
    if ant.counts[END] - ant.counts[START] >= MOST:
        raise Refused("an ant has noted more than {most:,} components; does its loop end?")
    ant.notes[ant.counts[END]] = component
    ant.counts[END] += 1


@kernel
def _choose_for_python(ant: Ant, components: np.ndarray, heuristic: np.ndarray) -> int:
    return _choose(ant, components, heuristic)


@kernel
def _replace_for_python(ant: Ant, components: np.ndarray) -> None:
    _replace(ant, components)
