"""The self-check of the first release, whose chapters pass it the right answer. Newer ones use ``check_exercise``."""

from typing import Any

import numpy as np

from antvrp.course.comparing import agrees, plain


def check(answer: Any, expected: Any, hint: str = "") -> None:
    """Tell the reader whether an answer is right. ``None`` means not tried yet."""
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
