"""What a sweep is asked to run: a YAML file, or a notebook with a grid. It is read and checked here."""

import difflib
import itertools
import json
import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ClassVar

import yaml

from antvrp.datasets.shipped import shipped
from antvrp.io import files
from antvrp.io.options import FILE_OPTIONS
from antvrp.model import InputError, checks

MAX_RUNS = 1_000_000
_KEYS = ("instances", "seeds", "grid", "notebook", "seeds_per_notebook")


@dataclass(frozen=True)
class Spec:
    written: dict[str, Any]
    base: Path  # relative paths start here
    instances: list[str]  # if it is empty, the notebook's own default holds
    seeds: list[int]  # the same
    points: list[dict[str, Any]]  # the grid, multiplied out
    notebook: Path
    seeds_per_notebook: int

    @property
    def working_folder(self) -> Path:
        """A notebook runs in its own folder. A chapter inside the package runs in the user's."""
        return self.base if self.notebook.resolve().parent == shipped("notebooks").resolve() else self.notebook.parent


def read_spec(
    source: str | os.PathLike[str] | Mapping[str, Any],
    grid: Mapping[str, Any] | None = None,
    seeds: int | Iterable[int] | None = None,
) -> Spec:
    """``grid`` and ``seeds`` take the place of what ``source`` says about the same keys."""
    here = Path.cwd()
    if isinstance(source, Mapping):
        return _checked(_changed(source, grid, seeds, here), here)
    if (path := Path(source)).suffix.lower() == ".ipynb" or not (path.suffix or (path.exists() and not path.is_dir())):
        return _checked(_changed({"notebook": str(path), "seeds": None}, grid, seeds, here), here)
    with files.about(path):
        content, base = _yaml(files.decode(files.read_bytes(path, 2**22))), path.resolve().parent
        return _checked(_changed(content, grid, seeds, base), base)


def values_in(text: str) -> list[Any]:
    """The values in ``0.5,0.7`` from the command line. With a bracket or a quotation mark in front, it is YAML."""
    if text.lstrip().startswith(tuple("[{'\"")):
        return list(_yaml(f"[{text}]"))
    words = [word.strip() for word in text.split(",")]
    if "" in words and text:
        raise InputError(f"{text!r} has a comma with no value beside it")
    is_value = re.compile("|".join(_SCALARS.values())).fullmatch
    return [None if word == "None" else _yaml(word) if word and is_value(word) else word for word in words]


def _yaml(text: str) -> Any:
    try:
        return yaml.load(text, _Loader)
    except (yaml.YAMLError, RecursionError) as fault:
        raise InputError(f"not valid YAML: {' '.join(str(fault).split())}") from None


def _changed(content: Any, grid: Any, seeds: Any, base: Path) -> dict[str, Any]:
    if not isinstance(content, Mapping):
        raise InputError("a spec is a mapping with the keys " + ", ".join(_KEYS))
    if not isinstance(grid, Mapping | None):
        raise InputError(f"grid must map parameters to lists of values, not {checks.brief(grid)}")
    written, grid, seeds = _plain_data([dict(content), dict(grid or {}), seeds])
    for key in {"instance", *FILE_OPTIONS} & grid.keys() if base != Path.cwd() else ():  # these start where the user is
        names = _distinct(key, grid[key])
        grid[key] = [str(Path(name).resolve()) if Path(str(name)).is_file() else name for name in names]
    if "instance" in grid:
        written["instances"] = grid.pop("instance")
    if "seed" in grid and seeds is not None:
        raise InputError("the seeds are given twice: as a parameter, and with --seeds")
    if "seed" in grid or seeds is not None:
        written["seeds"] = _distinct("seed", grid.pop("seed")) if "seed" in grid else seeds
    if grid:
        grids = written.get("grid") or {}
        grids = grids if isinstance(grids, list) else [grids]
        written["grid"] = [each | grid if isinstance(each, dict) else each for each in grids]
    return dict(written)


def _checked(written: dict[str, Any], base: Path) -> Spec:
    for key in written:
        checks.choice("key", key, _KEYS)
    own = written.get("notebook")
    notebook = shipped("notebooks") / "sweeps" / "run.ipynb" if own is None else _notebook(str(own), base)
    instances, seeds = [], written.get("seeds", 1 if "instances" in written else None)
    if own is None or "instances" in written:
        instances = [str(name) for name in _distinct("instances", written.get("instances") or [])]
    if seeds is not None:
        seeds = seeds if isinstance(seeds, list) else list(range(checks.whole("seeds", seeds, 1, MAX_RUNS)))
        seeds = [checks.whole("a seed", seed) for seed in _distinct("seeds", seeds)]
    grids = written.get("grid") or {}
    points: list[dict[str, Any]] = []
    for grid in grids if isinstance(grids, list) else [grids]:
        if not isinstance(grid, dict):
            raise InputError("grid must map parameters to lists of values, or be a list of such grids")
        for values in itertools.product(*(_distinct(key, values) for key, values in grid.items())):
            points.append(dict(zip(grid, values, strict=True)))
            if len(points) * len(instances or [0]) * len(seeds or [0]) > MAX_RUNS:
                raise InputError(f"the spec asks for more than the limit of {MAX_RUNS:,} runs")
    together = checks.whole("seeds_per_notebook", written.get("seeds_per_notebook", 10), 1)
    return Spec(written, base, instances, seeds or [], points, notebook, together)


def _notebook(name: str, base: Path) -> Path:
    """A path, or a chapter's name or number. The user's own copy of a chapter comes before the package's."""
    chapters = {path.stem: path for path in sorted(shipped("notebooks").glob("[0-9][0-9]_*.ipynb"))}
    stem = next((stem for stem in chapters if stem[:2] == name.zfill(2)), name.removesuffix(".ipynb"))
    for path in (base / name, base / f"{stem}.ipynb", chapters.get(stem)):
        if path is not None and path.is_file():
            return path
    close = difflib.get_close_matches(Path(stem).name, chapters, 1)
    hint = f"did you mean {close[0]}?" if close else f"the chapters are {checks.listing(chapters, 5)}"
    raise InputError(f"{name} is no file, and no chapter of the course; {hint}")


def _distinct(name: str, values: Any) -> list[Any]:
    values = values if isinstance(values, list) else [values]
    if not values:
        raise InputError(f"{name} needs at least one value")
    if len({json.dumps(value) for value in values}) < len(values):
        raise InputError(f"{name} lists a value twice")
    return values


def _plain_data(content: Any) -> Any:
    try:
        return json.loads(json.dumps(content, default=_plain))
    except (TypeError, ValueError) as fault:
        raise InputError(f"a spec holds only numbers, text, true/false, lists and mappings: {fault}") from None


def _plain(value: Any) -> Any:
    """Paths, ranges and numpy values, for specs that are made in Python."""
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, range) or hasattr(value, "tolist"):
        return list(value) if isinstance(value, range) else value.tolist()
    raise TypeError(f"found {type(value).__name__}")


class _Loader(yaml.SafeLoader):
    """YAML without its surprises: 1e-3 is a number; no, on, 007 and dates are text; a repeated key is an error."""

    yaml_implicit_resolvers: ClassVar[dict[Any, Any]] = {}  # type: ignore[misc]

    def construct_mapping(self, node: Any, deep: bool = False) -> dict[Any, Any]:
        keys = [key.value for key, _ in node.value]
        if repeated := [key for at, key in enumerate(keys) if key in keys[:at]]:
            raise InputError(f"the key {repeated[0]!r} is given twice")
        return super().construct_mapping(node, deep)


_SCALARS = {
    "null": r"~|null|Null|NULL|",
    "bool": r"true|True|TRUE|false|False|FALSE",
    "int": r"[-+]?(0|[1-9][0-9]*)",
    "float": r"[-+]?([0-9]+\.[0-9]*|\.[0-9]+|[0-9]+(?=[eE]))([eE][-+]?[0-9]+)?|\.inf",
}
for _tag, _pattern in _SCALARS.items():
    _Loader.add_implicit_resolver(f"tag:yaml.org,2002:{_tag}", re.compile(f"(?:{_pattern})$"), None)
