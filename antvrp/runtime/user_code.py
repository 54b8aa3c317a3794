"""The one compiler of the user's code, with the same promises for route rules, ants and local searches.

What is compiled is a twin of the function and of each helper, so the user's own functions stay as they are.

- After an edit to the function, to a helper or to a value that they name, it is compiled again.
- An index out of range raises an error, unless the user has written ``@numba.njit(boundscheck=False)``.
- An endless ``while`` loop ends with an error.
- A helper needs no decorator.
- If numba cannot compile it, the message names the function and the line.
- The machine code is kept on disk, so the next process need not compile it.
"""

import linecache
import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from types import CellType, FunctionType, ModuleType
from typing import Any

import numba
from numba.extending import intrinsic, is_jitted

from antvrp.model import InputError
from antvrp.model.endless import EndlessLoop
from antvrp.runtime.disk_cache import described, keep_on_disk
from antvrp.runtime.fingerprint import Fingerprint, from_module, globals_of, names_in_code, own_function

_ALWAYS: dict[str, Any] = {"nopython": True, "no_cpython_wrapper": True}  # only compiled code calls a twin
_FIXED = re.compile(r"(antvrp|builtins|c?math|_operator|random|numpy|numba\.core\.types|numba\.misc\.special)\b")
_compiled: dict[Any, Any] = {}


class OutOfRange(InputError, IndexError):
    pass


def compiled_with(
    caller: Callable[..., Any],
    role: str,
    function: Any,
    kinds: tuple[Any, ...],
    also: Any = (),
    may_fail: bool = False,
    **options: Any,
) -> Any:
    """The user's function as it is now, compiled into one of the package's. Returns numba's ``CompileResult``.

    Args:
        caller: ``caller(twin, *kinds)`` gives the function that calls the twin, with its signature and its options.
        role: what a message calls the user's function.
        kinds: the types of the data that it gets.
        also: further code of the package that goes into the machine code.
        may_fail: if it does not compile, the result is None, and that is remembered too.
        options: numba's, for the twin.
    """
    found = Fingerprint(function, follows=_is_compiled_here)
    told = found.digest, repr([(_options_of(each), _signatures_of(each)) for each in found.compiled])
    key = caller, kinds, may_fail, told, *found.functions, *map(id, found.objects)
    if key not in _compiled:
        from antvrp.runtime import compiler_changes  # they reach deep into numba, and only a user's code needs them

        options["pipeline_class"] = compiler_changes.GuardingCompiler
        modules = [each.__module__ for each in found.functions]
        name = Fingerprint(told, modules, caller, also, options, repr(described(kinds))).digest[:24]
        try:
            with compiler_changes.walrus_mended(), _compiling(role, function):
                outer, signature, of_outer = caller(_twin(function, name, options, {}, frozenset()), *kinds)
                outer.__qualname__ = f"{name}.{outer.__name__}"
                compiled = numba.njit(**of_outer)(outer)
                if _is_known_whole(found, kinds):
                    keep_on_disk(compiled, outer, lambda: name, announces=False)
                compiled.compile(signature)
        except InputError:
            if not may_fail:
                raise
            return _compiled.setdefault(key, None)
        [_compiled[key]] = compiled.overloads.values()
    return _compiled[key]


def when_compiling(question: Callable[[], bool]) -> Any:
    """A function for compiled code, which gives the answer that ``question`` gave when that code was compiled."""

    def typed(context: Any) -> Any:
        answer = question()
        return numba.boolean(), lambda context, *_: context.get_constant(numba.boolean, answer)

    return intrinsic(typed)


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


@contextmanager
def _compiling(role: str, function: Any) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore", category=numba.NumbaWarning):
            yield
    except InputError:
        raise
    except Exception as fault:  # numba's errors have no common class
        raise InputError(_not_compiled(role, getattr(function, "py_func", function), str(fault))) from None


def _is_compiled_here(module: str) -> bool:
    return module != "antvrp.kernels.construct.own_ant"  # aco.choose and aco.replace bring their own compiled forms


def _is_known_whole(found: Fingerprint, kinds: tuple[Any, ...]) -> bool:
    """False if numba may read what no fingerprint sees, such as an overload, a class, or a function among the data."""
    homes = [getattr(each, "__module__", None) or type(each).__module__ for each in found.objects]
    is_plain = all(map(_is_plain, found.functions)) and all(map(is_jitted, found.compiled))
    return is_plain and all(map(_FIXED.match, homes)) and not re.search("0x|#", repr(kinds))


def _twin(value: Any, name: str, options: dict[str, Any], done: dict[int, Any], names: frozenset[str]) -> Any:
    """A module becomes a copy that holds the twins of these ``names``.

    Machine code from the disk is linked by its functions' names. So those begin with ``name``, which no other code has.
    """
    if held := from_module(value, names):
        module = ModuleType(value.__name__)
        vars(module).update({key: _twin(each, name, options, done, names - {key}) for key, each in held.items()})
        return module
    if (function := own_function(value)) is None or not (is_jitted(value) or _is_plain(value)):
        return value
    if id(value) not in done:
        names = frozenset(names_in_code(function))
        # A part that runs as Python needs the helpers as they are.
        inner = (lambda each: each) if "objmode" in names else (lambda each: _twin(each, name, options, done, names))
        cells = tuple(CellType() for _ in function.__closure__ or ())
        twin = FunctionType(function.__code__, {"__name__": function.__module__}, None, function.__defaults__, cells)
        twin.__qualname__ = f"{name}.{function.__name__}"
        chosen: dict[str, Any] = {"boundscheck": True} | options | _options_of(value) | _ALWAYS
        compiled = done[id(value)] = numba.jit(**chosen)(twin)
        twin.__globals__.update({key: inner(each) for key, each in globals_of(function).items()})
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
