"""The three kinds of exercise.

Checking has two halves. ``observe`` runs the student's answer and keeps only plain data, and ``judge`` compares that
data with the right answer. When notebooks are graded, the second half runs outside the student's process.
"""

import sys
import traceback
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from types import FrameType
from typing import Any, NamedTuple

import numpy as np

from antvrp.course.comparing import agrees, difference, plain, word
from antvrp.model import checks

Inputs = Mapping[str, tuple[Any, ...]]  # the arguments of each call, by a description that fits after "For"
_MOST_LINES = 1_000_000


class Verdict(NamedTuple):
    right: bool
    message: str


RIGHT = Verdict(True, "Correct.")
NOT_ANSWERED = Verdict(False, "Not answered yet.")


@dataclass(frozen=True)
class Question:
    """The answer is a number, one of the ``choices``, or a list of either. A whole number must be exact."""

    name: str
    expected: Any
    hint: str
    choices: tuple[str, ...] = ()

    def observe(self, answer: Any) -> Any:
        return None if answer is None or answer is ... else plain(answer)

    def judge(self, seen: Any) -> Verdict:
        if seen is None:
            return NOT_ANSWERED
        if agrees(seen, self.expected):
            return RIGHT
        return Verdict(False, f"Not yet. {self._wrong_form(seen) or f'{checks.brief(seen)} is not it. {self.hint}'}")

    def _wrong_form(self, seen: Any) -> str | None:
        if isinstance(self.expected, list) and not (isinstance(seen, list) and len(seen) == len(self.expected)):
            return f"Give a list of {len(self.expected)}."
        items = seen if isinstance(self.expected, list) else [seen]
        if self.choices and not {word(item) for item in items} <= set(map(word, self.choices)):
            return f"Answer with {' or '.join(map(repr, self.choices))}."
        if not self.choices and not all(isinstance(item, int | float) for item in items):
            return "Give numbers, without quotes." if len(items) > 1 else "Give one number, without quotes."
        return None


@dataclass(frozen=True)
class Program:
    """The answer is a function, which must do what ``reference`` does. The exercise has that function's name.

    ``normal`` puts a plain result into the one form in which it is compared, such as routes in sorted order.
    """

    reference: Callable[..., Any]
    inputs: Callable[[], Inputs]
    hint: str
    normal: Callable[[Any], Any] = plain

    @property
    def name(self) -> str:
        return self.reference.__name__

    def observe(self, answer: Any) -> Any:
        return _observe(answer, answer, self.inputs())

    def judge(self, seen: Any) -> Verdict:
        return _judge(seen, self.inputs(), self._fault, self.hint)

    def _fault(self, result: Any, *arguments: Any) -> str | None:
        return difference(self.normal(result), self.normal(plain(self.reference(*arguments))))


@dataclass(frozen=True)
class Assignment:
    """The long exercise of a week. The answer is a function, and many results may be right.

    ``trial(answer, *arguments)`` runs it on one generated input, and returns what it did. From the plain form of that,
    ``fault(done, *arguments)`` says what is wrong, or returns None.
    """

    name: str
    inputs: Callable[[], Inputs]
    trial: Callable[..., Any]
    fault: Callable[..., str | None]

    def observe(self, answer: Any) -> Any:
        def run(*arguments: Any) -> Any:
            with limited(answer):
                done = plain(self.trial(answer, *arguments))
            if repr(...) in str(done):
                raise ValueError("its result still has a `...` of the skeleton")
            return done

        return _observe(answer, run, self.inputs())

    def judge(self, seen: Any) -> Verdict:
        return _judge(seen, self.inputs(), self.fault, "")


def _observe(answer: Any, run: Callable[..., Any], inputs: Inputs) -> Any:
    if not callable(answer):
        return None if answer is None else "not a function"
    calls: list[dict[str, Any]] = []
    for arguments in inputs.values():
        is_endless = calls and calls[-1].get("error", "").startswith(EndlessLoopError.__name__)
        calls.append(calls[-1] if is_endless else _call(answer, run, arguments))  # one long wait is enough
    return None if all(call == {"result": None} for call in calls) else calls


def _call(answer: Any, run: Callable[..., Any], arguments: tuple[Any, ...]) -> dict[str, Any]:
    try:
        with np.errstate(divide="ignore", invalid="ignore"):
            return {"result": plain(run(*arguments))}
    except NotImplementedError:  # a skeleton begins with this
        return {"result": None}
    except Exception as error:  # the student's code may raise anything
        return {"error": f"{type(error).__name__}: {error}"[:300] + _line_of(answer, error)}


def _line_of(answer: Any, error: Exception) -> str:
    """The last line of the answer's own cell or file that the error passed through."""
    source = getattr(getattr(answer, "__code__", None), "co_filename", None)
    lines = [frame.line for frame in traceback.extract_tb(error.__traceback__) if frame.filename == source]
    return f", in the line `{lines[-1][:100]}`" if lines and lines[-1] else ""


def _judge(seen: Any, inputs: Inputs, fault_in: Callable[..., str | None], hint: str) -> Verdict:
    if seen is None:
        return NOT_ANSWERED
    if not isinstance(seen, list) or len(seen) != len(inputs):
        return Verdict(False, "Not yet. Pass the function itself, without calling it.")
    failed = []
    for call, (about, arguments) in zip(seen, inputs.items(), strict=True):
        try:
            fault = f"it raised {call['error']}" if "error" in call else fault_in(call["result"], *arguments)
        except (TypeError, ValueError, LookupError, ArithmeticError):
            fault = "the result does not have the form that the exercise asks for"
        if fault:
            failed.append(f"For {about}, {fault}.")
    if not failed:
        return RIGHT
    return Verdict(False, f"Not yet. It fails on {len(failed)} of {len(inputs)} inputs.\n{failed[0]}\n{hint}".strip())


Exercise = Question | Program | Assignment


class EndlessLoopError(Exception):
    pass


@contextmanager
def limited(function: Callable[..., Any]) -> Iterator[None]:
    """Limit the lines that one call runs in its own cell or file. Unlike time, they are the same everywhere."""
    code = getattr(function, "__code__", None)
    if code is None or sys.gettrace() is not None:  # a debugger is at work
        yield
        return
    lines = 0

    def on_line(frame: FrameType, event: str, argument: Any) -> Any:
        nonlocal lines
        lines += 1
        if lines > _MOST_LINES:
            raise EndlessLoopError(f"{_MOST_LINES:,} lines have run, so a loop seems never to end")
        return on_line

    def on_call(frame: FrameType, event: str, argument: Any) -> Any:
        nonlocal lines
        if frame.f_code is code:
            lines = 0
        return on_line if frame.f_code.co_filename == code.co_filename else None

    sys.settrace(on_call)
    try:
        yield
    finally:
        sys.settrace(None)
