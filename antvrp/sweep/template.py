"""The notebook that a sweep runs: its parameters, and the code that its results depend on."""

import hashlib
import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import antvrp
from antvrp.io import files
from antvrp.model import InputError
from antvrp.sweep.cells import assigned, read_notebook


@dataclass(frozen=True)
class Template:
    path: Path
    text: str
    parameters: dict[str, Any]  # with their defaults
    modules: dict[str, bytes]  # the Python files beside it that it imports
    digest: str  # of its code cells and those files


def read_template(path: Path) -> Template:
    with files.about(path):
        text, cells = read_notebook(path)
        sources, tagged = [cell.source for cell in cells], [cell.source for cell in cells if "parameters" in cell.tags]
        if len(tagged) != 1:
            raise InputError(f"exactly one cell must have the tag 'parameters', but {len(tagged)} do")
        parameters = assigned(tagged[0])
        modules = local_modules("\n".join(sources), path.parent, {})
    return Template(path, text, parameters, modules, digest(sources, {k: digest(v) for k, v in modules.items()}))


def digest(*parts: Any) -> str:
    encoded = (part if isinstance(part, bytes) else json.dumps(part, sort_keys=True).encode() for part in parts)
    return hashlib.sha256(b"\0".join(encoded)).hexdigest()[:16]


def package_digest() -> str:
    """Of all of antvrp's code that can change a result: not the plots, the command line or the sweeps themselves."""
    root = Path(antvrp.__file__).parent
    paths = sorted(path.relative_to(root).as_posix() for path in root.rglob("*.py"))
    relevant = [path for path in paths if not path.startswith(("plot/", "cli/", "sweep/", "_shipped"))]
    return digest(*((root / path).read_bytes().replace(b"\r\n", b"\n") for path in relevant))


def local_modules(source: str, folder: Path, found: dict[str, bytes]) -> dict[str, bytes]:
    """Modules and packages in ``folder`` that the source imports or %runs, directly or through each other."""
    for line in re.findall(r"(?m)(?:^|;)[ \t]*(?:from|import|%run)[ \t]+(.*)", source):
        for name in set(re.findall(r"\w+", line)) - {"antvrp"}:
            for path in (folder / f"{name}.py", *sorted((folder / name).glob("**/*.py"))):
                if path.is_file() and (key := path.relative_to(folder).as_posix()) not in found:
                    found[key] = path.read_bytes()
                    local_modules(found[key].decode(errors="replace"), folder, found)
    return found
