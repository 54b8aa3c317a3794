"""The same promises for a rule, an ant and a local search. Each is defined and edited as in a notebook."""

import dataclasses
import os
import pickle
import subprocess
import sys
from types import ModuleType, SimpleNamespace

import numba
import numpy as np
import pandas as pd
import pytest
from jupyter_client.manager import start_new_kernel
from numba.core import event
from numba.extending import overload, register_jitable

import antvrp
from antvrp import InputError, aco

# `amount()` is the user's helper. Each run returns the number that the compiled code got from it.
KINDS = {
    "rule": """
def mine(route, problem, vehicle):
    return float(amount(len(route))) * len(route), 0.0
def run():
    instance = antvrp.load("toy-8").with_rules(mine)
    antvrp.solve(instance, "sbas", iterations=1, threads=1)
    return antvrp.kernels.rules.compiled_answers.compiled_verdicts(instance, np.array([1]), 0)[0, 0]
""",
    "ant": """
@numba.njit
def mine(ant, data):
    return amount(aco.choose(ant, np.arange(4)))
def run():
    return aco.solve(mine, None, 4, iterations=1, threads=1).cost
""",
    "local_search": """
@numba.njit
def mine(tour, problem, seed):
    raise ValueError(amount(len(tour)))
def run():
    try:
        antvrp.solve(antvrp.load("toy-8"), local_search=mine, iterations=1, threads=1)
    except ValueError as fault:
        if isinstance(fault, antvrp.InputError):
            raise
        return fault.args[0]
""",
}
IMPORTS = "import antvrp, numba, numpy as np\nfrom antvrp import aco\n"


def helper(kind, value):
    """A rule also runs in Python, so its helpers have no decorator."""
    return "@numba.njit\n" * (kind != "rule") + f"def amount(size): return {value}"


def notebook(*cells):
    names = {"__name__": "__main__"}
    exec("\n".join([IMPORTS, *cells]), names)
    return names


@pytest.mark.parametrize("kind", KINDS)
def test_an_edit_to_a_helper_a_global_or_a_module_in_a_closure_takes_effect(kind):
    names = notebook(KINDS[kind], "LIMIT = 1", helper(kind, "LIMIT"))
    assert names["run"]() == 1
    names["LIMIT"] = 2
    assert names["run"]() == 2
    settings = ModuleType("settings")
    settings.limit = 3
    names["amount"] = lambda size: settings.limit
    assert names["run"]() == 3
    settings.limit = 4
    assert names["run"]() == 4


@pytest.mark.parametrize("kind", KINDS)
def test_a_walrus_compiles_and_an_index_out_of_range_names_the_function(kind):
    walrus = "def amount(size):\n    row = np.arange(5)\n    while len(rest := row[row > 2]):\n        row = rest - 1\n"
    names = notebook(KINDS[kind], walrus + "    return row[0]")
    assert names["run"]() == 2
    exec(helper(kind, "np.ones(1)[size]"), names)
    with pytest.raises(InputError, match=f"the {kind} mine .*(outside an array|IndexError)"):
        names["run"]()


def test_endless_loops_end_with_the_functions_name_and_the_next_solve_works():
    code = f"""{IMPORTS}
def amount(size):
    i = 0
    while i < size - SHORTEST:
        pass
    return 1
for kind, SHORTEST in ("rule", 0), ("rule", 2), ("ant", 2), ("local_search", 0):  # with 2, only some calls are endless
    exec({KINDS!r}[kind])
    try:
        run()
    except antvrp.InputError as fault:
        print(f"the {{kind}} mine" in str(fault), "a while loop has run for 1 s" in str(fault))
SHORTEST = 99
print(run())
"""
    code = "import os; os.environ['ANTVRP_LOOP_SECONDS'] = '1'\n" + code
    printed = subprocess.check_output([sys.executable, "-c", code], text=True, timeout=300)
    assert printed.split() == ["True"] * 8 + ["1"]


def test_what_the_user_told_numba_still_holds():
    def stub(x):
        raise NotImplementedError

    overload(stub)(lambda x: lambda x: x + 10)
    plain = register_jitable(lambda x: x + 100)
    cut = numba.njit("int64(float64)")(lambda x: x)
    first, second = map(numba.njit("int64(int64)"), [lambda x: x + 1000, lambda x: x + 10_000])
    unchecked = numba.njit(boundscheck=False)(lambda row: row[:1][1])

    @numba.njit
    def ant(ant, row):
        total = plain(stub(cut(1.9)))
        for each in (first, second):
            total = each(total)
        return total + unchecked(row)

    assert aco.solve(ant, np.array([0, 100_000]), 1, iterations=1).cost == 111_111


def test_an_ant_may_call_python():
    def in_python(x):
        return float(len(pickle.dumps(x)) > 0)

    @numba.njit
    def ant(ant, data):
        with numba.objmode(cost="float64"):
            cost = in_python(3)
        return cost

    assert aco.solve(ant, None, 1, iterations=1).cost == 1


@pytest.mark.parametrize(
    "edit",
    [
        "def mine(ant, data): return 7.0",
        "def helper(data): return 7.0",
        "table.loc[0, 'price'] = 7",
        "shop.rent = 7",
        "Shop.total = lambda self: 7",
    ],
)
def test_a_best_cost_is_not_carried_over_an_edit(edit):
    names = notebook(
        "class Shop:\n    def total(self): return self.rent\nshop = Shop()\nshop.rent = 1",
        "def helper(data): return data['price'][0] + shop.total()",
        "def mine(ant, data): return helper(data)",
    )
    names["table"] = pd.DataFrame({"price": [1.0]})
    first = aco.solve(names["mine"], names["table"], 1, iterations=1)
    names["total"] = "a global that the ant does not read, with the name of an attribute that it does"
    assert aco.solve(names["mine"], names["table"], 1, iterations=1, initial=aco.resume(first, iterations=1)).cost == 2
    exec(edit, names)
    with pytest.raises(InputError, match="has changed since"):
        aco.solve(names["mine"], names["table"], 1, initial=first)


def test_a_result_with_the_older_checksum_goes_on_with_a_warning():
    older = dataclasses.replace(aco.solve(lambda ant, data: 1.0, None, 1, iterations=1), checksum=12345)
    with pytest.warns(UserWarning, match="earlier antvrp"):
        assert aco.resume(older, iterations=1).iterations == 2


def test_resume_asks_the_rules_as_they_are_now():
    names = notebook("MOST = 8\ndef mine(route, problem, vehicle): return 0.0, max(len(route) - MOST, 0.0)")
    first = antvrp.solve(antvrp.load("toy-8").with_rules(names["mine"]), "mmas", iterations=3)
    assert max(map(len, first.routes)) > 1
    names["MOST"] = 1
    second = antvrp.resume(first, iterations=3)
    assert (second.feasible, max(map(len, second.routes))) == (True, 1)


def test_in_a_real_kernel_a_mistake_is_short_and_the_first_compile_is_announced(tmp_path):
    (tmp_path / "own.py").write_text("from antvrp.runtime.jit import kernel\n@kernel\ndef one(): return 1")
    environment = {name: value for name, value in os.environ.items() if name != "ANTVRP_PROGRESS"}
    manager, client = start_new_kernel(cwd=tmp_path, env=environment)
    try:
        messages = []
        for code in ("import own; own.one()", "import antvrp\nantvrp.solve(antvrp.load('toy-8'), rho=2)"):
            client.execute_interactive(code, output_hook=messages.append, allow_stdin=True, timeout=300)
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
    [said], [lines] = (
        [each["content"][key] for each in messages if key in each["content"]] for key in ("text", "traceback")
    )
    assert said.startswith("antvrp is compiling")
    assert lines == [
        "---> 2  antvrp.solve(antvrp.load('toy-8'), rho=2)",
        "InputError: rho must be between 0 and 1, not 2",
    ]


def test_data_may_be_a_graph_of_objects_that_refer_to_each_other():
    towns = [SimpleNamespace(toll=1.0) for _ in range(3000)]
    for at, town in enumerate(towns):
        town.roads = [towns[at - 1], towns[at - 2], towns[(at + 1) % len(towns)]]
    first = aco.solve(lambda ant, town: town.toll, towns[0], 1, iterations=1)
    assert aco.resume(first, iterations=1).cost == 1
    towns[1500].toll = 2.0
    with pytest.raises(InputError, match="has changed since"):
        aco.resume(first)


def test_a_new_process_compiles_only_what_has_changed(tmp_path):
    code = f"""{IMPORTS}
import sys
from numba.core import event
LIMIT = int(sys.argv[1])
def amount(size): return LIMIT
for kind in {KINDS!r}.values():
    exec(kind)
    with event.install_recorder("numba:compile") as compiled:
        value = int(run())
    print(value, any(each.data["dispatcher"].__name__ == "mine" for _, each in compiled.buffer))
"""
    new = int.from_bytes(os.urandom(4))  # no earlier run has this in its cache
    for limit, is_compiled in (new, True), (new, False), (new + 1, True), (new, False):
        printed = subprocess.check_output([sys.executable, "-c", code, str(limit)], text=True)
        assert printed.splitlines() == [f"{limit} {is_compiled}"] * 3


def test_an_edit_that_only_numba_sees_takes_effect_in_a_new_process():
    code = f"""{IMPORTS}
import sys
LIMIT = int(sys.argv[1])
def amount(size): ...
numba.extending.overload(amount)(lambda size: lambda size: LIMIT)
@numba.njit
def from_the_data(ant, function): return function()
{KINDS["ant"]}
print(run(), aco.solve(from_the_data, numba.njit(lambda: LIMIT), 1, iterations=1).cost)
"""
    printed = [subprocess.check_output([sys.executable, "-c", code, limit], text=True) for limit in "12"]
    assert printed == ["1.0 1.0\n", "2.0 2.0\n"]


@pytest.mark.parametrize("method", ["sbas", "focused"])
def test_a_whole_number_divided_by_zero_is_an_error_in_every_method(method):
    def mine(route, problem, vehicle):
        return 0.0 * (1 // (len(route) - 2)), 0.0

    with pytest.raises(InputError, match=r"the rule mine fails .*ZeroDivisionError"):
        antvrp.solve(antvrp.load("small-12").with_rules(mine), method, iterations=1)


def test_a_reader_interrupts_a_run_mends_an_endless_ant_and_keeps_a_notebook_without_widgets():
    environment = {name: value for name, value in os.environ.items() if name != "ANTVRP_PROGRESS"}
    manager, client = start_new_kernel(env=environment | {"ANTVRP_LOOP_SECONDS": "1"})
    outputs = []

    def on_output(message):
        if message["msg_type"] in ("stream", "display_data", "execute_result", "error"):
            outputs.append(message["content"])
            if "best" in str(outputs[-1]) and not any("best" in str(each) for each in outputs[:-1]):
                manager.interrupt_kernel()  # at the first progress bar

    def run(code):
        client.execute_interactive(code, output_hook=on_output, allow_stdin=True, timeout=300)
        return str(outputs[-1])

    ant = "@numba.njit\ndef mine(ant, data):\n    i = 0\n    while i < 3:\n        i += STEP\n    return i\n"
    try:
        assert "interrupted" in run(IMPORTS + "antvrp.solve(antvrp.load(), iterations=10**9).stopped")
        assert "the ant mine does not end" in run(ant + "STEP = 0\naco.solve(mine, None, 1).cost")
        assert "4.0" in run("STEP = 2\naco.solve(mine, None, 1).cost")
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
    assert "widget" not in str(outputs)


def test_an_ant_that_changes_its_data_is_not_compiled_again_in_each_run():
    @numba.njit
    def ant(ant, row):
        row[0] = 1.0
        return row[0]

    for _ in range(2):
        with pytest.warns(UserWarning, match="changes an array"), event.install_recorder("numba:compile") as compiled:
            aco.solve(ant, np.zeros(1), 1, iterations=1)
    assert compiled.buffer == []
