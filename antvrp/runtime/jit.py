"""How kernels are compiled.

Kernels release the GIL, so a plain thread pool runs them side by side. They allocate nothing: their Python wrappers
hand them every array, which lets numba drop its reference counting from the inner loops.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

import numba
import numpy as np
from numba.core import event
from numba.extending import intrinsic, register_jitable

from antvrp.runtime import clock
from antvrp.runtime.disk_cache import keep_on_disk, kernel_key

Function = TypeVar("Function", bound=Callable[..., Any])
# A switch is a field ``has_...`` of an argument, and is () or (True,). numba knows a tuple's length when it compiles,
# so a feature that is off costs no time.
Switch = tuple[bool, ...]

_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
# No kernel meets a NaN, so min and max can be single instructions. Allow no more: "nsz" halves the speed of swap.
_OPTIONS["fastmath"] = {"nnan"}
_HELPER: dict[str, Any] = {"forceinline": True, "no_cpython_wrapper": True}
CHECKING: Any = _OPTIONS | _HELPER | {"fastmath": False}
AS_PYTHON = bool(getattr(numba.config, "DISABLE_JIT", False))  # NUMBA_DISABLE_JIT=1, to step through a kernel
with suppress(ImportError, AttributeError):  # numba has moved a name
    from antvrp.runtime.kernel_compiler import KernelCompiler

    _OPTIONS["pipeline_class"] = KernelCompiler


class _StopTheClock(event.Listener):
    def on_start(self, event: Any) -> None:
        clock.hold(1)

    def on_end(self, event: Any) -> None:
        clock.hold(-1)


event.register("numba:compiler_lock", _StopTheClock())  # numba holds it to compile, and to load from the disk


@intrinsic
def _count_zeros(context: Any, bits: Any) -> Any:
    return bits(bits), lambda context, builder, _, given: builder.cttz(given[0], context.get_constant(numba.b1, 0))


# The number of zeros below an integer's lowest set bit. Compiled, it is one instruction.
trailing_zeros: Any = (lambda bits: int(bits & -bits).bit_length() - 1) if AS_PYTHON else _count_zeros


def records(shape: int | tuple[int, ...], fields: np.dtype) -> np.ndarray:
    """Zeroed records whose fields a kernel reads as attributes, also when it runs as plain Python."""
    array = np.zeros(shape, fields)
    return array.view(np.recarray) if AS_PYTHON else array


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and keep the machine code on disk for the next run."""
    if AS_PYTHON:
        return np.errstate(over="ignore")(function)  # the random numbers overflow on purpose
    return _cached(function, _OPTIONS)


def inline(function: Function) -> Function:
    """Compile a helper that only kernels call. It is pasted into them, so a call costs nothing."""
    register_jitable(**_OPTIONS | _HELPER)(function)  # with njit, each constant argument would compile it again
    return function


def checking(function: Function) -> Function:
    """Like :func:`inline`, for a helper that gets the user's own numbers and so may meet a NaN.

    It is kept on disk, so that each new function of the user's compiles sooner.
    """
    return function if AS_PYTHON else _cached(function, CHECKING)


def _cached(function: Function, options: dict[str, Any]) -> Function:
    compiled: Any = numba.njit(**options)(function)
    keep_on_disk(compiled, function, lambda: kernel_key(function, [options, _OPTIONS, _HELPER]))
    return compiled
