"""Parameters and instances for the chapters, drawn with a seed. The values are cheap, and include the extremes."""

import csv
import os
import random

DRAWS = int(os.environ.get("ANTVRP_DRAWS", "1"))  # for each chapter
NAMES = ["Main gate", "Café $5 & $6", "Lab_*1*", "<b>Gym</b>", "Müller, Hall", "007", "=SUM(A1)", "Dorm [A]"]

VALUES = {
    "00_start": {},
    "01_ant_colonies": {
        "cities": [3, 8, 12],
        "alpha": [0, 1, 5],
        "beta": [0, 2, 5],
        "rho": [0.1, 0.7, 1],
        "ants": [1, 5],
        "iterations": [1, 3, 10],
    },
    "02_problem": {"time_limit": [0.01, 0.3, 1], "seconds": [0, 0.1]},
    "03_savings_list": {},
    "04_construction": {"beta": [0, 2.5, 20], "k": [1, 3, 25], "ants": [1, 3, 10]},
    "05_local_search": {"ants": [1, 3, 10], "local_search": ["none", "swap", "2-opt", "2-opt+swap"]},
    "06_pheromone": {
        "alpha": [0, 1, 5],
        "beta": [0, 2.5, 10],
        "rho": [0.05, 0.9, 1],
        "sigma": [1, 2, 9],
        "k": [1, 3, 50],
        "ants": [1, 4, 8],
        "iterations": [1, 4, 15],
    },
    "07_convergence": {"alpha": [0, 1, 20], "rho": [0.1, 0.5, 0.99], "iterations": [1, 4, 20], "repeats": [1, 2]},
    "08_comparing_methods": {
        "method": ["sbas", "mmas", "acs"],
        "rival": ["savings-ants", "clarke-wright"],
        "repeats": [2, 3],
        "iterations": [1, 3],
    },
    "09_replication": {"repeats": [1, 2], "iterations": [None, 1, 5]},
    "10_family_of_colonies": {
        "repeats": [2],
        "iterations": [2, 8],
        "ants": [None, 1, 5],
        "alpha": [None, 0, 2],
        "rho": [None, 0, 0.8, 1],
        "pheromone_rule": ["all", "elitist", "rank", "max-min", "colony-system"],
    },
    "11_your_own_experiment": {"trials": [1, 3]},
    "12_ruin_and_recreate": {"steps": [1, 40, 100], "ruin_size": [2, 5, 30], "hot": [0.5, 5], "cold": [0.01, 0.5]},
    "13_grafts": {"ants": [2, 3, 8], "iterations": [1, 2], "tries": [1, 10]},
    "14_districts": {"rounds": [1, 2], "district_size": [1, 2, 12], "iterations": [1, 3]},
    "15_race": {"iterations": [2, 8], "factor": [2, 8, 100]},
    "16_your_own_data": {"iterations": [1, 3], "day": [None, 240, 900], "speed": [30, 60]},
    "17_your_own_variant": {"returned": [0, 0.5, 1], "iterations": [1, 3]},
    "18_design_a_colony": {
        "cities": [3, 10],
        "jobs": [2, 8],
        "repeats": [1, 2],
        "method": ["mmas", "acs", "rank", "elitist", "ant-system"],
        "alpha": [0, 1, 5],
        "beta": [0, 2],
        "rho": [0, 0.9, 1],
        "ants": [1, 5],
        "iterations": [1, 5],
    },
    "19_learn_the_heuristic": {
        "customers": [3, 10],
        "steps": [1, 30],
        "step_size": [0, 0.1, 1],
        "ants": [2, 10],
        "iterations": [1, 3],
        "tests": [2, 3],
    },
    "20_controls": {"repeats": [1, 2], "ants": [None, 1, 4], "iterations": [None, 1, 3]},
}


def _stops(rng):
    """Some stops share an address, and half of the maps are coarse grids. So different plans can have one cost."""
    step = rng.choice([1, 25])
    places = [(rng.randrange(0, 101, step), rng.randrange(0, 101, step)) for _ in range(rng.randint(7, 14))]
    places += rng.sample(places, 2)
    return [(x, y, rng.randint(1, 20) if at else 0) for at, (x, y) in enumerate(places)]


def table_with_names(rng, folder, capacities=(40, 80)):
    with (path := folder / "my $stops$ *1*.csv").open("w", newline="", encoding="utf-8") as file:
        rows = [[(NAMES[at:] or [f"house {at}"])[0], *stop] for at, stop in enumerate(_stops(rng))]
        csv.writer(file).writerows([["name", "x", "y", "demand"], *rows])
    return {"instance": path.name, "options": {"capacity": rng.choice(capacities)}}


def single_route(rng, folder):
    return table_with_names(rng, folder, [1000])


def vrp_file(rng, folder, keys="CAPACITY : 50"):
    stops = list(enumerate(_stops(rng), 1))
    lines = ["NAME : mine", "TYPE : CVRP", f"DIMENSION : {len(stops)}", "EDGE_WEIGHT_TYPE : EUC_2D", keys]
    lines += ["NODE_COORD_SECTION", *(f"{number} {x} {y}" for number, (x, y, _) in stops)]
    lines += ["DEMAND_SECTION", *(f"{number} {demand}" for number, (_, _, demand) in stops)]
    (folder / "mine.vrp").write_text("\n".join([*lines, "DEPOT_SECTION", "1", "-1", "EOF"]))
    return {"instance": "mine.vrp"}


def duration_limit(rng, folder):
    return vrp_file(rng, folder, "CAPACITY : 100\nDISTANCE : 300\nSERVICE_TIME : 15")


KINDS = [table_with_names, vrp_file, duration_limit, single_route]


def drawn(chapter, declared, number, folder):
    """The kinds of instance take turns, from chapter to chapter and from draw to draw."""
    rng = random.Random(f"{chapter} {number}")
    parameters = {name: rng.choice(values) for name, values in VALUES[chapter].items()}
    if "seed" in declared:
        parameters["seed"] = rng.randrange(1000)
    if "instance" in declared:
        parameters |= KINDS[(int(chapter[:2]) + number) % len(KINDS)](rng, folder)
    return parameters
