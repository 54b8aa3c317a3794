"""What a spec names as ``module:function``: where those modules are, what they contain now, and their problems."""

import ast
import re
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from importlib import invalidate_caches
from importlib.machinery import PathFinder
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

from antvrp.model import InputError, checks
from antvrp.runtime.references import module_named, resolved
from antvrp.sweep.template import local_modules

_NAME = re.compile(r"(\w[\w.]*:\w[\w.]*)(?:\((.*)\))?")


class UserModule(NamedTuple):
    """A module or package, with those beside it that it imports."""

    folder: Path  # from which it is imported
    files: dict[str, bytes]
    installed: bool


def modules_of(point: dict[str, Any], folders: list[Path]) -> list[UserModule]:
    """``folders`` are searched first. Any key counts, since the user's notebook may have its own names."""
    found = []
    rules = point["rule"] if isinstance(point.get("rule"), list) else []
    for key, value in [*point.items(), *(("rule", rule) for rule in rules)]:
        if module_named(key, value) == "__main__":
            raise InputError(f"{key}: {value} cannot reach a sweep's processes; put the function in a .py file")
        if (name := module_named("method", value)) and (module := _find(name, folders)):
            found.append(module)
    return found


def _find(name: str, folders: list[Path]) -> UserModule | None:
    invalidate_caches()
    top = name.partition(".")[0]
    if top in ("antvrp", "__main__"):
        return None
    spec = PathFinder.find_spec(top, [*map(str, folders), *sys.path])
    with suppress(ValueError):  # a module that was made in memory
        spec = spec or find_spec(top)  # this also finds a project that was installed with `pip install -e`
    if spec is None or not (spec.has_location or spec.submodule_search_locations):
        return None
    folder = Path(next(iter(spec.submodule_search_locations or [spec.origin or ""]))).resolve().parent
    installed = top in sys.stdlib_module_names or folder.name in ("site-packages", "dist-packages")
    if not installed or folder in [each.resolve() for each in folders]:
        return UserModule(folder, local_modules(f"import {top}", folder, {}), False)
    stem = name.replace(".", "/")  # of an installed package, only the module itself is watched
    own = [path for path in (f"{stem}.py", f"{stem}/__init__.py") if (folder / path).is_file()]
    return UserModule(folder, {path: (folder / path).read_bytes() for path in own}, True)


@contextmanager
def imported_afresh(modules: Iterable[UserModule]) -> Iterator[None]:
    """Import these from their files as they are now, and leave the caller's own imports as they were."""
    local = [module for module in modules if not module.installed]
    names = {path.removesuffix(".py").partition("/")[0] for module in local for path in module.files}

    def forget() -> dict[str, Any]:
        return {name: sys.modules.pop(name) for name in list(sys.modules) if name.partition(".")[0] in names}

    earlier, path, no_bytecode = forget(), sys.path[:], sys.dont_write_bytecode
    sys.path[:0] = [str(module.folder) for module in local]
    sys.dont_write_bytecode = True  # Python would miss an edit made in the same second
    try:
        yield
    finally:
        forget()
        sys.modules.update(earlier)
        sys.path[:], sys.dont_write_bytecode = path, no_bytecode


def maker_named(instance: str) -> str | None:
    """The ``module:function`` in an instance's name, if it has that form."""
    found = _NAME.fullmatch(instance)
    return found[1] if found else None


def own_problem(instance: str) -> dict[str, Any] | None:
    """The arguments for :func:`antvrp.aco.solve` that the named function returns. None for any other instance."""
    if not (found := _NAME.fullmatch(instance)):
        return None
    try:
        values = ast.literal_eval(f"[{found[2] or ''}]")
    except (ValueError, SyntaxError):
        raise InputError(f"{instance}: the brackets may hold only numbers and texts, without names") from None
    make = resolved("instance", found[1])
    checks.function(found[1], make)
    need = "must return a dict of the arguments of aco.solve: function, data, components, and maximise if it applies"
    checks.call(make, f"{instance} is called to make the problem, and {need}", len(values))
    problem = make(*values)
    if not isinstance(problem, Mapping) or not {"function", "components"} <= problem.keys():
        raise InputError(f"{instance} {need}; it returned {checks.brief(problem)}")
    return dict(problem)
