"""An instance as a VRPLIB file, which reads back as the same problem."""

import warnings
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from antvrp.datasets import registry
from antvrp.io import files
from antvrp.model import InputError, Instance
from antvrp.model.display import printable
from antvrp.model.fleet import Fleet


def write_instance(instance: Instance, path: Path) -> None:
    files.check_target(path, [".vrp"])
    if instance.vehicles is not None and instance.max_vehicles is not None:
        raise InputError(f"cannot write {path}: VRPLIB has no place for max_vehicles beside a list of vehicles")
    if any(kind.name for kind in instance.vehicles or ()):
        warnings.warn(f"{path} numbers the vehicles; VRPLIB has no place for their names", stacklevel=3)
    if instance.durations is not None or instance.speed is not None:
        raise InputError(f"cannot write {path}: VRPLIB has no place for durations that differ from the distances")
    if instance.labels not in (tuple(str(first + node) for node in range(instance.n + 1)) for first in (0, 1)):
        warnings.warn(
            f"{path} numbers the stops from 1, the depot first; VRPLIB has no place for their ids", stacklevel=3
        )
    files.write_text(path, "\n".join(_lines(instance)) + "\n")


def _lines(instance: Instance) -> list[str]:
    name = printable(instance.name)
    if registry.find(name) and instance.best_known is None:  # else it would be read as that benchmark
        name += "-changed"
    kind = _edge_weight_type(instance)
    keys = {
        "NAME": name,
        "TYPE": _problem_type(instance),
        "DIMENSION": instance.n + 1,
        "CAPACITY": None if instance.vehicles else _row([instance.capacity]),
        "DISTANCE": instance.max_duration and _row([instance.max_duration]),
        "VEHICLES": Fleet(instance).size if instance.vehicles else instance.max_vehicles,
        "EDGE_WEIGHT_TYPE": kind,
        "EDGE_WEIGHT_FORMAT": "FULL_MATRIX" if kind == "EXPLICIT" else None,
    }
    lines = [f"{key} : {value}" for key, value in keys.items() if value is not None]
    if kind == "EXPLICIT":
        lines += ["EDGE_WEIGHT_SECTION", *map(_row, instance.distance_matrix.tolist())]
    sections = {
        "NODE_COORD_SECTION": instance.coordinates,
        "DEMAND_SECTION": instance.demands[:, None],
        "SERVICE_TIME_SECTION": instance.service_times[:, None] if instance.service_times.any() else None,
        "TIME_WINDOW_SECTION": instance.time_windows,
        **(_vehicle_sections(Fleet(instance)) if instance.vehicles else {}),
    }
    for section, values in sections.items():
        if values is not None:
            lines += [section, *(f"{node} {_row(row)}" for node, row in enumerate(values.tolist(), 1))]
    return [*lines, "DEPOT_SECTION", "1", "-1", "EOF"]


def _problem_type(instance: Instance) -> str:
    kind = "O" if instance.open_routes else "HF" if instance.vehicles else "C"
    return f"{kind}VRP{'' if instance.time_windows is None else 'TW'}"


def _vehicle_sections(fleet: Fleet) -> dict[str, np.ndarray]:
    """As PyVRP reads them, with a row for each vehicle."""
    columns = {"CAPACITY": fleet.capacity, "VEHICLES_FIXED_COST": fleet.fixed_cost}
    columns["VEHICLES_UNIT_DISTANCE_COST"] = fleet.distance_cost
    if any(kind.max_duration for kind in fleet.kinds):
        columns["VEHICLES_MAX_DURATION"] = fleet.limit
    return {f"{name}_SECTION": np.repeat(values, fleet.count)[:, None] for name, values in columns.items()}


def _edge_weight_type(instance: Instance) -> str:
    """A reader rounds EUC_2D distances if, and only if, all coordinates are whole numbers."""
    if instance.distances is not None or instance.coordinates is None or instance.metric != "euclidean":
        return "EXPLICIT"
    if instance.rounding == "dimacs":
        return "EXPLICIT"
    whole = np.array_equal(instance.coordinates, np.floor(instance.coordinates))
    if instance.rounding == "nearest":
        return "EUC_2D" if whole else "EXPLICIT"
    return "EXACT_2D" if whole else "EUC_2D"


def _row(numbers: Iterable[float]) -> str:
    """With every digit."""
    return " ".join(repr(number).removesuffix(".0") for number in numbers)
