"""Solutions to and from files, and instances to files. Instances come from :func:`antvrp.load`."""

import os
from pathlib import Path

from antvrp.io.plans import read_solution
from antvrp.model import Instance, Result, Solution

__all__ = ["read_solution", "write"]


def write(result: Result | Solution | Instance, path: str | os.PathLike[str]) -> None:
    """Save a plan in the format that the path's ending names, or an instance as ``.vrp``.

    If that fails, an existing file stays as it was.
    """
    from antvrp.export import instances, plans  # they import this package

    if isinstance(result, Instance):
        instances.write_instance(result, Path(path))
    else:
        plans.write_plan(result, Path(path))
