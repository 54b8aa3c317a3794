"""A sweep's ``index.html``: its table, and the key figures of its runs side by side. The page needs no network."""

import base64
import json
import re
import statistics
import time
import warnings
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import jinja2

from antvrp.model import InputError
from antvrp.model.display import amount
from antvrp.runtime import saving
from antvrp.sweep.cells import read_notebook
from antvrp.sweep.folder import Folder
from antvrp.sweep.plan import Cell
from antvrp.sweep.template import Template

_MOST_RUNS = 1000  # the pictures are inside the page, and a browser must still open it
_EVERY = 20.0  # seconds, while the sweep runs
_MARK = b'<meta name="generator" content="antvrp">'


class Page:
    def __init__(self, folder: Folder, template: Template, cells: list[Cell], seeds: Sequence[int | None]) -> None:
        self.path = folder.path / "index.html"
        self._folder, self._template = folder, template
        self._planned = [(cell, seed) for cell in cells for seed in seeds]
        self._pictures: dict[str, list[str]] = {}
        self._written = 0.0

    def write(self, unless_recent: bool = False) -> None:
        """A page that cannot be written does not stop the sweep, and someone else's index.html is left alone."""
        if unless_recent and time.monotonic() < self._written + _EVERY:
            return
        with suppress(OSError):
            if _MARK not in self.path.read_bytes():
                self.path = self.path.with_name("index-of-sweep.html")
        try:
            saving.write_text(self.path, self._html().encode(errors="replace").decode())
        except InputError as fault:
            warnings.warn(f"{fault}; start the sweep again for its page", stacklevel=3)
        self._written = time.monotonic()

    def _html(self) -> str:
        runs = [self._run(cell, seed) for cell, seed in self._planned[:_MOST_RUNS]]
        names = list(dict.fromkeys(["instance", *(name for run in runs for name in run["cell"].point), "seed"]))
        varied = [name for name in names if len({_exact(run["given"].get(name)) for run in runs}) > 1]
        fixed = self._template.parameters | runs[0]["cell"].point | runs[0]["given"]
        hidden = {*varied, "seeds", "run", "notebook", "routes", "components"}
        reported = (name for run in runs for row in run["rows"] for name, value in row.items() if value is not None)
        groups: dict[str, list[dict[str, Any]]] = {}  # the seeds of one combination stand together
        for run in runs:
            groups.setdefault(f"{run['cell'].instance} {run['cell'].key}" if "seed" in varied else "", []).append(run)
        last_values = {_exact(run["given"].get(varied[-1])) for run in runs} if varied else ()
        environment = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
        environment.filters |= {"exact": _exact, "rounded": _rounded, "mean_cost": _mean_cost}
        return environment.from_string(Path(__file__).with_suffix(".html").read_text("utf-8")).render(
            title=self._template.path.stem,
            folder=self._folder,
            done=sum(run in self._folder.done for run in self._folder.about["runs"]),
            runs=runs,
            varied=varied,
            fixed={name: value for name, value in fixed.items() if name not in hidden and value not in (None, {}, "")},
            results=[name for name in dict.fromkeys(reported) if name not in hidden and name not in names],
            groups=list(groups.values()) if any(run["pictures"] for run in runs) else [],
            across=len(last_values) if 2 <= len(last_values) <= 5 else 4 if len(runs) > 1 else 2,
        )

    def _run(self, cell: Cell, seed: int | None) -> dict[str, Any]:
        run = cell.run_id(seed)
        rows = [report["row"] for report in self._folder.done.get(run, ())]
        failed, error = self._folder.failed.get(run, (None, None))
        notebook = rows[0]["notebook"] if rows else failed and f"failed/{failed.name}"
        given = {"instance": cell.instance, **cell.point, "seed": seed}
        if rows and notebook not in self._pictures and "key-figure" in self._template.text:
            self._pictures[rows[0]["notebook"]] = _key_figures(self._folder.path / rows[0]["notebook"])
        about = {"id": run, "cell": cell, "given": given, "rows": rows, "notebook": notebook, "error": error}
        return about | {"pictures": self._pictures.get(notebook or "", [])}


def _key_figures(notebook: Path) -> list[str]:
    """Each as an address that holds the picture itself."""
    found = []
    with suppress(InputError):  # the user may have deleted the notebook
        for cell in read_notebook(notebook)[1]:
            for kind in ("image/png", "image/jpeg", "image/svg+xml") if "key-figure" in cell.tags else ():
                for data in cell.shown(kind):
                    text = base64.b64encode(data.encode()).decode() if "svg" in kind else re.sub(r"\s", "", data)
                    found.append(f"data:{kind};base64,{text}")
    return found


def _exact(value: Any) -> str:
    """A parameter, with all its digits."""
    return (
        "–"
        if value is None
        else value
        if isinstance(value, str)
        else json.dumps(value, ensure_ascii=False, default=str)
    )


def _rounded(value: Any) -> str:
    return (
        _exact(value) if not isinstance(value, float) else f"{value:.2f}" if 1 <= abs(value) < 1e15 else amount(value)
    )


def _mean_cost(runs: list[dict[str, Any]]) -> float | None:
    """None unless each run has one cost, of a feasible plan."""
    rows = [run["rows"][0] for run in runs if len(run["rows"]) == 1 and run["rows"][0].get("feasible") is not False]
    costs = [row["cost"] for row in rows if isinstance(row.get("cost"), int | float)]
    return statistics.fmean(costs) if len(costs) == len(runs) else None
