"""The runs that the chapters read: the shipped ones, or those of the reader."""

import re
from pathlib import Path

import pandas as pd

from antvrp import sweep
from antvrp.course import require
from antvrp.course.showing import say
from antvrp.datasets import registry
from antvrp.datasets.shipped import shipped


def measured(name: str, sweeps: str | None = None) -> pd.DataFrame:
    """The runs of the spec ``name``: from the reader's ``sweeps/name`` if that exists, else the shipped ones.

    ``sweeps`` may also be the folder of that one sweep. It must have the spec's name, unless it stands for ``paper``.
    The reader's runs have ``attrs["own"]`` set.
    """
    spec = name.removesuffix("-history")
    if folder := own_folder(spec, sweeps):
        say(f"*Reading your own runs of `{spec}`.*")
        runs = sweep.read(folder) if name == spec else sweep.read_history(folder, settings=True)
        runs.attrs["own"] = True
        return runs
    if sweeps:
        say(f"*Your folder has no runs of `{spec}`, so these are the shipped ones.*")
    copied = Path("figures", "data", f"{name}.csv")  # as `antvrp notebooks` lays it beside the chapters
    return pd.read_csv(copied if copied.is_file() else shipped("figures") / "data" / copied.name)


def at_hand(benchmark: str) -> bool:
    """Whether :func:`antvrp.load` has this benchmark without a download."""
    return any(path.is_file() for path in registry.places(f"{benchmark}.vrp"))


def own_folder(spec: str, sweeps: str | None) -> Path | None:
    """The folder of the reader's sweep ``spec``, if there is one."""
    if not sweeps:
        return None
    require.that(Path(str(sweeps)).is_dir(), f"sweeps must be a folder, and there is no folder {sweeps}")
    for folder in (Path(str(sweeps), spec), Path(str(sweeps))):
        if (folder / "sweep.json").is_file() and (folder.name == spec or spec == "paper"):
            runs = sweep.read(folder)
            only_methods = list(runs.columns[:4]) == ["instance", "method", "seed", "cost"]
            fits = len(runs) > 0 and (spec != "paper" or _like_paper(runs))
            require.that(fits or folder.name != spec, f"{folder} lacks the runs of sweeps/{spec}.yaml")
            if fits and (folder.name == spec or only_methods):
                return folder
    return None


def _like_paper(runs: pd.DataFrame) -> bool:
    """Whether a sweep runs ``sbas``, and only on the paper's instances."""
    classics = all(re.fullmatch(r"C(MT)?([1-9]|1[0-4])", Path(name).stem) for name in runs["instance"].astype(str))
    return classics and "sbas" in set(runs["method"])
