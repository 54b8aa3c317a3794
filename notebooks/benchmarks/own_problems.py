"""How fast and how good ``antvrp.aco`` is, on one thread. Run it on an idle machine, with ``make aco``.

It writes figures/data/aco-*.csv. What is compared runs in turns, so that a change in the machine's speed hits all
alike. The argument is a folder into which acopy and scikit-opt were installed; their requirements conflict with ours.
"""

import sys
from collections.abc import Callable
from functools import partial

import numpy as np
import own_ants
import pandas as pd
from parts import DATA, uniform_instance
from speed import timed

import antvrp
from antvrp import aco

ANTS = ("route_as_built_in", "route_with_loops", "route_with_numpy")


def ant_speed() -> pd.DataFrame:
    """100 iterations of 30 ants on 50 customers, and the same number of ants in 100 gradients."""
    rows = []
    for seed in range(-1, 32):  # the first round compiles
        instance = uniform_instance(max(seed, 0))
        data = own_ants.routing_data(instance)
        rows.append((seed, "built-in", "solve", timed(partial(antvrp.solve, threads=1), instance, "ant-system")[1]))
        for name in ANTS:
            solve = partial(aco.solve, getattr(own_ants, name), method="ant-system", threads=1)
            rows.append((seed, name, "solve", timed(solve, data, 51 * 51)[1]))
            rows.append((seed, name, "gradient", timed(gradients, getattr(own_ants, name), data)[1]))
    return pd.DataFrame(rows, columns=["instance", "ant", "call", "seconds"]).query("instance >= 0")


def gradients(function: Callable[..., float], data: tuple) -> None:
    for step in range(100):
        aco.gradient(function, data, np.zeros((51, 51)), seed=step)


def quality() -> pd.DataFrame:
    """The seeds from 100 on chose the defaults."""
    rows = []
    for seed in range(20):
        problem = own_ants.knapsack(seed)
        found = aco.solve(**problem, time_limit=3, threads=1).cost
        rows.append(("knapsack", seed, found, own_ants.best_packing(*problem["data"])))
        problem = own_ants.jobs(seed)
        rows.append(("tardiness", seed, aco.solve(**problem, threads=1).cost, own_ants.best_schedule(*problem["data"])))
    return pd.DataFrame(rows, columns=["problem", "instance", "cost", "optimum"])


def peers() -> pd.DataFrame:
    """The Ant System: 25 iterations of 20 ants, alpha 1, beta 2, rho 0.9, no candidate lists, no local search."""
    import acopy
    import networkx
    from sko.ACA import ACA_TSP

    vars(np)["int"] = int  # scikit-opt 0.6.6 uses this name, which numpy has dropped
    settings = {"method": "ant-system", "ants": 20, "beta": 2, "iterations": 25, "threads": 1}

    def by_acopy(distance: np.ndarray) -> float:
        graph = networkx.from_numpy_array(distance)
        return acopy.Solver(rho=0.1).solve(graph, acopy.Colony(alpha=1, beta=2), gen_size=20, limit=25).cost

    def by_scikit_opt(distance: np.ndarray) -> float:
        def length(tour: np.ndarray) -> float:
            return distance[tour, np.roll(tour, -1)].sum()

        return ACA_TSP(length, len(distance), 20, 25, distance, alpha=1, beta=2, rho=0.1).run()[1]

    def built_in(distance: np.ndarray) -> float:
        return antvrp.solve(antvrp.Instance(distances=distance), k=len(distance), local_search="none", **settings).cost

    def own(distance: np.ndarray) -> float:
        data = distance, 1 / (distance + np.eye(len(distance)))
        return aco.solve(own_ants.round_trip, data, distance.size, **settings).cost

    solvers = {"acopy": by_acopy, "scikit-opt": by_scikit_opt, "ant-system": built_in, "aco.solve": own}
    rows = []
    for cities, seed in [(10, 0), *((cities, seed) for cities in (50, 100) for seed in range(3))]:
        points = np.random.default_rng(seed).random((cities, 2))
        distance = np.linalg.norm(points[:, None] - points, axis=2)
        rows += [(cities, seed, name, *timed(solve, distance)) for name, solve in solvers.items()]
    return pd.DataFrame(rows, columns=["cities", "instance", "solver", "cost", "seconds"]).query("cities > 10")


def kept(name: str, table: pd.DataFrame) -> pd.DataFrame:
    table.round(5).to_csv(DATA / f"aco-{name}.csv", index=False)
    return table


if __name__ == "__main__":
    sys.path.append(sys.argv[1])
    seconds = kept("speed", ant_speed()).pivot_table("seconds", "instance", ["call", "ant"])
    print(seconds["solve"].median(), seconds["solve"].div(seconds["solve", "built-in"], axis=0).median(), sep="\n")
    print("a gradient, as a multiple of an iteration:", (seconds["gradient"] / seconds["solve"]).median(), sep="\n")
    table = kept("peers", peers())
    print(table.pivot_table("cost", "cities", "solver"), "tours a second:", sep="\n")
    print(500 / table.pivot_table("seconds", "cities", "solver"))
    table = kept("quality", quality())
    gaps = (100 * (table["cost"] - table["optimum"]).abs() / table["optimum"]).round(6)
    print(gaps.groupby(table["problem"]).agg(["mean", "max", lambda gap: (gap == 0).sum()]))
