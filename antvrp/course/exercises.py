"""The check of an exercise, and the record of answers that it keeps while a notebook is being graded."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from antvrp.course.answer_key import EXERCISES
from antvrp.course.comparing import agrees, plain
from antvrp.model import checks

_record: Path | None = None
_answered: set[str] = set()


def check_exercise(name: str, answer: Any) -> None:
    """Tell the reader whether the answer to this exercise is right, and if not, what is wrong with it.

    Args:
        name: the exercise's, which is also that of its variable or function in the chapter.
        answer: a word, a number, a list, or a function. A function is tried on several inputs.
    """
    exercise = EXERCISES[checks.choice("exercise", name, EXERCISES)]
    _note(name, {"finished": False})
    seen = exercise.observe(answer)
    _note(name, {"finished": True, "seen": seen})
    if seen is None:
        _answered.discard(name)
    print(exercise.judge(seen).message)


def keep_record(path: str) -> None:
    """From now on, write what each check observes to this file, one JSON object on each line."""
    global _record
    _record = Path(path)


def check_if_unanswered(name: str, variables: Mapping[str, Any]) -> None:
    """The notebook may have lost or replaced its call of the check. Then the variable of that name is the answer."""
    if name not in _answered:
        check_exercise(name, variables.get(name))


def _note(name: str, entry: dict[str, Any]) -> None:
    _answered.add(name)
    if _record is not None:
        with _record.open("a", encoding="utf-8") as file:
            print(json.dumps({"exercise": name, **entry}), file=file)


def check(answer: Any, expected: Any, hint: str = "") -> None:
    """The self-check of the first release, whose chapters pass it the right answer. ``None`` means not tried yet."""
    if answer is None:
        print("Not answered yet.")
    elif _are_close(answer, expected) or agrees(plain(answer), plain(expected)):
        print("Correct.")
    else:
        print(f"Not yet. {hint}".strip())


def _are_close(answer: Any, expected: Any) -> bool:
    try:
        return np.shape(answer) == np.shape(expected) and np.allclose(answer, expected, rtol=1e-3, atol=1e-12)
    except (TypeError, ValueError):
        return bool(answer == expected)
