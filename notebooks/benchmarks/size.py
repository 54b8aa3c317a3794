"""Time and memory against size, each run in a process of its own (Unix). It writes figures/data/size.csv."""

import multiprocessing
import resource
import sys
from pathlib import Path

import pandas as pd

import antvrp

SECONDS = 10
METHODS = ("clarke-wright", "focused", "d-ants")


def measure(source: int | str, method: str) -> dict[str, object]:
    instance = antvrp.load(source) if isinstance(source, str) else antvrp.generate(source, layout="mixed")
    result = antvrp.solve(instance, method, time_limit=SECONDS, threads=1, progress=False)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    row = {"instance": instance.name, "customers": instance.n, "method": method, "feasible": result.feasible}
    return row | {"cost": result.cost, "gap": result.gap, "seconds": result.seconds, "peak MB": peak}


if __name__ == "__main__":
    jobs = [(size, method) for size in (1_000, 10_000, "Flanders2", 100_000) for method in METHODS]
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        pool.starmap(measure, [(50, method) for method in METHODS])  # compiling takes memory of its own
        table = pd.DataFrame(pool.starmap(measure, jobs, chunksize=1)).round(2)
    table.to_csv(Path(__file__).parents[2] / "figures" / "data" / "size.csv", index=False)
    print(table.to_string())
