"""Compiling a route rule on its own, so that no search has to be compiled again.

Each rule is wrapped in a C function, and all of those have one signature. A kernel gets its address, and the addresses
of two tables of 64-bit words. From those the wrapper rebuilds ``problem`` and ``vehicle``.
"""

from collections import namedtuple
from collections.abc import Callable
from functools import cache
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from antvrp.model.checks import MAX_MAGNITUDE
from antvrp.model.rules import Names, Rule
from antvrp.runtime import user_code
from antvrp.runtime.fingerprint import Fingerprint
from antvrp.runtime.jit import AS_PYTHON

_WORD = ir.IntType(64)
_ROUTE = types.Array(types.int64, 1, "C", readonly=True)
# The stops, their number, the tables of problem and vehicle, and room for the answer. It returns 1 if the rule failed.
_SIGNATURE = types.int64(
    types.CPointer(types.int64), types.int64, types.int64, types.int64, types.CPointer(types.float64)
)
# In Python a rule computes with numpy's numbers, for which 1 / 0 is inf.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "forceinline": True, "no_cfunc_wrapper": True}


class CompiledRule:
    """A rule for one problem. Its addresses are valid for as long as it lives.

    Attributes:
        addresses: for each kind of vehicle, those of the wrapper, the problem's table and the vehicle's.
    """

    addresses: list[tuple[Any, Any, Any]]

    def __init__(self, rule: Rule, problem: Names, vehicles: list[Names]) -> None:
        if AS_PYTHON:
            self.addresses = [(rule, problem, vehicle) for vehicle in vehicles]
            return
        mentioned = Fingerprint(rule).words
        self._values = [_named(names, mentioned) for names in (problem, *vehicles)]
        self._tables = [_table(values) for values in self._values]
        kinds = numba.typeof(self._values[0]), numba.typeof(self._values[1])
        wrapper: Any = types.CompileResultWAP(user_code.compiled_with(_wrapper, "the rule", rule, kinds, **_OPTIONS))
        of_problem, *of_vehicles = (table.ctypes.data for table in self._tables)
        self.addresses = [(wrapper.address, of_problem, of_vehicle) for of_vehicle in of_vehicles]


def _named(names: Names, mentioned: set[str]) -> Any:
    """A named tuple of the values whose names the rule holds. So a matrix that it does not read is never made."""
    mentioned = mentioned | {"demand", "capacity"}  # numba wants one at least
    fields = tuple(name for name in dir(names) if name in mentioned)
    return _tuple_class(fields)(*(getattr(names, name) for name in fields))


@cache
def _tuple_class(fields: tuple[str, ...]) -> Any:
    return namedtuple("Data", fields)


def _table(values: tuple[Any, ...]) -> np.ndarray:
    """An array as its address and shape, and a number as its bits."""
    words: list[int] = []
    for value in values:
        is_array = isinstance(value, np.ndarray)
        words += [value.ctypes.data, *value.shape] if is_array else [np.array(value).view(np.int64).item()]
    return np.array(words, np.int64)


def _table_reader(kind: Any) -> Any:
    """The opposite of :func:`_table`, as a function that compiled code calls with the table's address."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        table = builder.inttoptr(arguments[0], _WORD.as_pointer())
        words = (builder.load(builder.gep(table, [_WORD(at)])) for at in range(2**31))
        values = []
        for member in kind:
            if not isinstance(member, types.Array):
                values.append(builder.bitcast(next(words), context.get_value_type(member)))
                continue
            array, item = context.make_array(member)(context, builder), context.get_data_type(member.dtype)
            data = builder.inttoptr(next(words), item.as_pointer())
            shape = [next(words) for _ in range(member.ndim)]
            strides = [_WORD(context.get_abi_sizeof(item))]
            for length in shape[:0:-1]:
                strides.insert(0, builder.mul(strides[0], length))
            context.populate_array(array, data=data, shape=shape, strides=strides, itemsize=strides[-1], meminfo=None)
            values.append(array._getvalue())
        return context.make_tuple(builder, kind, values)

    return intrinsic(lambda context, address: (kind(types.int64), generate))


def _wrapper(rule: Any, problem_type: Any, vehicle_type: Any) -> Any:
    read_problem, read_vehicle = _table_reader(problem_type), _table_reader(vehicle_type)

    def ask(stops: Any, length: int, problem: int, vehicle: int, answer: Any) -> int:
        route = _read_only(numba.carray(stops, length))
        try:
            answer[0], answer[1] = rule(route, read_problem(problem), read_vehicle(vehicle))
        except Exception:
            return 1
        return 0 if abs(answer[0]) <= MAX_MAGNITUDE and answer[1] >= 0 else 1  # a comparison with NaN is false

    return ask, _SIGNATURE, {"no_cpython_wrapper": True, "no_cfunc_wrapper": False}


_read_only: Any = intrinsic(lambda context, array: (_ROUTE(array), lambda context, builder, signature, given: given[0]))


@intrinsic
def _call_wrapper(context: Any, addresses: Any, route: Any, length: Any, answer: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        table, stops, room = (
            context.make_array(signature.args[at])(context, builder, arguments[at]).data for at in (0, 1, 3)
        )
        wrapper, problem, vehicle = (builder.load(builder.gep(table, [_WORD(at)])) for at in range(3))
        kind = ir.FunctionType(_WORD, [stops.type, _WORD, _WORD, _WORD, room.type])
        return builder.call(builder.inttoptr(wrapper, kind.as_pointer()), [stops, arguments[2], problem, vehicle, room])

    return types.int64(addresses, route, types.int64, answer), generate


def _call_python(addresses: Any, route: np.ndarray, length: int, answer: np.ndarray) -> int:
    rule, problem, vehicle = addresses
    answer[:2] = rule(route[:length], problem, vehicle)
    return int(not (abs(answer[0]) <= MAX_MAGNITUDE and answer[1] >= 0))


# For kernels: call_rule(addresses, route, length, answer) asks one rule, and returns 1 if the rule failed.
call_rule: Callable[..., int] = _call_python if AS_PYTHON else _call_wrapper
