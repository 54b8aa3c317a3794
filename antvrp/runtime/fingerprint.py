"""All that a function depends on, as it stands in memory: its code, and the helpers and values that it names.

numba fixes these when it compiles, so compiled code is valid only while their digest stays the same. The files on disk
would not do: after an edit they differ from the modules that have not been reloaded, and a notebook has no file.
"""

import dis
import hashlib
import inspect
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cached_property, lru_cache, partial
from numbers import Number
from types import CodeType, FunctionType, MethodType, ModuleType, SimpleNamespace
from typing import Any

import numpy as np

from antvrp.model.checks import INSTALLED

_LIBRARIES = ("numpy", "numba", "llvmlite", "math", "operator", "random")  # numba knows their functions by itself


class Fingerprint:
    """Of some values, and of all that the functions among them reach.

    Attributes:
        functions: each function that is reached, with a text that stands for its own code and values.
        words: all names and texts in them. A function can read no attribute whose name is not among these.
        digest: of all of it.
        compiled: the forms in which numba has wrapped some of them.
        objects: all else that is reached, apart from numbers, texts, arrays, tuples and modules.
    """

    def __init__(self, *values: Any, follows: Callable[[str], bool] = lambda module: True) -> None:
        """``follows`` gets the name of a module, and says whether to look into its functions and classes."""
        self.functions: dict[FunctionType, str] = {}
        self.words: set[str] = set()
        self.compiled: list[Any] = []
        self.objects: list[Any] = []
        # Functions and objects can refer to each other in circles. So a text only mentions them, and each is read once.
        self._follows, self._mentions = follows, list[tuple[Any, Iterable[str]]]()
        texts, number = [self._text(values, ())], dict[int, int]()
        for value, names in self._mentions:  # the list grows
            if id(value) not in number:
                number[id(value)] = len(number)
                if isinstance(value, FunctionType):
                    self.functions[value] = self._text_of_function(value)
                else:
                    self.objects.append(value)
                    texts.append(repr([self._text(each, names) for each in self._inside(value)]))
        parts = (texts, *self.functions.values(), [number[id(value)] for value, _ in self._mentions])
        self.digest = hashlib.sha256(repr(parts).encode(errors="replace")).hexdigest()

    def _text_of_function(self, function: FunctionType) -> str:
        codes, names = list(_with_inner_code(function.__code__)), names_in_code(function)
        self.words |= set(names)
        constants = tuple(tuple(each for each in code.co_consts if not isinstance(each, CodeType)) for code in codes)
        outside = list(globals_of(function).values())
        for cell in function.__closure__ or ():
            with suppress(ValueError):  # the variable has no value yet
                outside.append(cell.cell_contents)
        values = self._text((constants, tuple(outside), function.__defaults__, function.__kwdefaults__), names)
        return repr([(code.co_code, code.co_names, code.co_varnames[: code.co_argcount]) for code in codes]) + values

    def _text(self, value: Any, names: Iterable[str]) -> str:
        """``names`` are those that the code may read from a module."""
        if isinstance(value, str):
            self.words.add(value)
        if isinstance(value, str | bytes | Number | np.generic | np.dtype | range | None):
            return repr(value)
        if (function := own_function(value)) and self._follows(function.__module__ or ""):
            self._mentions.append((function, ()))
            self.compiled += [value] * (value is not function)
            return "function"
        if isinstance(value, np.ndarray) and not value.dtype.hasobject:
            return f"{value.dtype} {value.shape} {hashlib.sha256(value.tobytes()).hexdigest()}"
        parts = []
        if isinstance(value, tuple | set | frozenset):
            parts = [self._text(each, names) for each in value]
        elif isinstance(value, ModuleType):  # each function reads other names from it
            held = from_module(value, names) if self._follows(value.__name__) else {}
            parts = [name + self._text(each, [n for n in names if n != name]) for name, each in held.items()]
        elif not isinstance(value, FunctionType):
            self._mentions.append((value, names))
        named = value if inspect.isroutine(value) or isinstance(value, type | ModuleType | np.ufunc) else type(value)
        name = getattr(getattr(value, "py_func", named), "__name__", "")
        return f"{name}{getattr(named, '_fields', '')}{sorted(parts) if isinstance(value, set | frozenset) else parts}"

    def _inside(self, value: Any) -> Iterable[Any]:
        match value:
            case list():
                return value
            case dict():
                return value.items()
            case np.ndarray():
                return value.flat
            case partial():
                return value.func, value.args, value.keywords
            case MethodType():
                return value.__func__, value.__self__
        kind = value if isinstance(value, type) else type(value)
        if kind.__module__.startswith("pandas") and hasattr(type(value), "axes"):
            return [each.to_numpy() for each in (value, *value.axes)]
        if kind is SimpleNamespace or (not _is_installed(kind.__module__) and self._follows(kind.__module__)):
            held = {name: each for name, each in vars(kind).items() if own_function(each) or isinstance(each, Number)}
            for name, each in getattr(value, "__dict__", {}).items() if value is not kind else ():
                held |= {} if isinstance(getattr(kind, name, None), cached_property) else {name: each}
            return sorted(held.items(), key=lambda item: item[0])
        return [repr(value)] if kind.__module__.startswith(("numba.core.types", "datetime", "pathlib")) else ()


def own_function(value: Any) -> FunctionType | None:
    """The Python function, if this is one that numba does not know by itself."""
    is_of_numba = type(value).__module__.startswith("numba.")  # such as a compiled function, or an intrinsic
    function = getattr(value, "__wrapped__", None) if is_of_numba else value
    is_own = inspect.isfunction(function) and (function.__module__ or "").partition(".")[0] not in _LIBRARIES
    return function if is_own else None


def is_users(module: str) -> bool:
    """Whether a user may edit this module between two runs."""
    return module.partition(".")[0] != "antvrp" and not _is_installed(module)


def names_in_code(function: FunctionType) -> list[str]:
    """The global names and the attributes, also those in inner functions."""
    return list(dict.fromkeys(name for code in _with_inner_code(function.__code__) for name in code.co_names))


def globals_of(function: FunctionType) -> dict[str, Any]:
    """The global values that it reads. An attribute may have the name of another, which does not count."""
    return {
        name: function.__globals__[name] for name in _global_names(function.__code__) if name in function.__globals__
    }


@lru_cache(maxsize=1024)
def _global_names(outer: CodeType) -> list[str]:
    steps = (step for code in _with_inner_code(outer) for step in dis.get_instructions(code))
    return list(dict.fromkeys(step.argval for step in steps if step.opname == "LOAD_GLOBAL"))


def from_module(module: Any, names: Iterable[str]) -> dict[str, Any]:
    """The values of these names, if this is a module that numba does not know by itself."""
    if not isinstance(module, ModuleType) or module.__name__.partition(".")[0] in _LIBRARIES:
        return {}
    return {name: getattr(module, name) for name in names if hasattr(module, name)}


def _is_installed(module: str) -> bool:
    file = getattr(sys.modules.get(module), "__file__", None) or ""
    return module.partition(".")[0] not in ("__main__", "antvrp") and (
        file.startswith(INSTALLED) or module in sys.builtin_module_names
    )


def _with_inner_code(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _with_inner_code(constant)
