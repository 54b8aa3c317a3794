"""Copying the course out of the package."""

import json
from pathlib import Path
from typing import Any

from antvrp.datasets.shipped import shipped
from antvrp.model import InputError
from antvrp.runtime import saving

_KINDS = (".ipynb", ".py", ".yaml", ".csv", ".json", ".gif", ".png")


def copy_course(folder: Path, student: bool) -> tuple[list[Path], list[Path]]:
    """Put the notebooks in ``folder`` and their data in its ``figures``. Returns the files copied and those kept."""
    copied, kept = [], []
    for source, target in _contents(folder):
        if target.exists() or target.is_symlink():
            kept.append(target)
            continue
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
        except OSError as fault:
            raise InputError(f"cannot make the folder {target.parent}: {fault.strerror}") from None
        content = source.read_bytes()
        if student and source.suffix == ".ipynb":
            content = _for_students(json.loads(content))
        with saving.replacing(target) as scratch:
            scratch.write_bytes(content)
        copied.append(target)
    return copied, kept


def _contents(folder: Path) -> list[tuple[Path, Path]]:
    pairs = []
    for root, home in ((shipped("notebooks"), folder), (shipped("figures"), folder / "figures")):
        for source in sorted(root.rglob("*")):
            inside = source.relative_to(root)
            maintenance = inside.parts[0] in ("build.py", "start.py", "benchmarks", "publishing")
            stray = maintenance or any(part.startswith((".", "out")) for part in inside.parts)
            if source.suffix in _KINDS and not stray:
                pairs.append((source, home / inside))
    return pairs


def _for_students(notebook: dict[str, Any]) -> bytes:
    notebook["cells"] = [cell for cell in notebook["cells"] if "solution" not in cell["metadata"].get("tags", ())]
    for cell in notebook["cells"]:
        if cell["cell_type"] == "code":
            cell |= {"outputs": [], "execution_count": None}
    return (json.dumps(notebook, indent=1, ensure_ascii=False) + "\n").encode()
