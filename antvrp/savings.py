"""The savings list (eq. 8), and Clarke and Wright's greedy walk down it."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from antvrp.kernels.construct import merging
from antvrp.kernels.improve import repair
from antvrp.kernels.sorting import largest_first
from antvrp.kernels.tours import empty_tours, per_instance, to_solution
from antvrp.model import Instance, Solution, checks, geometry
from antvrp.model.validation import frozen

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["SavingsList", "clarke_wright", "savings_list", "savings_matrix"]

FULL_LIST_UP_TO = 1_000  # customers; Clarke-Wright pairs only near neighbours beyond that
_NEIGHBOURS = 30


@dataclass(frozen=True, eq=False)
class SavingsList:
    """Pairs of customers with a positive saving, the largest first; ties are in order of (i, j).

    On a symmetric instance each pair stands once, with i < j. Otherwise (i, j) means driving from i to j.
    """

    i: np.ndarray
    j: np.ndarray
    saving: np.ndarray

    def __len__(self) -> int:
        return len(self.saving)

    def to_frame(self) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame({"i": self.i, "j": self.j, "saving": self.saving})


def savings_matrix(instance: Instance) -> np.ndarray:
    """Eq. 8 for all nodes: ``s[i, j] = d[i, 0] + d[0, j] - d[i, j]``, with zeros on the diagonal."""
    d = instance.distance_matrix
    savings = d[:, :1] + d[:1, :] - d
    np.fill_diagonal(savings, 0)
    return savings


@per_instance
def savings_list(instance: Instance) -> SavingsList:
    """The positive savings of eq. 8, sorted."""
    return _listed(instance, savings_matrix(instance))


def list_of(instance: Instance, heuristic: np.ndarray) -> SavingsList:
    """The list for other values than the savings. On a symmetric instance, a pair has the mean of both directions."""
    values = heuristic / 2 + heuristic.T / 2 if instance.symmetric else heuristic.copy()
    values[0, :] = values[:, 0] = 0  # the depot is in no pair
    return _listed(instance, values)


def _listed(instance: Instance, savings: np.ndarray) -> SavingsList:
    i, j = np.nonzero(np.triu(savings > 0) if instance.symmetric else savings > 0)
    return _sorted(i, j, savings[i, j])


def clarke_wright(instance: Instance) -> Solution:
    """Start with one route for each customer, and make every feasible merge in order of savings.

    Beyond 1,000 customers the list holds only pairs of near neighbours, so that memory grows with n and not n².
    If the routes outnumber the fleet, the lightest are shared out among the others where that is possible.
    """
    tour = _greedy_tour(instance)
    if repair.may_be_needed(instance) and instance.n <= checks.MAX_MATRIX_CUSTOMERS:
        repair.repair(instance, tour[None])
    return to_solution(instance, tour)


def _greedy_tour(instance: Instance) -> np.ndarray:
    ends, tour = merging.new_ends(instance), empty_tours(instance, 1)[0]
    if instance.n <= FULL_LIST_UP_TO:
        listed = savings_list(instance)
        merging.merge_in_order(ends, merging.pairs_of(instance, listed.i, listed.j), tour, True)
        return tour
    # When the near pairs are used up, the route ends that are left have new nearest neighbours among themselves.
    open_ends, afresh = np.arange(1, instance.n + 1), True
    while len(open_ends) > 1:
        listed = _near_savings(instance, open_ends)
        if not merging.merge_in_order(ends, merging.pairs_of(instance, listed.i, listed.j), tour, afresh):
            break
        load = np.minimum(ends.as_first, ends.as_last)[1:]
        open_ends, afresh = 1 + np.flatnonzero(load + load.min() <= ends.max_load), False
    return tour


def _near_savings(instance: Instance, customers: np.ndarray) -> SavingsList:
    """The savings list of each of these customers with its nearest among them."""
    near = geometry.nearest(instance, customers, _NEIGHBOURS)
    i, j = np.repeat(customers, near.shape[1]), customers[near.ravel()]
    if instance.symmetric:
        i, j = np.minimum(i, j), np.maximum(i, j)
    arcs = np.sort((i * (instance.n + 1) + j)[i != j])
    i, j = np.divmod(arcs[np.diff(arcs, prepend=-1) > 0], instance.n + 1)
    nodes = np.arange(instance.n + 1)
    saving = instance.distance(nodes, 0)[i] + instance.distance(0, nodes)[j] - instance.distance(i, j)
    return _sorted(i[saving > 0], j[saving > 0], saving[saving > 0])


def _sorted(i: np.ndarray, j: np.ndarray, saving: np.ndarray) -> SavingsList:
    order = largest_first(saving)
    return SavingsList(frozen(i[order]), frozen(j[order]), frozen(saving[order]))
