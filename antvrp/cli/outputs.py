"""The files of ``antvrp solve``. Each is checked before the search, and none can cost the user the plan."""

import secrets
import tempfile
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

import antvrp
from antvrp.export import plans
from antvrp.model import InputError, Instance, Result
from antvrp.runtime import saving

PICTURES = (".png", ".svg", ".pdf", ".jpg")


def check(instance: Instance, out: Sequence[Path], pictures: Mapping[Path, str], inputs: Sequence[Path]) -> None:
    """``pictures`` has the name of the function in ``antvrp.plot`` for each path."""
    for path in out:
        plans.check_target(path, instance)
        if path.exists() and any(given.exists() and path.samefile(given) for given in inputs):
            raise InputError(f"cannot write {path}: it is one of the input files; choose another name")
    for path, kind in pictures.items():
        saving.check_target(path, PICTURES)
        if kind == "routes" and instance.coordinates is None:
            raise InputError(f"cannot draw {path}: the instance has no coordinates; leave out --plot")


def save(result: Result, out: Sequence[Path], pictures: Mapping[Path, str]) -> None:
    """Try every file, the quick ones first. If a plan's file fails, the plan also goes to a temporary one."""
    faults = {}
    for path in [*sorted(out, key=lambda path: path.suffix.lower() == ".html"), *pictures]:
        try:
            if path in pictures:
                _draw(result, pictures[path], path)
            else:
                plans.write_plan(result, path)
        except InputError as fault:
            faults[path] = str(fault)
        except Exception as fault:  # a library's own, which must not stop the other files
            faults[path] = f"cannot write {path}: {type(fault).__name__}: {fault}"
    if faults.keys() & out:
        with suppress(InputError, OSError):
            plans.write_plan(result, spare := Path(tempfile.gettempdir(), f"antvrp-plan-{secrets.token_hex(4)}.json"))
            faults[spare] = f"the plan is kept in {spare}; to save it again, pass it with --initial and --insert-only"
    if faults:
        raise InputError("; ".join(faults.values()))


def _draw(result: Result, kind: str, path: Path) -> None:
    from matplotlib.figure import Figure

    size = (9, 7) if kind == "routes" else (10, min(2 + 0.5 * len(result.routes), 20))
    figure = Figure(figsize=size, layout="constrained")
    getattr(antvrp.plot, kind)(result, ax=figure.subplots())
    with saving.replacing(path) as scratch:
        figure.savefig(scratch, format=path.suffix[1:].lower(), dpi=150, bbox_inches="tight")
