"""A sweep's folder. A run counts as done once its batch's record exists, and the record is written last.

Everything else (``runs.csv`` too) can be made again from the records, and every file appears in one atomic step.
"""

import csv
import io
import json
import os
import shutil
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

from antvrp.io.cells.grid import inert
from antvrp.model import InputError
from antvrp.runtime import saving

if TYPE_CHECKING:
    import pandas as pd

FORMAT = 1
_LEADING = ("instance", "method", "seed")
_ALWAYS = ("cost", "gap", "seconds")


def read(folder: str | os.PathLike[str]) -> "pd.DataFrame":
    """The rows of a sweep's ``runs.csv``, with texts and numbers exactly as they were reported."""
    import pandas as pd

    columns, rows = Folder(Path(folder)).load().table()
    return pd.DataFrame(rows, columns=columns).astype(dict.fromkeys(_ALWAYS, float))


def read_history(folder: str | os.PathLike[str], *, settings: bool = False) -> "pd.DataFrame":
    """The histories that were reported, one row for each iteration. The column ``run`` joins them to the runs.

    With ``settings``, each row starts with its run's instance, method, seed and grid keys.
    """
    loaded = Folder(Path(folder)).load()
    return history_table(loaded.reports(), [*_LEADING, *loaded.about["grid_keys"]] if settings else [])


def history_table(reports: list[tuple[str, dict[str, Any]]], names: list[str]) -> "pd.DataFrame":
    """The histories of those reports that have one, each with these columns of its row in front."""
    import pandas as pd

    kept = []
    for run, report in reports:
        if "history" in report:
            length = len(report["history"]["iteration"])
            leading = {name: [report["row"].get(name)] * length for name in names}
            direction = {"maximise": True} if report["row"].get("maximise") else {}
            kept.append(pd.DataFrame(leading | report["history"]).assign(run=run, **direction))
    return pd.concat(kept, ignore_index=True) if kept else pd.DataFrame(columns=["run"])


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.about: dict[str, Any] = {"runs": [], "grid_keys": []}
        self.done: dict[str, list[dict[str, Any]]] = {}  # run id -> its reports
        self.failed: dict[str, tuple[Path, str]] = {}  # run id -> its notebook and its error, since the last start
        self.table_path = path / "runs.csv"
        self._refused: set[Path] = set()

    def load(self) -> "Folder":
        if not (self.path / "sweep.json").is_file():
            raise InputError(f"{self.path} holds no sweep: there is no sweep.json")
        self.about = _json(self.path / "sweep.json", "runs")
        if self.about.get("format") != FORMAT:
            raise InputError(f"{self.path} has format {self.about.get('format')}; it needs a newer antvrp")
        for record in sorted(self.path.glob("records/*.json")):
            self.done |= _json(record, "runs")["runs"]
        return self

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Hold the folder. The operating system lets go of the lock however the process ends."""
        from filelock import FileLock, Timeout

        if not (self.path / "sweep.json").exists() and (self.path / "runs.csv").exists():
            raise InputError(f"{self.path} has a runs.csv that no sweep wrote; choose another folder")
        try:
            self.path.mkdir(parents=True, exist_ok=True)
            held = FileLock(self.path / ".lock", timeout=0).acquire()
        except Timeout:
            raise InputError(f"another sweep is running in {self.path}") from None
        except OSError as fault:
            raise InputError(f"cannot use {self.path} as a sweep's folder: {fault.strerror}") from None
        with held:
            for part in ("records", "notebooks", "routes", "failed", "."):
                (self.path / part).mkdir(exist_ok=True)
                for leftover in (self.path / part).glob("." + "[0-9a-f]" * 12 + ".part"):
                    leftover.unlink()
            if (self.path / "sweep.json").exists():
                self.load()
            yield

    def begin(self, about: dict[str, Any]) -> int:
        """Record the new plan. Returns how many finished runs it leaves out; the old table is then kept aside."""
        dropped = (self.done.keys() & set(self.about["runs"])) - set(about["runs"])
        if dropped:
            aside = self.path / "superseded" / f"{datetime.now(UTC):%Y%m%d-%H%M%S-%f}"
            aside.mkdir(parents=True)
            saving.write_text(aside / "runs.csv", self._csv())
            with saving.replacing(aside / "sweep.json") as scratch:
                shutil.copyfile(self.path / "sweep.json", scratch)
        self.about = {"format": FORMAT, **about}
        saving.write_text(self.path / "sweep.json", json.dumps(self.about, indent=1) + "\n")
        self.write_table()
        return len(dropped)

    def add(self, name: str, notebook: str, runs: dict[str, list[dict[str, Any]]], machine: dict[str, Any]) -> None:
        saving.write_text(self.path / "notebooks" / f"{name}.ipynb", notebook)
        for run, reports in runs.items():
            for count, report in enumerate(reports):
                report["row"] |= {"run": run, "notebook": f"notebooks/{name}.ipynb"}
                if "routes" in report:
                    report["row"]["routes"] = f"routes/{run}{f'-{count + 1}' if count else ''}.sol"
                    saving.write_text(self.path / report["row"]["routes"], report.pop("routes"))
        saving.write_text(self.path / "records" / f"{name}.json", json.dumps({"machine": machine, "runs": runs}))
        self.done |= runs
        (self.path / "failed" / f"{name}.ipynb").unlink(missing_ok=True)

    def add_failure(self, name: str, notebook: str, runs: Iterable[str], error: str) -> None:
        saving.write_text(path := self.path / "failed" / f"{name}.ipynb", notebook)
        self.failed |= dict.fromkeys(runs, (path, error))

    def reports(self) -> list[tuple[str, dict[str, Any]]]:
        """Those of the current plan, in its order."""
        return [(run, report) for run in self.about["runs"] for report in self.done.get(run, ())]

    def notebooks(self) -> list[Path]:
        """Those of the current plan, in its order, with those that failed."""
        paths = [
            self.path / (self.done[run][0]["row"]["notebook"] if run in self.done else f"failed/{run}.ipynb")
            for run in self.about["runs"]
        ]
        return [path for path in dict.fromkeys(paths) if path.parent.name != "failed" or path.exists()]

    def table(self) -> tuple[list[str], list[dict[str, Any]]]:
        rows = [report["row"] for _, report in self.reports()]
        names = (*_LEADING, *self.about["grid_keys"], *_ALWAYS, *(name for row in rows for name in row))
        return list(dict.fromkeys(names)), rows

    def write_table(self) -> None:
        """As ``runs.csv``. While that cannot be replaced, as when Excel has it open, under a second name."""
        usual, spare = self.path / "runs.csv", self.path / "runs-new.csv"
        for target in (usual, spare):
            try:
                saving.write_text(target, self._csv())
            except InputError as fault:
                if target not in self._refused:
                    self._refused.add(target)
                    instead = f"the table goes to {spare.name}" if target == usual else "start it again for the table"
                    warnings.warn(f"{fault}; the sweep goes on, and {instead}", stacklevel=3)
                continue
            self.table_path = target
            if target == usual:
                with suppress(OSError):
                    spare.unlink()
            return

    def _csv(self) -> str:
        columns, rows = self.table()
        lines: list[list[Any]] = [columns, *([row.get(name) for name in columns] for row in rows)]
        csv.writer(text := io.StringIO(), lineterminator="\n").writerows(map(inert, line) for line in lines)
        return text.getvalue()


def _json(path: Path, needed: str) -> dict[str, Any]:
    try:
        content: dict[str, Any] = json.loads(path.read_bytes())
        content[needed]
    except (OSError, ValueError, KeyError, TypeError):
        raise InputError(f"{path} is damaged; delete it and run the sweep again") from None
    return content
