"""A plan to hand over, as .sol, .json, .csv, .xlsx, .geojson or .html."""

import json
import re
from pathlib import Path
from typing import Any

from antvrp.io import files
from antvrp.io.benchmarks import sol
from antvrp.io.cells.grid import inert
from antvrp.model import InputError, Instance, Result, Solution
from antvrp.model.schedule import time_text

SUFFIXES = (".sol", ".json", ".csv", ".xlsx", ".geojson", ".html")
_TEXTS = ["stop", "vehicle_name"]  # the columns that hold the user's own words


def write_plan(result: Result | Solution, path: Path) -> None:
    solution = result.solution if isinstance(result, Result) else result
    check_target(path, solution.instance)
    match path.suffix.lower():
        case ".sol":
            files.write_text(path, sol.text_of(solution))
        case ".json":
            files.write_text(path, json.dumps(result.to_dict(), ensure_ascii=False) + "\n")
        case ".geojson":
            files.write_text(path, json.dumps(_geojson(solution), ensure_ascii=False) + "\n")
        case ".csv":
            plan = solution.to_frame()
            for column in plan.columns.intersection(_TEXTS):
                plan[column] = plan[column].map(inert)
            files.write_text(path, plan.to_csv(index=False, float_format="%.12g"), "utf-8-sig")  # the mark is for Excel
        case ".html":
            from antvrp.export.page import page_of

            files.write_text(path, page_of(solution))
        case ".xlsx":
            with files.replacing(path) as scratch:
                _workbook(solution).save(scratch)


def check_target(path: Path, instance: Instance) -> None:
    files.check_target(path, SUFFIXES)
    if path.suffix.lower() == ".geojson" and (instance.metric != "great-circle" or instance.coordinates is None):
        raise InputError(f"cannot write {path}: GeoJSON needs an instance with latitude and longitude")


def _workbook(solution: Solution) -> Any:
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Font

    plan, book = solution.to_frame(), Workbook()
    sheet = book.active
    sheet.title, sheet.freeze_panes = "plan", "A2"
    sheet.append(list(plan.columns))
    for row in plan.itertuples(index=False):
        sheet.append([re.sub(ILLEGAL_CHARACTERS_RE, " ", value) if isinstance(value, str) else value for value in row])
    for head, *cells in sheet.iter_cols():
        head.font = Font(bold=True)
        for cell in cells:
            if isinstance(cell.value, str):
                cell.data_type, cell.number_format = "s", "@"  # text, even where it starts with =
            elif head.value not in ("vehicle", "order", "load"):
                cell.number_format = "0.00"
    sheet.column_dimensions["C"].width = min(max(map(len, solution.instance.labels)) + 4, 60)
    return book


def _geojson(solution: Solution) -> dict[str, Any]:
    instance, features = solution.instance, []
    assert instance.coordinates is not None
    places = [[x - 360 if x > 180 else x, y] for x, y in instance.coordinates.tolist()]

    def add(kind: str, coordinates: list[Any], **properties: Any) -> None:
        geometry = {"type": kind, "coordinates": coordinates}
        features.append({"type": "Feature", "geometry": geometry, "properties": properties})

    add("Point", places[0], stop=instance.labels[0], depot=True)
    drivers, names = solution.vehicles or range(1, len(solution.routes) + 1), solution.vehicle_names
    for r, schedule in enumerate(solution.schedules):
        vehicle = {"vehicle": drivers[r]} | ({"vehicle_name": names[r]} if instance.vehicles else {})
        totals = {"load": solution.loads[r], "distance": solution.distances[r], "time": solution.durations[r]}
        add("LineString", [places[c] for c in schedule.stops], **vehicle, **totals)
        for order, c in enumerate(solution.routes[r], 1):
            start = {} if instance.time_windows is None else {"start": time_text(instance, schedule.start[order])}
            add(
                "Point", places[c], stop=instance.labels[c], **vehicle, order=order, demand=instance.demands[c], **start
            )
    return {"type": "FeatureCollection", "features": features}
