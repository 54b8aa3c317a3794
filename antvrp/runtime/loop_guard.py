"""A step in numba's compiler that lets an endless ``while`` loop end with an error.

Compiled code sees neither the time limit nor Ctrl-C. So each turn of such a loop is counted, and every 64th looks at
the clock. A ``for`` loop ends by itself, and stays as it is.
"""

import ctypes
import sys
from typing import Any

from llvmlite import binding
from numba import types
from numba.core import analysis, compiler, compiler_machinery, ir, untyped_passes

from antvrp.model.endless import SECONDS, EndlessLoop
from antvrp.runtime.jit import inline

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


class GuardingCompiler(compiler.CompilerBase):
    def define_pipelines(self) -> list[Any]:
        passes = compiler.DefaultPassBuilder.define_nopython_pipeline(self.state)
        passes.add_pass_after(_CountTurns, untyped_passes.InlineInlinables)
        passes.finalize()
        return [passes]
