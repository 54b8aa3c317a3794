"""numba's compiler, with two shortcuts that halve the time of a first run. Kernels are right without either."""

from typing import Any

from numba.core import codegen, compiler, compiler_machinery, ir, ir_utils, untyped_passes


@compiler_machinery.register_pass(mutates_CFG=False, analysis_only=False)
class _ReadSwitches(compiler_machinery.FunctionPass):
    """Turn each ``argument.has_...`` into True or False. numba then drops the code behind a switch that is off."""

    _name = "read_switches"

    def __init__(self) -> None:
        super().__init__()

    def run_pass(self, state: Any) -> bool:
        code, kinds = state.func_ir, dict(zip(state.func_ir.arg_names, state.args, strict=True))
        for line in (line for block in code.blocks.values() for line in block.find_insts(ir.Assign)):
            if getattr(line.value, "op", "") == "getattr" and line.value.attr.startswith("has_"):
                holder = kinds[line.value.value.name]
                line.value = ir.Const(len(holder[holder.fields.index(line.value.attr)]) > 0, line.loc)
        code._definitions = ir_utils.build_definitions(code.blocks)
        return True


class _HelperLibrary(codegen.JITCodeLibrary):
    """A helper is optimised as a part of each kernel, so it needs no machine code of its own."""

    def _optimize_final_module(self) -> None:
        self._finalized = True
        self._get_module_for_linking()  # this keeps a copy for the kernels
        for function in self.get_defined_functions():
            function.linkage = "private"  # nothing calls it here, so LLVM deletes it
        super()._optimize_final_module()


class KernelCompiler(compiler.CompilerBase):
    def define_pipelines(self) -> list[Any]:
        if self.state.flags.forceinline:
            self.state.library = _HelperLibrary(self.state.targetctx.codegen(), self.state.func_id.func_qualname)
        passes = compiler.DefaultPassBuilder.define_nopython_pipeline(self.state)
        passes.add_pass_after(_ReadSwitches, untyped_passes.RewriteSemanticConstants)
        passes.finalize()
        return [passes]
