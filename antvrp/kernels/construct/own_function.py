"""Calling a user's ant function for many ants: from a compiled loop if it has ``@numba.njit``, else from Python."""

import random
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from typing import Any

import numba
import numpy as np
from numba import types
from numba.extending import is_jitted

from antvrp.kernels.construct.own_ant import AS_BUILT, COMPILED_FORMS, END, MOST, START, Ant, Refused
from antvrp.model import InputError, checks
from antvrp.model.parameters import name_of
from antvrp.model.validation import frozen
from antvrp.runtime import user_code

_CHANGES_DATA = (
    "{} changes an array in its data, so each ant sees the changes of those before it, and all run on one thread; "
    "if that is not meant, work on a copy"
)

_types: dict[Any, Any] = {}


class OwnFunction:
    """A function with its data. ``example`` is an ant, from which numba takes the types."""

    def __init__(self, function: Callable[..., Any], data: Any, example: Ant) -> None:
        self._name, self._data = name_of(function), data
        self._copies: list[np.ndarray] | None = None  # of the data's arrays, until the first Python ant has run
        self.is_python = not is_jitted(function)
        self.is_thread_safe = not self.is_python
        if self.is_python:
            self._loop = _loop_around(_with_checked_cost(function), lambda: True)
            self._copies = [array.copy() for array in _arrays_in(data)]
            return
        self._function, read_only = function, _read_only(data)
        compiled = partial(
            user_code.compiled_with, _compiled_loop, "the ant", function, also=COMPILED_FORMS, nogil=True
        )
        kinds = _type_of(example), _type_of(read_only)
        if loop := compiled(kinds, may_fail=True):
            self._loop, self._data = loop.entry_point, read_only
        else:  # either it writes to its data, or this raises the error
            self._loop, self.is_thread_safe = compiled((kinds[0], _type_of(data))).entry_point, False
            warnings.warn(_CHANGES_DATA.format(self._name), stacklevel=2)

    def send(self, ant: Ant, sign: int, *of_each_ant: np.ndarray) -> int:
        """Run ants until ``ant.notes`` may be full, and return how many. The arrays are those of ``each_ant``."""
        if not self.is_python:
            with user_code.running("the ant", self._function):
                return self._loop(ant, self._data, sign, *of_each_ant)
        with _generators_kept():
            done = self._loop(ant, self._data, sign, *of_each_ant)
        copies, self._copies = self._copies, None
        if copies and any(a.tobytes() != b.tobytes() for a, b in zip(copies, _arrays_in(self._data), strict=False)):
            warnings.warn(_CHANGES_DATA.format(self._name), stacklevel=2)
        return done


def _loop_around(function: Callable[..., float], draws_numbers: Callable[[], bool]) -> Any:
    def each_ant(
        ant: Ant,
        data: Any,
        sign: int,
        streams: np.ndarray,
        advantages: np.ndarray,
        costs: np.ndarray,
        lengths: np.ndarray,
    ) -> int:
        """It fills in each ant's cost, times ``sign``, and the length of its path."""
        counts, needs_seeds = ant.counts, draws_numbers()
        counts[END] = 0
        for number in range(len(streams)):
            counts[START] = counts[END]
            counts[AS_BUILT] = -1
            ant.stream[0] = streams[number]
            ant.advantage[0] = advantages[number]
            if needs_seeds:  # seeding takes as long as a small ant, so it is done only where it is needed
                seed = int(streams[number] >> np.uint64(32))
                np.random.seed(seed)  # noqa: NPY002
                random.seed(seed)
            costs[number] = sign * np.float64(function(ant, data))
            if not costs[number] > -np.inf:  # a comparison with NaN is false
                raise Refused("an ant returned NaN or {best}; one that finds no solution returns {worst}")
            lengths[number] = counts[END] - counts[START]
            if counts[END] > MOST:
                return number + 1
        return len(streams)

    return each_ant


def _compiled_loop(function: Any, ant: Any, data: Any) -> Any:
    @user_code.when_compiling
    def draws_numbers() -> bool:
        returned = user_code.returned_by(function, ant, data)
        if not isinstance(returned, types.Integer | types.Float | types.Boolean):
            raise InputError(f"{name_of(function)} must always return one number, its cost; it returns {returned}")
        return "_random_state" in "".join(function.inspect_llvm().values())  # numba's own generators

    arguments = (ant, data, types.int64, types.uint64[::1], types.float64[::1], types.float64[::1], types.int64[::1])
    return _loop_around(function, draws_numbers), arguments, {"nogil": True, "no_cfunc_wrapper": True}


def _with_checked_cost(function: Callable[..., Any]) -> Callable[[Ant, Any], float]:
    def cost_of(ant: Ant, data: Any) -> float:
        cost = function(ant, data)
        if np.ndim(cost) if isinstance(cost, np.ndarray) else isinstance(cost, str) or not hasattr(cost, "__float__"):
            raise InputError(f"{name_of(function)} must return one number, its cost, not {checks.brief(cost)}")
        return float(cost)

    return cost_of


@contextmanager
def _generators_kept() -> Iterator[None]:
    """The ants seed Python's and numpy's generators, which belong to the user's program."""
    of_python, of_numpy = random.getstate(), np.random.get_state()  # noqa: NPY002
    try:
        yield
    finally:
        random.setstate(of_python)
        np.random.set_state(of_numpy)  # noqa: NPY002


def _arrays_in(data: Any) -> list[np.ndarray]:
    if isinstance(data, tuple | dict):
        return [array for each in (data.values() if isinstance(data, dict) else data) for array in _arrays_in(each)]
    return [data] if isinstance(data, np.ndarray) else []


def _read_only(data: Any) -> Any:
    if isinstance(data, tuple):
        return getattr(type(data), "_make", tuple)(map(_read_only, data))  # a named tuple keeps its class
    if isinstance(data, list | dict | set | np.random.Generator):
        raise InputError(_unfit(data))
    return frozen(data.view()) if isinstance(data, np.ndarray) else data


def _type_of(value: Any) -> Any:
    """``numba.typeof`` takes as long as thirty ants, which a training would pay in every step. So it is remembered."""
    if isinstance(value, tuple):
        return _tuple_type(type(value), *map(_type_of, value))
    if not isinstance(value, np.ndarray):
        return _new_type(value)
    key = type(value), value.dtype, value.ndim, value.flags.num
    return _types.get(key) or _types.setdefault(key, _new_type(value))


@cache
def _tuple_type(kind: type, *members: Any) -> Any:
    return types.BaseTuple.from_types(members, kind)


def _new_type(value: Any) -> Any:
    try:
        return numba.typeof(value)
    except (ValueError, numba.NumbaError):
        raise InputError(_unfit(value)) from None


def _unfit(data: Any) -> str:
    return f"a compiled ant's data is numbers, numpy arrays of numbers and tuples of these, not a {type(data).__name__}"
