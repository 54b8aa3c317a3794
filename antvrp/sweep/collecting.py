"""One table from executed notebooks, whether papermill, a sweep or a reader ran them."""

import json
import os
import re
import warnings
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from antvrp.io.options import is_load_option
from antvrp.model import InputError, checks
from antvrp.sweep.cells import CodeCell, assigned, read_notebook
from antvrp.sweep.folder import Folder, history_table
from antvrp.sweep.reporting import REPORT_TYPE, checksum

if TYPE_CHECKING:
    import pandas as pd


def collect(notebooks: str | os.PathLike[str] | Iterable[str | os.PathLike[str]]) -> "pd.DataFrame":
    """A row for each :func:`report` in executed notebooks: a folder of them, a sweep's folder, or a list.

    The columns are ``notebook``, the parameters as that run had them, and what was reported. Each key of ``options``
    is a column too. A reported value that differs from the parameter of its name is in ``reported_NAME``. A notebook
    that failed or reports nothing is left out, and named in a warning. No code of the notebooks runs.
    """
    import pandas as pd

    settings, results = [], []
    for path in _paths(notebooks):
        try:
            cells = read_notebook(path)[1]
            reports = _reports(cells)
            parameters, doubts = _parameters(cells, reports)
        except InputError as fault:
            reports, doubts = [], [f"is left out: {fault}"]
        for doubt in doubts:
            warnings.warn(f"{path} {doubt}", stacklevel=2)
        for row in (report["row"] for report in reports):
            seed = {"seed": row.pop("seed")} if "seed" in row else {}  # one notebook may run several
            settings.append(parameters | seed | {"notebook": str(path)})
            results.append(row)
    pairs = list(zip(settings, results, strict=True))
    renamed = {name: f"reported_{name}" for given, row in pairs for name in row if _differ(name, given, row)}
    rows = [given | {renamed.get(name, name): value for name, value in row.items()} for given, row in pairs]
    # The analyses take the columns before the cost as the settings.
    columns = ["notebook", *(name for given in settings for name in given), "cost", *(n for row in rows for n in row)]
    table = pd.DataFrame(rows, columns=list(dict.fromkeys(columns)))
    return table.astype({name: float for name in ("cost", "gap") if name in table and table[name].isna().all()})


def collected_histories(runs: "pd.DataFrame") -> "pd.DataFrame":
    """For rows that :func:`collect` gave: the histories in their notebooks, each after its run's settings."""
    names = [name for name in runs.columns[: list(runs.columns).index("cost")] if name != "notebook"]
    found = []
    for number, row in enumerate(runs.to_dict("records")):
        with suppress(InputError):
            for report in _reports(read_notebook(Path(row["notebook"]))[1]):
                if all(report["row"].get(name) in (None, row.get(name)) for name in ("seed", "method", "cost")):
                    found.append((str(number), report | {"row": row}))
    return history_table(found, names)


def _paths(notebooks: Any) -> list[Path]:
    paths = []
    for source in notebooks if isinstance(notebooks, Iterable) and not isinstance(notebooks, str) else [notebooks]:
        if not isinstance(source, str | os.PathLike):
            raise InputError(f"collect takes a folder or a list of notebooks, not {checks.brief(source)}")
        if ((path := Path(source)) / "sweep.json").is_file():
            paths += Folder(path).load().notebooks()
        elif path.is_dir():
            inside = [each for each in path.iterdir() if each.suffix.lower() == ".ipynb" and each.name[0] != "."]
            paths += sorted(inside, key=lambda each: re.sub(r"(?<![\d.])\d+", lambda n: n[0].zfill(20), each.name))
        elif source is notebooks and not path.exists():
            raise InputError(f"there is no folder or notebook {path}")
        else:
            paths.append(path)
    if not paths:
        raise InputError(f"there are no notebooks in {notebooks}")
    return list({os.path.realpath(path): path for path in paths}.values())


def _reports(cells: list[CodeCell]) -> list[dict[str, Any]]:
    for cell in cells:
        for output in cell.outputs:
            if output.get("output_type") == "error" and "raises-exception" not in cell.tags:
                raise InputError(" ".join(f"it failed with {output.get('ename')}: {output.get('evalue')}".split()))
    if any(cell.is_waiting for cell in cells):
        raise InputError("it has not run to its end")
    try:
        reports = [json.loads(text) for cell in cells for text in cell.shown(REPORT_TYPE)]
        reports = [report | {"row": dict(report["row"])} for report in reports]
    except (ValueError, KeyError, TypeError):
        raise InputError("its report is damaged") from None
    if not reports:
        raise InputError("it has no output of antvrp.sweep.report")
    return reports


def _parameters(cells: list[CodeCell], reports: list[dict[str, Any]]) -> tuple[dict[str, Any], list[str]]:
    """The defaults with papermill's values over them, and what is doubtful about them."""
    parameters, doubts = dict[str, Any](), []
    own_words = set(re.findall(r"\w+", " ".join(c.source for c in cells if "injected-parameters" not in c.tags)))
    for cell in cells:
        if {"parameters", "injected-parameters"} & set(cell.tags):
            parameters |= assigned(cell.source)
            if any(report.get("ran") and checksum(cell.source) not in report["ran"] for report in reports):
                doubts = ["has parameters that were edited after its run, so its row may be wrong; run it again"]
    for name in [name for name in parameters if name not in own_words]:
        doubts.append(f"was given {name} = {checks.brief(parameters.pop(name))}, but has no such parameter")
    for name in ("settings", "load_options", "options"):
        if isinstance(inner := parameters.get(name), dict):
            parameters |= {k: v for k, v in inner.items() if name != "options" or is_load_option(k, v)}
    return parameters, doubts


def _differ(name: str, parameters: dict[str, Any], row: dict[str, Any]) -> bool:
    return name in parameters and parameters[name] != row[name]
