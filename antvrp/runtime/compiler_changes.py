"""Three changes to numba's compiler for the user's code.

- An endless ``while`` loop ends with an error. Compiled code sees neither the time limit nor Ctrl-C, so each turn of
  such a loop is counted, and every 64th looks at the clock. A ``for`` loop ends by itself, and stays as it is.
- ``1 // 0`` raises an error, also where ``1 / 0`` is inf.
- ``while len(rest := ...)``, the natural loop of an ant, compiles.
"""

import ctypes
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from llvmlite import binding
from numba import types
from numba.core import analysis, callconv, compiler, compiler_lock, compiler_machinery, ir, untyped_passes
from numba.core.interpreter import Interpreter

from antvrp.model.endless import SECONDS, EndlessLoop
from antvrp.runtime.jit import inline

_SHORTEN = "_remove_unused_temporaries"
_C_TIME = ctypes.cdll.msvcrt._time64 if sys.platform == "win32" else ctypes.CDLL(None).time
binding.add_symbol("antvrp_clock", ctypes.cast(_C_TIME, ctypes.c_void_p).value)
_clock: Any = types.ExternalFunction("antvrp_clock", types.int64(types.intp))


@inline
def _after_a_turn(count: tuple[int, int, int]) -> tuple[int, int, int]:
    """It counts the seconds that it sees, so the time for which a computer sleeps does not count."""
    turns, seconds, last_seen = count
    if turns & 63 == 63 and _clock(0) != last_seen:
        if seconds >= SECONDS:
            raise EndlessLoop
        return turns + 1, seconds + 1, _clock(0)
    return turns + 1, seconds, last_seen


@compiler_machinery.register_pass(mutates_CFG=False, analysis_only=False)
class _CountTurns(compiler_machinery.FunctionPass):
    _name = "count_turns"

    def __init__(self) -> None:
        super().__init__()

    def run_pass(self, state: Any) -> bool:
        blocks = state.func_ir.blocks
        starts = [blocks[label] for label in analysis.compute_cfg_from_blocks(blocks).loops()]
        starts = [block for block in starts if not any(block.find_exprs("iternext"))]
        if not starts or state.flags.auto_parallel.enabled:  # a count would keep a prange on one thread
            return False
        first = blocks[min(blocks)]
        count, step = (first.scope.redefine(name, first.loc) for name in ("turns of loops", "$after a turn"))
        for block in starts:
            block.prepend(ir.Assign(ir.Expr.call(step, [count], (), block.loc), count, block.loc))
        first.prepend(ir.Assign(ir.Const((0, 0, 0), first.loc), count, first.loc))
        first.prepend(ir.Assign(ir.Global("_after_a_turn", _after_a_turn, first.loc), step, first.loc))
        return True


class _WholeNumbersRaise(callconv.NumpyErrorModel):
    def fp_zero_division(self, builder: Any, exc_args: Any = None, loc: Any = None) -> bool:
        if is_whole := "integer" in str(exc_args):
            self.call_conv.return_user_exc(builder, ZeroDivisionError, exc_args, loc)
        return is_whole


class GuardingCompiler(compiler.CompilerBase):
    def define_pipelines(self) -> list[Any]:
        if self.state.flags.error_model == "numpy":
            self.state.targetctx.error_model = _WholeNumbersRaise(self.state.targetctx.call_conv)
        passes = compiler.DefaultPassBuilder.define_nopython_pipeline(self.state)
        passes.add_pass_after(_CountTurns, untyped_passes.InlineInlinables)
        passes.finalize()
        return [passes]


@contextmanager
def walrus_mended() -> Iterator[None]:
    """numba 0.68 shortens ``$value = ...; rest = $value`` to ``rest = ...``, although ``:=`` goes on to use ``$value``.

    The function then fails with "Type of variable cannot be determined". This can go when numba has mended that.
    """
    shorten = getattr(Interpreter, _SHORTEN, None)
    if shorten is None:
        yield
        return

    def shorten_and_mend(interpreter: Any) -> None:
        targets = {id(each): each.target for each in interpreter.current_block.body if isinstance(each, ir.Assign)}
        shorten(interpreter)
        body = interpreter.current_block.body
        used = {variable.name for statement in body for variable in statement.list_vars()}
        for at, statement in reversed(list(enumerate(body))):
            lost = targets.get(id(statement))
            if lost is not None and lost is not statement.target and lost.name in used:
                body.insert(at + 1, ir.Assign(statement.target, lost, statement.loc))
                interpreter.definitions[lost.name].append(statement.target)

    with compiler_lock.global_compiler_lock:
        setattr(Interpreter, _SHORTEN, shorten_and_mend)
        try:
            yield
        finally:
            setattr(Interpreter, _SHORTEN, shorten)
