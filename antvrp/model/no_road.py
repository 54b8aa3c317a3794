"""A matrix can only say "no road" with a very large number. This finds such a number in a plan."""

import re
from typing import TYPE_CHECKING

import numpy as np

from antvrp.model.checks import listing

if TYPE_CHECKING:
    from antvrp.model.solution import Solution

_LEAST = 999
_SAME = 0.99  # of the longest leg


def driven(solution: "Solution") -> str | None:
    """A sentence that names the plan's legs without a road, if it has any."""
    instance = solution.instance
    for what, matrix in (("distance", instance.distances), ("duration", instance.durations)):
        if matrix is None or not solution.routes:
            continue
        starts, ends = np.array(solution.arcs).T
        legs = matrix[starts, ends]
        longest = float(legs.max())
        if _stands_apart(longest, legs) and _stands_apart(longest, matrix, needs_others=True):
            labels = instance.labels
            names = [f"{labels[starts[k]]} to {labels[ends[k]]}" for k in np.flatnonzero(legs >= _SAME * longest)]
            return f'the plan drives from {listing(names)}, where the {what} of {longest:.10g} seems to mean "no road"'
    return None


def _stands_apart(value: float, among: np.ndarray, needs_others: bool = False) -> bool:
    """Whether the value is 1,000 times the next smaller one, or 3 times if it is 9999, 1e6, 2**31 - 1 or the like."""
    if value < _LEAST:
        return False
    next_smaller = among.max(where=among < _SAME * value, initial=0)
    digits = f"{value:.15g}".partition("e")[0].replace(".", "")
    invented = re.fullmatch("9{3,}0*|10*", digits) or np.log2(value + 1) in (15, 16, 31, 32)
    return bool(value >= (3 if invented else 1000) * next_smaller and (next_smaller > 0 or not needs_others))
