import os
import re
import shutil
import subprocess
import sys
from collections import namedtuple
from pathlib import Path
from types import SimpleNamespace

import numba
import pytest
from numba.extending import overload

import antvrp
from antvrp.runtime import clock
from antvrp.runtime.jit import kernel

PACKAGE = Path(antvrp.__file__).parent


def python(code, folder, **environment):
    run = subprocess.run(
        [sys.executable, "-c", code], cwd=folder, env=os.environ | environment, capture_output=True, text=True
    )
    assert run.returncode == 0, run.stderr
    return run.stdout.strip()


def test_an_edit_to_a_helper_in_another_file_takes_effect_on_the_next_run(tmp_path):
    shutil.copytree(PACKAGE, tmp_path / "antvrp", ignore=shutil.ignore_patterns("__pycache__"))
    code = (
        "import antvrp; s = antvrp.construction.construct(antvrp.load('random-25'));"
        "kernel = antvrp.kernels.construct.savings_ant.build_tours;"
        "print(s == antvrp.savings.clarke_wright(s.instance), len(kernel.stats.cache_hits))"
    )
    assert python(code, tmp_path) == "False 0"
    assert python(code, tmp_path) == "False 1"
    helper = tmp_path / "antvrp" / "kernels" / "construct" / "attractiveness.py"
    greedy = "    return_slot = 0\n    for s in range(size):\n        if options[s] < options[return_slot]:\n"
    greedy += "            return_slot = s\n    return return_slot\n"
    helper.write_text(helper.read_text().replace("    total = 0.0\n", greedy + "    total = 0.0\n", 1))
    assert python(code, tmp_path) == "True 0"


def test_an_edit_takes_effect_after_a_reload_and_a_partial_reload_spoils_no_later_run(tmp_path):
    head = "from antvrp.runtime.jit import inline, kernel\n"
    (tmp_path / "helper.py").write_text(head + "STEP = 1\n@inline\ndef step(): return STEP\n")
    (tmp_path / "mine.py").write_text(head + "from helper import step\n@kernel\ndef count(): return 10 + step()\n")
    code = """
import importlib, pathlib, helper, mine
def edit(name, old, new, *reloaded):
    path = pathlib.Path(name)
    path.write_text(path.read_text().replace(old, new))
    for module in reloaded:
        importlib.reload(module)
    print(mine.count(), end=" ")
edit("mine.py", "", "")
edit("mine.py", "10", "20", mine)
edit("helper.py", "= 1", "= 2", helper, mine)
edit("helper.py", "= 2", "= 3", mine)
"""
    settings = {"PYTHONDONTWRITEBYTECODE": "1", "PYTHONPATH": str(PACKAGE.parent)}
    assert python(code, tmp_path, **settings) == "11 21 22 22"
    assert python("import mine; print(mine.count())", tmp_path, **settings) == "23"


def test_every_helper_that_is_compiled_into_a_kernel_is_in_its_key():
    """numba's own reading of a function says which helpers it calls, also through a module."""
    code = """
import gc, antvrp, numba
from antvrp.runtime.fingerprint import Fingerprint
import antvrp.aco, antvrp.methods.focused.districts, antvrp.methods.exact, antvrp.methods.insertion
kernels = [each.py_func for each in gc.get_objects() if isinstance(each, numba.core.dispatcher.Dispatcher)]
waiting, checked = [each for each in kernels if each.__module__.startswith("antvrp")], 0
for function in waiting:
    key, code = Fingerprint(function).functions, numba.core.compiler.run_frontend(function)
    for call in (call for block in code.blocks.values() for call in block.find_exprs("call")):
        try:
            called = code.infer_constant(call.func)
        except numba.core.errors.ConstantInferenceError:
            continue
        called = getattr(called, "py_func", called)
        if type(called) is type(function) and called.__module__.startswith("antvrp"):
            checked += 1
            assert called in key, (function, called)
            waiting += [called] * (called not in waiting)
print(checked)
"""
    assert int(python(code, PACKAGE.parent)) > 300


def test_a_damaged_or_unwritable_cache_costs_only_time(tmp_path):
    head = "from antvrp.runtime.jit import kernel\n@kernel\ndef count(): return 7\n"
    (tmp_path / "mine.py").write_text(head)
    code = "import mine; print(mine.count(), len(mine.count.stats.cache_hits))"
    settings = {"PYTHONPATH": str(PACKAGE.parent), "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    assert python(code, tmp_path, **settings) == "7 0"
    [file] = (tmp_path / "cache").rglob("*.nbc")
    file.write_bytes(b"")
    assert [python(code, tmp_path, **settings) for _ in range(2)] == ["7 0", "7 1"]
    file.unlink()
    file.mkdir()
    assert python(code, tmp_path, **settings) == "7 0"


def test_another_order_of_a_named_tuples_fields_is_compiled_anew(tmp_path):
    (tmp_path / "mine.py").write_text("from antvrp.runtime.jit import kernel\n@kernel\ndef first(pair): return pair.a")
    code = "import collections, mine; Pair = collections.namedtuple('Pair', '{}'); print(mine.first(Pair(a=1, b=2)))"
    assert [python(code.format(order), tmp_path, PYTHONPATH=str(PACKAGE.parent)) for order in ("a b", "b a")] == [
        "1"
    ] * 2


def test_a_cache_that_names_a_class_which_is_gone_is_compiled_anew(tmp_path):
    shutil.copytree(PACKAGE, tmp_path / "antvrp", ignore=shutil.ignore_patterns("__pycache__"))
    code = "import antvrp; print(antvrp.savings.clarke_wright(antvrp.load('toy-8')).cost)"
    before = python(code, tmp_path)
    for path in (tmp_path / "antvrp").rglob("*.py"):
        path.write_text(re.sub(r"\bEnds\b", "RenamedEnds", path.read_text()))
    assert python(code, tmp_path) == before


def test_kernels_compile_without_a_writable_cache(tmp_path):
    code = (
        "from numba.core import caching; caching.CacheImpl._locator_classes = []\n"
        "import antvrp; print(antvrp.savings.clarke_wright(antvrp.load('toy-8')).feasible)"
    )
    assert python(code, PACKAGE.parent) == "True"


def test_kernels_give_the_same_routes_without_the_shortcuts_that_use_numbas_own_names(tmp_path):
    code = "import antvrp; print(antvrp.local_search.two_opt(antvrp.construction.construct(antvrp.load())).routes)"
    moved = "from numba.core import codegen, registry; del codegen.JITCodeLibrary\n"
    check = "\nimport sys; assert 'antvrp.runtime.kernel_compiler' not in sys.modules"
    assert python(moved + code + check, PACKAGE.parent, NUMBA_CACHE_DIR=str(tmp_path)) == python(code, PACKAGE.parent)


def test_the_code_behind_a_switch_that_is_off_is_not_compiled():
    @kernel
    def count(data):
        return data.no_such_field if data.has_more else 1

    assert count(namedtuple("Data", "has_more size")((), 0)) == 1


def test_importing_the_package_loads_nothing_heavy():
    heavy = {"matplotlib", "seaborn", "scipy", "papermill", "dask", "pandas", "numba"}
    assert (
        python(f"import sys, antvrp; antvrp.load(); print(sorted({heavy} & set(sys.modules)))", PACKAGE.parent) == "[]"
    )


def test_the_clock_of_a_run_stands_still_while_numba_compiles(monkeypatch):
    seconds = [0.0]
    monkeypatch.setattr(clock, "time", SimpleNamespace(perf_counter=lambda: seconds[0]))

    def slow():
        pass

    @overload(slow)
    def compile_slowly():
        seconds[0] += 100
        return lambda: None

    def after_each_iteration(iteration):
        seconds[0] += 1
        numba.njit(lambda: slow())()

    result = antvrp.solve(antvrp.load("toy-8"), time_limit=2.5, callback=after_each_iteration)
    assert (result.iterations, result.seconds) == (3, pytest.approx(3))
    assert seconds[0] > 100


@pytest.mark.parametrize("method", ["sbas", "focused"])
def test_a_run_too_short_to_search_still_leaves_the_large_kernels_ready(method):
    code = f"""
import antvrp
from antvrp.kernels.construct.savings_ant import build_tours
from antvrp.methods.focused.step.annealing import anneal
instance = antvrp.load("toy-8").replace(time_windows=[[0, 999]] * 9)
for limit in (1e-9, 0.05):
    antvrp.solve(instance, {method!r}, time_limit=limit)
    print(len(build_tours.signatures) + len(anneal.signatures))
"""
    assert python(code, PACKAGE.parent).split() == ["1", "1"]


def test_a_stop_of_the_clock_that_ctrl_c_has_left_behind_does_not_reach_the_next_run():
    clock.hold(1)
    assert antvrp.solve(antvrp.load("toy-8"), time_limit=0.01, iterations=10**5).stopped == "time limit"


def test_kernels_run_as_plain_python_with_the_same_results():
    code = """
import antvrp, antvrp.methods.table
instance = antvrp.load("small-12").replace(max_duration=400, max_vehicles=6)
for method in sorted(antvrp.methods.table.METHODS.keys() - {"exact", "clarke-wright", "focused"}):
    print(antvrp.solve(instance, method, iterations=2, local_search="swap+2-opt+relocate+or-opt+2-opt*").routes)
print(round(antvrp.solve(antvrp.load("toy-timed-8"), "focused", iterations=1, ants=2).cost, 6))
ruled = instance.with_rules(antvrp.route_rules.max_stops, antvrp.route_rules.latency, max_stops=3)
print(antvrp.solve(ruled, "sbas", iterations=1, ants=2).routes)
few = antvrp.generate(5).with_rules(antvrp.route_rules.max_stops, antvrp.route_rules.latency, max_stops=3)
print(antvrp.solve(few, iterations=1, ants=1).feasible)
print(antvrp.solve(antvrp.Instance(coordinates=instance.coordinates), "mmas", iterations=2, ants=2).routes)
from tests.aco.samples import compiled, knapsack, pack
print(antvrp.aco.solve(compiled(pack), **knapsack(), iterations=2).components)
import numpy as np
from antvrp.methods.focused import plans, subproblem
from antvrp.methods.focused.sharing import grafts, population
from antvrp.methods.focused.sharing import population
pair = antvrp.Instance(demands=[0, 1, 1], capacity=2, distances=[[0, 1, 1], [1, 0, 9], [1, 9, 0]])
both = subproblem.Subproblem(pair, plans.Plan.of(antvrp.Solution(pair, [[1, 2]])), 2)
own, leader = (population.IndexedPlan.of(both, np.array(tour)) for tour in ([0, 1, -1], [0, -1, 1, -1]))
tried = np.zeros(64, np.int64)
for _ in range(3):
    print(grafts.best_graft(own, population.RankedPlans([leader], True), np.array([0]), tried))
"""
    as_python = python(code, PACKAGE.parent, NUMBA_DISABLE_JIT="1", PYTHONWARNINGS="error::RuntimeWarning")
    assert as_python == python(code, PACKAGE.parent)
