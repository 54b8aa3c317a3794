"""An ant's penalty weights between anneals, and what it does about an overload that will not go away.

Within an anneal, the kernel adapts the weights in small steps. The rules here are for vehicles that must be filled
almost exactly, where that is too slow.
"""

import numpy as np

from antvrp.methods.focused.step.links import FAR
from antvrp.methods.focused.subproblem import Subproblem

_RISE, _HIGHEST = 3, 1e5  # of a weight, while the ant has never been feasible
_PACKING_WEIGHT = 30  # until then, the temperature is 1 for each 30 times the first weight of the load
_PACKING_HOTTEST = 5.0


class PenaltyManager:
    """One weight for each kind of limit, the load first.

    ``first`` is the first penalty for a whole load or day too much, in round trips to a typical customer, or None if no
    limit may be broken. ``may_raise_temperature`` lets the ant get hotter than its schedule until it is feasible.
    """

    def __init__(self, subproblem: Subproblem, first: float | None, may_raise_temperature: bool) -> None:
        out = subproblem.data.out
        round_trip = max(
            float(np.median(out[subproblem.n, : subproblem.n] + out[: subproblem.n, subproblem.n])),
            subproblem.short_arc,
        )
        self._first = (
            np.full(4, FAR) if first is None else np.minimum(first * round_trip * subproblem.penalty_factors, FAR)
        )
        self._may_raise_temperature = may_raise_temperature
        self.now = self._first
        self.has_been_feasible = False

    @property
    def moderate(self) -> np.ndarray:
        """Between the first weights and the present ones, which vary widely and may be at an extreme."""
        return np.sqrt(self.now * self._first)

    @property
    def lowest_temperature(self) -> float:
        """In full vehicles, an overload has to wander far until it meets some room. That takes a high temperature."""
        if self.has_been_feasible or not self._may_raise_temperature or self.now[0] <= self._first[0] * _RISE**2:
            return 0.0
        return min(self.now[0] / self._first[0] / _PACKING_WEIGHT, _PACKING_HOTTEST)

    def raise_fast(self) -> None:
        """Raise the weight of each limit that stays broken. A weight that gets very high starts anew."""
        rises = self.now >= self._first
        rises[0] &= self.lowest_temperature < _PACKING_HOTTEST  # from there on, temperature does more than weight
        raised = np.minimum(np.where(rises, _RISE * self.now, self.now), FAR)
        self.now = np.where(raised > _HIGHEST * self._first, self._first, raised)
