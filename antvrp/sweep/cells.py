"""A notebook's file, read as data: its code cells, the parameters that they set, and their outputs. No code runs."""

import ast
import json
import re
from pathlib import Path
from typing import Any, NamedTuple

from antvrp.io import files
from antvrp.model import InputError


class CodeCell(NamedTuple):
    source: str
    tags: list[str]
    outputs: list[dict[str, Any]]
    is_waiting: bool  # papermill has started this notebook, and has not finished this cell

    def shown(self, kind: str) -> list[str]:
        """The outputs of one MIME type."""
        return ["".join(output["data"][kind]) for output in self.outputs if kind in output.get("data", ())]


class Expression(str):
    """The source text of a value that only running the code could tell."""


def read_notebook(path: Path) -> tuple[str, list[CodeCell]]:
    """Its text and its code cells."""
    text = files.decode(files.read_bytes(path))
    try:
        return text, [_code_cell(cell) for cell in json.loads(text)["cells"] if cell["cell_type"] == "code"]
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise InputError("this is no Jupyter notebook") from None


def _code_cell(cell: dict[str, Any]) -> CodeCell:
    metadata, outputs = cell["metadata"], [dict(output) for output in cell.get("outputs", ())]
    status = metadata.get("papermill", {}).get("status")
    is_waiting = status in ("pending", "running") and cell.get("execution_count") is None
    return CodeCell("".join(cell["source"]), list(metadata.get("tags", ())), outputs, is_waiting)


def assigned(source: str) -> dict[str, Any]:
    """The names that a cell of parameters sets, each with its value or an :class:`Expression`."""
    try:
        tree = ast.parse(re.sub(r"(?m)^[%!].*", "", source))
    except SyntaxError as fault:
        raise InputError(f"the cell tagged 'parameters' is not plain Python: {fault.msg}") from None
    values: dict[str, Any] = {}
    for statement in tree.body:
        for node in ast.walk(statement):
            if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
                values[node.id] = Expression(ast.unparse(statement))
        match statement:
            case ast.Assign(targets, value):
                for target in targets:
                    values |= _paired(target, value)
            case ast.AnnAssign(target, _, ast.expr() as value):
                values |= _paired(target, value)
    return values


def _paired(target: ast.expr, value: ast.expr) -> dict[str, Any]:
    match target, value:
        case ast.Tuple(names), ast.Tuple(items) if len(names) == len(items):
            return {name: each for pair in zip(names, items, strict=True) for name, each in _paired(*pair).items()}
        case ast.Name(name), _:
            try:
                return {name: ast.literal_eval(_Floats().visit(value))}
            except (ValueError, TypeError):
                return {name: Expression(ast.unparse(value))}
    return {}


class _Floats(ast.NodeTransformer):
    """papermill writes ``float('inf')``, which is no literal."""

    def visit_Call(self, node: ast.Call) -> ast.expr:
        found = re.fullmatch(r"float\('(-?inf|nan)'\)", ast.unparse(node))
        return ast.Constant(float(found[1])) if found else node
