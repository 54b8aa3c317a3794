"""The one compiler of the user's code, with the same promises for route rules, ants and local searches.

What is compiled is a twin of the function and of each helper, so the user's own functions stay as they are.

- After an edit to the function, to a helper or to a value that they name, it is compiled again.
- An index out of range raises an error, unless the user has written ``@numba.njit(boundscheck=False)``.
- An endless ``while`` loop ends with an error.
- A helper needs no decorator.
- If numba cannot compile it, the message names the function and the line.
"""

import linecache
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import CellType, FunctionType, ModuleType
from typing import Any

import numba
from numba.extending import is_jitted

from antvrp.model import InputError
from antvrp.model.endless import EndlessLoop
from antvrp.runtime.fingerprint import Fingerprint, from_module, globals_of, names_in_code, own_function
from antvrp.runtime.walrus import walrus_mended

_ALWAYS: dict[str, Any] = {"nopython": True, "no_cpython_wrapper": True}  # only compiled code calls a twin


class OutOfRange(InputError, IndexError):
    pass


def key_of(function: Any) -> str:
    """It changes when the function must be compiled again."""
    found = Fingerprint(function, follows=_is_compiled_here)
    return found.digest + repr([(_options_of(each), _signatures_of(each)) for each in found.compiled])


def twin_of(function: Any, **options: Any) -> Any:
    """The function in a form that compiled code can call. Have it compiled within :func:`compiling`."""
    from antvrp.runtime.loop_guard import (
        GuardingCompiler,
    )  # it reaches deep into numba, and only a user's code needs it

    return _twin(function, options | {"pipeline_class": GuardingCompiler}, {}, frozenset())


@contextmanager
def compiling(role: str, function: Any) -> Iterator[None]:
    try:
        with walrus_mended(), warnings.catch_warnings(action="ignore", category=numba.NumbaWarning):
            yield
    except InputError:
        raise
    except Exception as fault:  # numba's errors have no common class
        raise InputError(_not_compiled(role, getattr(function, "py_func", function), str(fault))) from None


@contextmanager
def running(role: str, function: Any) -> Iterator[None]:
    """Compiled code cannot say where it failed, so this adds the function's name."""
    try:
        yield
    except EndlessLoop as fault:
        raise InputError(f"{role} {function.__name__} does not end: {fault}") from None
    except IndexError as fault:
        advice = "to see the line, run it without @numba.njit"
        raise OutOfRange(f"{role} {function.__name__} uses an index outside an array ({fault}); {advice}") from None


def returned_by(twin: Any, *arguments: Any) -> Any:
    """The type of its result, for arguments of these types."""
    return numba.typeof(twin).get_call_type(twin.typingctx, arguments, {}).return_type


def _is_compiled_here(module: str) -> bool:
    return module != "antvrp.kernels.build.own_ant"  # aco.choose and aco.replace bring their own compiled forms


def _twin(value: Any, options: dict[str, Any], done: dict[int, Any], names: frozenset[str]) -> Any:
    """A module becomes a copy that holds the twins of these ``names``."""
    if held := from_module(value, names):
        module = ModuleType(value.__name__)
        vars(module).update({name: _twin(each, options, done, names - {name}) for name, each in held.items()})
        return module
    if (function := own_function(value)) is None or not (is_jitted(value) or _is_plain(value)):
        return value
    if id(value) not in done:
        names = frozenset(names_in_code(function))
        # A part that runs as Python needs the helpers as they are.
        inner = (lambda each: each) if "objmode" in names else (lambda each: _twin(each, options, done, names))
        cells = tuple(CellType() for _ in function.__closure__ or ())
        twin = FunctionType(function.__code__, dict(function.__globals__), None, function.__defaults__, cells)
        chosen: dict[str, Any] = {"boundscheck": True} | options | _options_of(value) | _ALWAYS
        compiled = done[id(value)] = numba.jit(**chosen)(twin)
        twin.__globals__.update({name: inner(each) for name, each in globals_of(function).items()})
        for cell, own in zip(cells, function.__closure__ or (), strict=True):
            cell.cell_contents = inner(own.cell_contents)
        if signatures := _signatures_of(value):
            for signature in signatures:
                compiled.compile(signature)
            compiled.disable_compile()
    return done[id(value)]


def _is_plain(value: Any) -> bool:
    """False for a function whose compiled form is other code, which ``numba.extending.overload`` has given it."""
    if not isinstance(value, FunctionType):
        return False
    context = numba.njit(value).typingctx
    context.refresh()
    try:
        templates = context.resolve_value_type(value).templates
    except (ValueError, numba.NumbaError):
        return True
    return all("register_jitable" in template(context).get_template_info()["name"] for template in templates)


def _options_of(value: Any) -> dict[str, Any]:
    """Those that the user gave to ``@numba.njit``."""
    given = {**value.targetoptions, "locals": value.locals} if is_jitted(value) else {}
    return {name: option for name, option in given.items() if option is not None}


def _signatures_of(value: Any) -> list[Any]:
    """Those that the user gave to ``@numba.njit``. They convert the arguments and the result."""
    return [] if getattr(value, "_can_compile", True) else value.nopython_signatures


def _not_compiled(role: str, function: Any, message: str) -> str:
    """numba's message is a page long. Its first words name the cause, and its first place is the user's line."""
    message = re.sub(r"\x1b\[\d*m", "", message)
    lines = [line.strip() for line in message.splitlines() if line.strip() and not line.startswith("Failed in")]
    cause = " ".join(lines[:2] if lines and lines[0].endswith(":") else lines[:1])
    cause = re.sub(r"(?<=of type )Data\(.*", "problem or vehicle", cause)
    advice = "use numbers, numpy arrays and plain for loops, and no generators or set comprehensions"
    if own := re.search(r"TypingError: (aco\.\w+ needs .*)", message):
        cause, advice = own[1], "a row is an array of one dimension, or a list"
    file = function.__code__.co_filename
    place = re.search(rf"{re.escape(Path(file).name)}(?:\", line | \(|:)(\d+)", message)
    number = int(place[1]) if place else function.__code__.co_firstlineno
    text = linecache.getline(file, number).strip()
    where = f"line {number}" + f" ({text})" * bool(text)
    return f"numba cannot compile {role} {function.__name__} at {where}: {cause[:160].rstrip('.')}; {advice}"
