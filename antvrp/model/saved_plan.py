"""A plan by the ids of its stops and the names of its vehicles, so that it fits a table that has changed since."""

import warnings
from itertools import chain
from typing import NamedTuple

from antvrp.model.checks import InputError, listing
from antvrp.model.fleet import Fleet
from antvrp.model.instance import Instance
from antvrp.model.solution import Solution


class SavedPlan(NamedTuple):
    """Each list has an entry for each route. None stands for what the source of the plan does not say."""

    ids: list[list[str]]
    depot: str | None
    numbers: list[list[int]] | None  # of the same customers, in the instance for which the plan was made
    vehicles: list[int] | None
    vehicle_names: list[str] | None

    @classmethod
    def of(cls, solution: Solution) -> "SavedPlan":
        numbers, vehicles = list(map(list, solution.routes)), list(solution.vehicles or ())
        return cls(solution.labels, solution.instance.labels[0], numbers, vehicles or None, solution.vehicle_names)

    def on(self, instance: Instance) -> Solution:
        """Stops that the instance lacks are left out, with a warning. Its new stops are not visited."""
        return Solution(instance, self._routes(instance), vehicles=self._vehicles(instance))

    def _routes(self, instance: Instance) -> list[list[int]]:
        number_of, stops = {label: c for c, label in enumerate(instance.labels) if c}, list(chain(*self.ids))
        unknown = [stop for stop in stops if stop not in number_of]
        has_other_depot = self.depot in number_of or instance.labels[0] in stops
        is_renumbered = has_other_depot and {self.depot, *stops} != set(instance.labels)
        if self.numbers is not None and self.only_counts() and (is_renumbered or unknown == stops):
            return self.numbers
        if has_other_depot:
            depot = self.depot or "ID"
            raise InputError(f"the plan has another depot than {instance.labels[0]}; name it with --depot {depot}")
        if stops and len(unknown) == len(stops):
            fault = f"the instance has none of the plan's stops ({listing(stops, 3)})"
            advice = "if its ids are in another column, pass --column id=NAME"
            if self.numbers is None or len(stops) != instance.n:
                raise InputError(f"{fault}; {advice}")
            warnings.warn(f"{fault}, so they are matched by their order in the file; {advice}", stacklevel=4)
            return self.numbers
        if unknown:
            advice = "if they are not cancelled, put them back under these ids"
            warnings.warn(f"{listing(unknown)} left the plan, as the instance lacks them; {advice}", stacklevel=4)
        return [[number_of[stop] for stop in route if stop in number_of] for route in self.ids]

    def only_counts(self) -> bool:
        """Whether the ids are only the numbers of the rows, from 0 as for a table or from 1 as in VRPLIB."""
        numbers = list(chain(*self.numbers or ()))
        return any(list(chain(*self.ids)) == [str(c + first) for c in numbers] for first in (0, 1))

    def _vehicles(self, instance: Instance) -> list[int] | None:
        """By name if the fleet knows any of the names. A vehicle that it lacks gets a number beyond it."""
        if instance.vehicles is None:
            is_distinct = self.vehicles is not None and len(set(self.vehicles)) == len(self.ids)
            return self.vehicles if is_distinct else list(range(1, len(self.ids) + 1))
        if self.vehicles is None:
            return None
        fleet, names = Fleet(instance), self.vehicle_names or [""] * len(self.vehicles)
        everyone = range(1, fleet.size + 1)
        number_of = dict(zip(fleet.names_of(everyone), everyone, strict=True))
        unnamed = [f"vehicle {number}" for number in self.vehicles]
        number_of = {name.removesuffix(" 1"): number for name, number in number_of.items()} | number_of
        found = [number_of.get(name) or number_of.get(name.removesuffix(" 1")) for name in names]  # Van is Van 1
        by_number = fleet.renumbered(self.vehicles, len(set(chain(*self.ids))))
        if not any(found):
            return by_number if len(fleet.kinds) > 1 else None
        return [
            by_number[r] if names[r] == unnamed[r] else found[r] or fleet.size + 1 + r for r in range(len(self.ids))
        ]
