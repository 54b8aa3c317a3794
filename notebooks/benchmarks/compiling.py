"""What compiling costs. With the folder of another checkout as its argument, that one runs in turns with this one."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from unittest import mock

import numpy as np
import pandas as pd

import antvrp
from antvrp.runtime import compiler_changes

HERE = Path(__file__).resolve().parent
START = """
import time, antvrp.methods, antvrp.aco, own_ants, parts
instance = parts.uniform_instance(0)
def short(route, problem, vehicle): return 0.0, max(len(route) - 8.0, 0.0)
started = time.perf_counter()
{}
print(time.perf_counter() - started)
"""
CALLS = {
    "sbas": "antvrp.solve(instance, 'sbas', iterations=2)",
    "focused": "antvrp.solve(instance, 'focused', iterations=5, ants=2)",
    "sbas with a rule": "antvrp.solve(instance.with_rules(short), 'sbas', iterations=1)",
    "an ant": "antvrp.aco.solve(own_ants.route_with_numpy, own_ants.routing_data(instance), 51 * 51, iterations=1)",
}


def first_calls(checkouts: list[Path]) -> pd.DataFrame:
    """Each call in a new process: with an empty cache, and then once more. Importing is not counted."""
    rows = []
    for name, call in list(CALLS.items()) * 3:
        for checkout in checkouts:
            with tempfile.TemporaryDirectory() as folder:
                environment = os.environ | {"NUMBA_CACHE_DIR": folder, "PYTHONPATH": str(checkout)}
                for cache in ("empty", "filled"):
                    command = [sys.executable, "-c", START.format(call)]
                    seconds = float(subprocess.check_output(command, env=environment, cwd=HERE))
                    rows.append((name, cache, checkout.name, seconds))
    table = pd.DataFrame(rows, columns=["call", "cache", "checkout", "seconds"])
    return table.pivot_table("seconds", "call", ["cache", "checkout"], "median", sort=False)


def rule_with_a_while_loop():
    def heaviest_half(route, problem, vehicle):
        load, at = 0.0, 0
        while at < len(route) and load < vehicle.capacity / 2:
            load += problem.demand[route[at]]
            at += 1
        return 0.0, max(at - 6.0, 0.0)

    return heaviest_half


def cost_of_counting_turns() -> float:
    """The time of ``focused`` with such a rule, as a multiple of that time if the rule's loop is not watched."""
    watched, unwatched = (antvrp.generate(200).with_rules(rule_with_a_while_loop()) for _ in range(2))
    with mock.patch.object(compiler_changes._CountTurns, "run_pass", lambda self, state: False):
        antvrp.solve(unwatched, iterations=1)
    ratios = []
    for seed in range(41):
        seconds = [antvrp.solve(each, iterations=3, seed=seed, threads=1).seconds for each in (watched, unwatched)]
        ratios.append(seconds[0] / seconds[1])
    return float(np.median(ratios))


if __name__ == "__main__":
    print(first_calls([HERE.parents[1], *(Path(name).resolve() for name in sys.argv[1:])]).round(2))
    print(f"a watched while loop in a rule: {cost_of_counting_turns():.3f} times the time")
