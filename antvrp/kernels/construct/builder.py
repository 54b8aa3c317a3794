"""What the constructions have in common: they read the trails, and build tours from them."""

from typing import NamedTuple

import numpy as np

from antvrp.kernels.construct.attractiveness import Attractiveness, trail_power
from antvrp.kernels.tours import NODE
from antvrp.model import Instance
from antvrp.runtime.jit import inline, kernel


class Arcs(NamedTuple):
    """The arc of each option."""

    i: np.ndarray
    j: np.ndarray
    undirected: bool  # an option stands for both directions, and its trail is their mean


def all_arcs(instance: Instance) -> Arcs:
    """The option number ``i * (n + 1) + j`` is the arc from i to j."""
    i, j = np.indices((instance.n + 1, instance.n + 1), NODE)
    return Arcs(i.ravel(), j.ravel(), False)


class Builder:
    """What all ants of an iteration share. A subclass is one construction."""

    def __init__(self, instance: Instance, arcs: Arcs, attractiveness: Attractiveness) -> None:
        self.instance, self.arcs, self.attractiveness = instance, arcs, attractiveness
        self.both_ways = instance.symmetric  # whether an ant lays pheromone on both directions of an arc
        self._option_of: np.ndarray | None = None

    def build(self, streams: np.ndarray, tours: np.ndarray, first_ant: int) -> None:
        """Build one tour for each random stream. Several threads may call this at once."""
        raise NotImplementedError

    def follow(self, trails: np.ndarray, may_rise_to: float = 0.0) -> None:
        """Read all trails. ``may_rise_to`` is the strongest that :meth:`follow_along` will bring."""
        self._strongest = _weigh_all(self.attractiveness, self.arcs, trails, may_rise_to)

    def follow_along(self, trails: np.ndarray, path: np.ndarray) -> None:
        """Read the trails again, along one ant's path only."""
        if self._option_of is None:
            self._option_of = np.full(trails.size, -1, np.int32)
            self._option_of.reshape(trails.shape)[self.arcs.i, self.arcs.j] = np.arange(len(self.arcs.i))
        _weigh_along(self.attractiveness, self.arcs, trails, self._strongest, self._option_of, path)

    def reorder(self, order: np.ndarray) -> None:
        """Number the options anew."""
        weight, trail, power, log_power, alpha, q0 = self.attractiveness
        self.attractiveness = Attractiveness(weight[order], trail[order], power[order], log_power[order], alpha, q0)
        self.arcs = Arcs(self.arcs.i[order], self.arcs.j[order], self.arcs.undirected)
        self._option_of = None


@kernel
def _weigh_all(attractiveness: Attractiveness, arcs: Arcs, trails: np.ndarray, strongest: float) -> float:
    """Eq. 9 for every option. Returns the strongest trail, by which all are divided."""
    for option in range(len(arcs.i)):
        attractiveness.trail[option] = _trail_of(arcs, trails, option)
        strongest = max(strongest, attractiveness.trail[option])
    previous, power = -1.0, 0.0
    for option in range(len(arcs.i)):
        if attractiveness.trail[option] != previous:  # all arcs that no ant has used have one and the same trail
            previous = attractiveness.trail[option]
            power = trail_power(attractiveness.alpha, previous, strongest)
        attractiveness.weight[option] = attractiveness.heuristic_power[option] * power
    return strongest


@kernel
def _weigh_along(
    attractiveness: Attractiveness,
    arcs: Arcs,
    trails: np.ndarray,
    strongest: float,
    option_of: np.ndarray,
    path: np.ndarray,
) -> None:
    for arc in path:
        option = option_of[arc]
        if option >= 0:
            attractiveness.trail[option] = _trail_of(arcs, trails, option)
            power = trail_power(attractiveness.alpha, attractiveness.trail[option], strongest)
            attractiveness.weight[option] = attractiveness.heuristic_power[option] * power


@inline
def _trail_of(arcs: Arcs, trails: np.ndarray, option: int) -> float:
    i, j = arcs.i[option], arcs.j[option]
    return trails[i, j] / 2 + trails[j, i] / 2 if arcs.undirected else trails[i, j]
