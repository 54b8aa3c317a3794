"""From a spec to its list of runs, with everything checked before anything starts."""

import math
import re
from collections.abc import Sequence
from copy import deepcopy
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any

import antvrp
from antvrp import aco
from antvrp.datasets import generator, registry
from antvrp.io import files
from antvrp.io.options import FILE_OPTIONS, is_load_option
from antvrp.methods.table import configure, default_for
from antvrp.model import InputError, Instance, checks
from antvrp.model.instance import refuse_features
from antvrp.runtime.references import names_array
from antvrp.runtime.run import checked_limits
from antvrp.sweep.spec import Spec
from antvrp.sweep.template import Template, digest, package_digest
from antvrp.sweep.user_code import UserModule, imported_afresh, maker_named, modules_of, own_problem

_OWN_COLUMNS = ("instance", "seed", "seeds", "settings", "load_options", "run", "notebook", "routes")


@dataclass(frozen=True)
class Cell:
    """One instance at one point of the grid."""

    instance: str | None  # as the spec spells it; a notebook need not have one
    point: dict[str, Any]
    arguments: dict[str, Any]  # for papermill, but for the seeds
    inputs: dict[str, Path]  # the files that it reads, by the name that the arguments give them
    modules: list[UserModule]  # those that its instance and its point name
    key: str  # of everything that its results depend on

    def run_id(self, seed: int | None) -> str:
        name = self.instance or "run"
        stem = re.sub(r"[^A-Za-z0-9_-]", "_", name if maker_named(name) else Path(name).stem)[:40]
        return f"{stem}-{self.key}" + ("" if seed is None else f"-s{seed}")


def seeds_of(spec: Spec, template: Template) -> Sequence[int | None]:
    """The spec's, or else the notebook's own. None stands for a run that is given no seed."""
    declared = template.parameters
    if not {"seed", "seeds"} & declared.keys():
        if spec.written.get("seeds") is not None:
            raise InputError(f"{template.path.name} has no parameter seed, so all seeds would give the same run")
        return [None]
    own = declared.get("seeds", [declared.get("seed")])
    is_usable = isinstance(own, list) and own and all(type(seed) is int for seed in own)
    return spec.seeds or (list(dict.fromkeys(own)) if is_usable else [None])


def cells_of(spec: Spec, template: Template) -> list[Cell]:
    code, cells = digest(package_digest(), template.digest), dict[tuple[str | None, str], Cell]()
    folders = [template.path.parent, spec.base]
    named = [modules_of(point, folders) for point in spec.points]
    instances = _instances(spec, template)
    makers = {name: modules_of({"instance": maker_named(name or "")}, folders) for name in instances}
    with imported_afresh(chain(*named, *makers.values())):
        for name, (source, file) in instances.items():
            loaded: dict[str, Instance] = {}
            is_known = bool(source) and "settings" in template.parameters  # the notebook's use of them can be tried
            problem = own_problem(source) if is_known else None
            for point, of_point in zip(spec.points, named, strict=True):
                modules = of_point + makers[name]
                arguments: dict[str, Any] = {"instance": source} if source else {}
                arguments |= _arguments(point, template)
                inputs = ({source: file} if file else {}) | _locate_inputs(arguments, spec.base)
                if problem is not None:
                    _try_own_problem(source, problem, arguments)
                elif is_known:
                    options = arguments.get("load_options", {})
                    if digest(options) not in loaded:
                        loaded[digest(options)] = antvrp.load(source, **options)
                    _try_settings(arguments["settings"], loaded[digest(options)], point.get("method"))
                contents = [_content(path) for path in inputs.values()]
                contents += [content for module in modules for content in module.files.values()]
                key = digest(code, name, {k: _normal(v) for k, v in point.items()}, *contents)
                cells.setdefault((name, key), Cell(name, point, arguments, inputs, modules, key))
    return list(cells.values())


def _instances(spec: Spec, template: Template) -> dict[str | None, tuple[str, Path | None]]:
    """For each name: what to call the instance in the notebook, and its file. With "", the notebook is told nothing."""
    if spec.instances and "instance" not in template.parameters:
        raise _unknown("instance", template)
    if spec.instances:
        return {name: _locate(name, spec.base) for name in spec.instances}
    own = template.parameters.get("instance")
    if type(own) is not str or not own:
        return {None: ("", None)}
    return {own: _locate(own, spec.working_folder) if (spec.working_folder / own).is_file() else (own, None)}


def _content(path: Path) -> bytes:
    with files.about(path):
        return files.read_bytes(path, 2**40)


def _locate_inputs(arguments: dict[str, Any], base: Path) -> dict[str, Path]:
    """Give the matrices, fleets and arrays among the arguments their full paths. Returns those files."""
    options, settings = arguments.get("load_options", {}), arguments.get("settings", {})
    places = [(options, key) for key in FILE_OPTIONS if key in options]
    places += [(settings, key) for key, value in settings.items() if names_array(value)]
    for holder in (arguments, arguments.get("options")):  # a notebook may mean something else by these names
        for key, value in holder.items() if isinstance(holder, dict) else ():
            if (key in FILE_OPTIONS or names_array(value)) and isinstance(value, str) and (base / value).is_file():
                places.append((holder, key))
    for holder, key in places:
        holder[key] = str(base / str(holder[key]))
    return {holder[key]: Path(holder[key]) for holder, key in places}


def _locate(name: str, base: Path) -> tuple[str, Path | None]:
    """What to call the instance in the notebook, and its file."""
    if (path := base / name).is_file():
        return str(path.resolve()), path
    if generator.arguments_for(name) or maker_named(name):
        return name, None
    if entry := registry.find(name):
        return entry.name, registry.fetch(entry)
    raise InputError(
        f"unknown instance {name!r}: it is no benchmark, no built-in or generated instance and no file in {base}"
    )


def _arguments(point: dict[str, Any], template: Template) -> dict[str, Any]:
    """A key goes to the notebook's parameter of that name, else into ``load_options``, ``options`` or ``settings``."""
    declared = template.parameters
    arguments: dict[str, Any] = {bag: {} for bag in ("load_options", "settings") if bag in declared}
    arguments |= {key: deepcopy(value) for key, value in point.items() if key in declared}
    for key, value in point.items():
        bag = "load_options" if is_load_option(key, value) else "settings"
        if key in _OWN_COLUMNS:
            raise InputError(f"{key} cannot be a key of the grid")
        if key in declared:
            continue
        if bag in declared:
            arguments[bag][key] = value
        elif bag == "load_options" and isinstance(options := (declared | arguments).get("options"), dict):
            arguments["options"] = options | {key: value}
        else:
            raise _unknown(key, template)
    return arguments


def _unknown(key: str, template: Template) -> InputError:
    known = ", ".join(template.parameters) or "none"
    return InputError(f"unknown parameter {key!r}; {template.path.name} has {known}")


def _without_limits(settings: dict[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The method's parameters, and ``iterations`` and ``threads``. All limits are checked."""
    settings = {name: value for name, value in settings.items() if name != "method"}
    limits = {name: settings.pop(name, None) for name in ("iterations", "threads")}
    checked_limits(0, limits["iterations"], settings.pop("time_limit", None), limits["threads"], None)
    return settings, limits


def _try_own_problem(name: str, problem: dict[str, Any], arguments: dict[str, Any]) -> None:
    if for_routing := [*arguments.get("load_options", {}), *arguments.keys() & {"seconds_per_customer"}]:
        raise InputError(f"{for_routing[0]} is for routing instances, and means nothing for {name}")
    given = problem | arguments["settings"]
    checks.number("best_known", given.pop("best_known", None) or 0, -math.inf)
    checked = aco.checked_problem(
        given.pop("function"), given.pop("data", None), given.pop("components"), given.pop("maximise", False)
    )
    aco.configure(given.get("method", aco.DEFAULT_METHOD), _without_limits(given)[0], checked)


def _try_settings(settings: dict[str, Any], instance: Instance, method: str | None) -> None:
    settings, limits = _without_limits(settings)
    chosen = configure(method or default_for(instance), settings, **limits)
    refuse_features(instance, f"the method {method!r}", chosen.honours)
    chosen.checked(instance)


def _normal(value: Any) -> Any:
    return int(value) if isinstance(value, float) and value.is_integer() else value
