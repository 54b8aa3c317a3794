"""The sweep itself: find what is missing, run it locally or on Dask, and file the answers."""

import os
import time
import warnings
from collections.abc import Generator, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import closing
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from threading import Event
from typing import TYPE_CHECKING, Any, NamedTuple

import antvrp
from antvrp.model import InputError, checks
from antvrp.sweep.folder import Folder, read
from antvrp.sweep.template import Template, package_digest, read_template

if TYPE_CHECKING:
    import pandas as pd

    from antvrp.sweep.plan import Cell
    from antvrp.sweep.worker import Answer, Job

_TABLE_EVERY = 2.0  # seconds
Answers = Generator[tuple[int, "Answer"], None, None]


@dataclass(frozen=True)
class Outcome:
    """How many runs were made now and how many were there already, and each failed notebook with its error."""

    folder: Path
    ran: int
    reused: int
    failures: dict[Path, str]
    _table: str = "runs.csv"
    _page: str = "index.html"

    @property
    def runs(self) -> "pd.DataFrame":
        return read(self.folder)

    def __str__(self) -> str:
        summary = f"{self.ran} runs made, {self.reused} already there, {len(self.failures)} notebooks failed"
        failures = [f"failed: {path}: {error}" for path, error in self.failures.items()]
        return "\n".join([*failures, f"{summary}; see {self.folder / self._page} and {self.folder / self._table}"])


class _Batch(NamedTuple):
    cell: "Cell"
    seeds: list[int | None]


def run(
    spec: str | os.PathLike[str] | Mapping[str, Any],
    out: str | os.PathLike[str],
    *,
    grid: Mapping[str, Any] | None = None,
    seeds: int | Iterable[int] | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Outcome:
    """Run what the folder ``out`` still lacks of ``spec``, and write its ``runs.csv`` and ``index.html``.

    Args:
        spec: a chapter's name, a notebook's path, a YAML file, or a mapping of the same form as that file.
        grid: a list of values for each parameter, as in ``{"rho": [0.5, 0.9], "instance": "random-25"}``.
        seeds: how many seeds, counted from 0, or a list of them.
        jobs: how many notebooks run at once; at most, and by default, as many as the cores allow.
        scheduler: the address of a Dask scheduler, whose workers then run the notebooks.

    Raises:
        InputError: before anything runs, for a bad spec or notebook, or a folder that is in use.
    """
    from antvrp.runtime.run import cores, has_display, progress_bar
    from antvrp.sweep import on_dask, plan, worker
    from antvrp.sweep.page import Page
    from antvrp.sweep.spec import read_spec

    if jobs is not None and scheduler is not None:
        raise InputError("--jobs is for local processes; with --scheduler the workers set the pace")
    checked, package = read_spec(spec, grid, seeds), package_digest()
    template = read_template(checked.notebook)
    cells, all_seeds = plan.cells_of(checked, template), plan.seeds_of(checked, template)
    room = max(cores() // max(checks.whole("threads", cell.point.get("threads") or 1, 1) for cell in cells), 1)
    jobs = min(room, room if jobs is None else checks.whole("jobs", jobs, 1))
    together = checked.seeds_per_notebook if "seeds" in template.parameters else 1
    runs = [cell.run_id(seed) for cell in cells for seed in all_seeds]
    about = {"spec": checked.written, "version": antvrp.__version__, "code": package, "machine": worker.machine()}
    about |= {"grid_keys": list({key: None for point in checked.points for key in point}), "runs": runs}

    folder = Folder(Path(out))
    page = Page(folder, template, cells, all_seeds)
    with folder.locked():
        if dropped := folder.begin(about):
            note = "were made with other settings, instances or code, and are not reused"
            warnings.warn(
                f"{dropped} earlier runs {note}; their table is in {folder.path / 'superseded'}", stacklevel=2
            )
        batches = []
        for cell in cells:
            missing = [seed for seed in all_seeds if cell.run_id(seed) not in folder.done]
            batches += [_Batch(cell, missing[at : at + together]) for at in range(0, len(missing), together)]
        reused, contents = sum(run in folder.done for run in runs), cache(Path.read_bytes)
        todo = [
            _job(batch, template, package, checked.working_folder, contents if scheduler else None) for batch in batches
        ]
        answers = on_dask.answers(todo, scheduler) if scheduler and todo else _locally(todo, jobs)
        bar = progress_bar(total=len(runs), initial=reused, unit="run", disable=not has_display())
        page.write()
        written = time.monotonic()
        try:
            with closing(answers), bar:
                for index, answer in answers:
                    _file(folder, batches[index], answer)
                    bar.update(len(batches[index].seeds))
                    if time.monotonic() > written + _TABLE_EVERY:
                        folder.write_table()
                        page.write(unless_recent=True)
                        written = time.monotonic()
        finally:
            folder.write_table()
            page.write()
    ran = sum(run in folder.done for run in runs) - reused
    return Outcome(folder.path, ran, reused, dict(folder.failed.values()), folder.table_path.name, page.path.name)


def _job(batch: _Batch, template: Template, package: str, folder: Path, contents: Any) -> "Job":
    from antvrp.sweep.worker import Job

    seeds = {"seeds": batch.seeds} if "seeds" in template.parameters else {"seed": batch.seeds[0]}
    arguments = batch.cell.arguments | ({} if None in batch.seeds else seeds)
    modules = [module for module in batch.cell.modules if not module.installed]
    if contents is None:
        watched = {module.folder / name: text for module in modules for name, text in module.files.items()}
        folders = tuple(module.folder for module in modules)
        return Job(template.text, arguments, package, folder, {}, {}, folders, watched)
    files = template.modules | {name: text for module in modules for name, text in module.files.items()}
    inputs = {name: contents(path) for name, path in batch.cell.inputs.items()}
    return Job(template.text, arguments, package, None, files, inputs)


def _file(folder: Folder, batch: _Batch, answer: "Answer") -> None:
    """Put an answer in the folder, as its runs or as their failure."""
    cell, seeds = batch
    name, error = cell.run_id(seeds[0]), answer.error
    runs: dict[str, list[dict[str, Any]]] = {cell.run_id(seed): [] for seed in seeds}
    for report in answer.reports:
        seed = seeds[0] if len(seeds) == 1 else report["row"].get("seed")
        if seed not in seeds:
            error = f"a row was reported for seed {seed}, but the notebook was given the seeds {seeds}"
            break
        given = {"instance": cell.instance, "seed": seed}
        report["row"] |= cell.point | {name: value for name, value in given.items() if value is not None}
        runs[cell.run_id(seed)].append(report)
    if not error and (silent := [seed for seed in seeds if not runs[cell.run_id(seed)]]):
        which = "" if None in seeds else f" for seed {checks.listing(silent)}"
        error = f"the notebook did not call antvrp.sweep.report{which}"
    if error:
        folder.add_failure(name, answer.notebook, runs, error)
    else:
        folder.add(name, answer.notebook, runs, answer.machine)


def _locally(todo: list["Job"], jobs: int) -> Answers:
    from antvrp.sweep.worker import execute

    pool, cancelled = ThreadPoolExecutor(jobs), Event()  # each thread only waits for its process
    try:
        futures = {pool.submit(execute, job, cancelled.is_set): index for index, job in enumerate(todo)}
        for future in as_completed(futures):
            yield futures.pop(future), future.result()
    finally:
        cancelled.set()
        pool.shutdown(cancel_futures=True)
