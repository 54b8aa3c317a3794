"""A kind of vehicle."""

import math
from dataclasses import dataclass

from antvrp.model import checks


@dataclass(frozen=True)
class Vehicle:
    """A route costs ``fixed_cost`` plus ``distance_cost`` times its distance. An unused vehicle costs nothing.

    Attributes:
        capacity: what it carries.
        count: how many of this kind there are. None is as many as needed.
        max_duration: its own limit on a route's duration. The instance's limit holds too.
        name: for the plan. Several vehicles of one kind get a number after it.
    """

    capacity: float
    count: int | None = None
    max_duration: float | None = None
    fixed_cost: float = 0
    distance_cost: float = 1
    name: str | None = None

    def __post_init__(self) -> None:
        of = " of a vehicle" if self.name is None else f" of {self.name}"
        has_limit = self.max_duration not in (None, math.inf)
        vars(self).update(
            capacity=checks.positive("the capacity" + of, self.capacity),
            count=None if self.count is None else checks.whole("the count" + of, self.count, 0, 10**6),
            max_duration=checks.positive("the max_duration" + of, self.max_duration) if has_limit else None,
            fixed_cost=checks.number("the fixed cost" + of, self.fixed_cost, most=checks.MAX_MAGNITUDE),
            distance_cost=checks.number("the distance cost" + of, self.distance_cost, most=checks.MAX_MAGNITUDE),
            name=None if self.name is None else str(self.name),
        )
