"""How a notebook reports a row: as data in the cell's output, for ``collect``, and through a file, for a sweep.

A sweep does not read the outputs, because a notebook can clear or capture them.
"""

import json
import os
import re
import textwrap
import zlib
from pathlib import Path
from typing import Any

import numpy as np

from antvrp.io.benchmarks import sol
from antvrp.model import InputError, Result, Solution, checks
from antvrp.model.own_problem import OwnResult
from antvrp.model.result import BaseResult

REPORTS = "ANTVRP_REPORTS"  # the environment variable that names the file; it has a line of JSON for each row
REPORT_TYPE = "application/vnd.antvrp.report"  # of the output; it is JSON as one string, since a notebook sorts keys


def report(result: BaseResult | Solution | None = None, *, history: bool = False, **columns: Any) -> None:
    """Show one row of results, and keep it for :func:`collect` and for a sweep's ``runs.csv``.

    Args:
        result: fills in the usual columns, and its routes or components are kept.
        history: also keep the result's history, for :func:`read_history`.
        columns: more columns, each a number, a text or true/false. ``seed=`` is needed where the notebook runs
            several seeds and there is no Result to tell which one this is.
    """
    from IPython.core.getipython import get_ipython
    from IPython.display import display

    if result is not None and not isinstance(result, BaseResult | Solution):
        raise InputError(f"report takes a Result or a Solution, and other values by name, not {type(result).__name__}")
    row: dict[str, Any] = {}
    content: dict[str, Any] = {"row": row}
    if isinstance(solution := result.solution if isinstance(result, Result) else result, Solution):
        row |= {"cost": solution.cost, "gap": solution.gap, "feasible": solution.feasible}
        row |= {"customers": solution.instance.n, "vehicles": len(solution.routes)}
        content["routes"] = sol.text_of(solution)
    if isinstance(result, OwnResult):
        row |= {"cost": result.cost, "gap": result.gap, "feasible": result.feasible, "maximise": result.maximise}
    if isinstance(result, BaseResult):
        row |= {
            name: getattr(result, name) for name in ("method", "seed", "seconds", "iterations", "solutions", "stopped")
        }
        if history:
            content["history"] = result.history.to_dict("list")
    for name, value in columns.items():
        row[name] = value.item() if isinstance(value, np.generic) else value
        if not isinstance(row[name], str | int | float | None):
            raise InputError(f"the column {name} must be a number, a text or true/false, not {type(value).__name__}")
    shown = [f"{k} {v:.6g}" if isinstance(v, float) else f"{k} {v}" for k, v in row.items() if v is not None]
    if isinstance(result, OwnResult):  # too long to be shown
        row["components"] = " ".join(map(str, result.components))
    if path := os.environ.get(REPORTS):
        with Path(path).open("ab", buffering=0) as file:  # one write, so that lines from several threads stay whole
            file.write(json.dumps(content).encode() + b"\n")
    content.pop("routes", None)
    if cells := getattr(
        get_ipython(), "history_manager", None
    ):  # so `collect` can tell if a parameter was edited later
        content["ran"] = " ".join(dict.fromkeys(map(checksum, cells.input_hist_raw)))
    text = textwrap.fill(checks.listing((each.replace(" ", "\0") for each in shown), 30), 88, break_long_words=False)
    display({"text/plain": text.replace("\0", " "), REPORT_TYPE: json.dumps(content)}, raw=True)


def checksum(source: str) -> str:
    """Of a cell's code, without its comments and spaces."""
    code = re.sub(r"#.*|\s", "", source)
    return f"{zlib.crc32(code.encode(errors='replace')):08x}"
