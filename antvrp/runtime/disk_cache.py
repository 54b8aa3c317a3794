"""Machine code on disk, found by the fingerprint of the code in memory.

numba's own cache goes by the date of one file, so it misses an edit to a helper in another. This one takes its place,
through names that numba does not promise to keep. So any failure here means only that the function is compiled again.
"""

import hashlib
import os
import pickle
import sys
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary

import cloudpickle
import numba

from antvrp.runtime import saving
from antvrp.runtime.fingerprint import Fingerprint
from antvrp.runtime.run import display_stream, has_display

_MOST_FILES = 256  # for one function, or for all rules or all ants of the user's; the oldest are deleted

_first_seen: WeakKeyDictionary[Callable[..., Any], str] = WeakKeyDictionary()


def keep_on_disk(
    compiled: Any, function: Callable[..., Any], key: Callable[[], str | None], announces: bool = True
) -> None:
    """``key`` stands for all that the machine code depends on, apart from the types. With None, nothing is kept."""
    with suppress(Exception):  # no folder is writable, or numba has moved a name
        from numba.core.caching import FunctionCache

        class Cache(_Files, FunctionCache):
            pass

        compiled._cache = Cache(function, key, announces)


def kernel_key(function: Callable[..., Any], options: Any) -> str | None:
    """None if a reload has changed a name under a helper that may already be compiled with the old value."""
    found = Fingerprint(function, options)
    is_unchanged = [_first_seen.setdefault(each, text) == text for each, text in found.functions.items()]
    return found.digest if all(is_unchanged) else None


class _Files:
    """One file for each key and signature. There is no index, so two processes cannot mix their files up."""

    _impl: Any
    cache_path: str

    def __init__(self, function: Callable[..., Any], key: Callable[[], str | None], announces: bool) -> None:
        super().__init__(function)  # type: ignore[call-arg]
        self._stem, self._key, self._announces = f"{function.__module__}.{function.__name__}", key, announces
        self._paths: dict[Any, Path] = {}

    def load_overload(self, signature: Any, context: Any) -> Any:
        """numba asks here before it compiles."""
        context.refresh()
        with suppress(Exception):  # the file is missing or damaged, or names a class that is gone
            self._paths.pop(signature, None)
            if (key := self._key()) is not None:
                checks, processor = os.environ.get("NUMBA_BOUNDSCHECK"), context.codegen().magic_tuple()
                machine = (sys.version, numba.__version__, checks, processor)
                digest = hashlib.sha256(repr((key, described(signature), machine)).encode()).hexdigest()
                path = self._paths[signature] = Path(self.cache_path, f"{self._stem}.{digest[:24]}.nbc")
                return self._impl.rebuild(context, pickle.loads(path.read_bytes()))
        if self._announces:
            _announce()
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        with suppress(Exception), warnings.catch_warnings(action="ignore"):  # the disk is full or read-only
            if self._impl.check_cachable(result):
                (path := self._paths[signature]).parent.mkdir(parents=True, exist_ok=True)
                with saving.replacing(path) as scratch:
                    scratch.write_bytes(cloudpickle.dumps(self._impl.reduce(result)))
                files = sorted(path.parent.glob(f"{self._stem}.*.nbc"), key=lambda file: file.stat().st_mtime)
                for old in files[:-_MOST_FILES]:
                    old.unlink()


@cache
def _announce() -> None:
    if has_display():
        note = "antvrp is compiling. A method's first run takes 5 to 20 seconds for that; later runs do not."
        print(note, file=display_stream(), flush=True)


def described(kind: Any) -> Any:
    """The name of a named tuple's type lacks its module and its fields, whose order the machine code depends on."""
    members = kind if isinstance(kind, tuple) else getattr(kind, "types", ())
    return (
        str(kind),
        getattr(kind, "instance_class", None),
        getattr(kind, "fields", None),
        [described(member) for member in members],
    )
