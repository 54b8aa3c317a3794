"""The ant of the paper, which draws each merge from the k first feasible pairs of a list.

The *window* holds those k pairs. After a merge, the pairs that it ruled out leave the window, and the ant reads on in
the list to fill it again. Routes only grow, so a pair that is ruled out never comes back, and the list is read once.
"""

from typing import NamedTuple

import numpy as np

from antvrp.kernels.construct.attractiveness import Attractiveness, choose, logarithms
from antvrp.kernels.construct.builder import Arcs, Builder
from antvrp.kernels.construct.merging import (
    Ends,
    Pairs,
    can_merge,
    has_room,
    merge,
    new_ends,
    pairs_of,
    separate,
    write_tour,
)
from antvrp.model import Instance
from antvrp.runtime.jit import inline, kernel, trailing_zeros

_BLOCK = 62  # pairs tested at a time: their bits fit in a positive 64-bit integer


class Window(NamedTuple):
    """The candidates of one decision, Ω_k, in no particular order."""

    row: np.ndarray  # in the list
    cumulative: np.ndarray  # the running sum of their attractiveness


def new_window(k: int) -> Window:
    return Window(np.empty(k, np.uint32), np.empty(k))


class SavingsBuilder(Builder):
    """The list is given as its pairs ``i`` and ``j``. With ``resort``, it is sorted by eq. 9 in every iteration."""

    def __init__(
        self, instance: Instance, i: np.ndarray, j: np.ndarray, attractiveness: Attractiveness, k: int, resort: bool
    ) -> None:
        self.pairs = pairs_of(instance, i, j)
        super().__init__(instance, Arcs(self.pairs.i, self.pairs.j, instance.symmetric), attractiveness)
        self.k = max(min(k, len(i)), 1)
        self.resort = resort
        self._as_given = self.pairs, self.arcs, attractiveness

    def follow(self, trails: np.ndarray, may_rise_to: float = 0.0) -> None:
        self.pairs, self.arcs, self.attractiveness = self._as_given
        super().follow(trails, may_rise_to)
        if self.resort:
            order = np.argsort(-logarithms(self.attractiveness), kind="stable")
            self.reorder(order)
            self.pairs = Pairs(self.arcs.i, self.arcs.j, self.pairs.time_saved[order], self.pairs.saving[order])

    def build(self, streams: np.ndarray, tours: np.ndarray, first_ant: int) -> None:
        self.build_part(streams, tours, new_window(self.k), self.instance.n)

    def build_part(self, streams: np.ndarray, tours: np.ndarray, window: Window, most_merges: int) -> tuple[int, int]:
        """Stop after so many merges. Returns the number of candidates in the last decision, and the one drawn."""
        ends = new_ends(self.instance)
        return build_tours(ends, self.pairs, self.attractiveness, window, streams, tours, most_merges)


@kernel
def build_tours(
    ends: Ends,
    pairs: Pairs,
    attractiveness: Attractiveness,
    window: Window,
    streams: np.ndarray,
    tours: np.ndarray,
    most_merges: int,
) -> tuple[int, int]:
    """Build one tour for each stream."""
    k = len(window.row)
    size = slot = 0
    for ant in range(len(tours)):
        separate(ends)
        size = 0
        block = -_BLOCK  # the first row of the part of the list that is being read
        waiting = 0  # bit b is set if the row block + b is still to be tested
        for _ in range(most_merges):
            size = _drop_infeasible(ends, pairs, window, size)
            while size < k and (waiting or block + _BLOCK < len(pairs.i)):
                if waiting == 0:
                    block += _BLOCK
                    waiting = _with_room(ends, pairs, block)
                    continue
                row = np.uint32(block + trailing_zeros(waiting))
                waiting &= waiting - 1
                if can_merge(ends, pairs, row):
                    window.row[np.uint32(size)] = row
                    size += 1
            if size == 0:
                break
            slot = choose(attractiveness, window.row, size, window.cumulative, streams[ant : ant + 1])
            row = window.row[slot]
            merge(ends, pairs, row)
        write_tour(ends, tours[ant])
    return size, slot


# Both helpers first write the outcomes of many tests into the bits of one integer, and then visit the set bits.
# That is much faster than an `if` for each test, whose outcome the processor cannot predict.


@inline
def _with_room(ends: Ends, pairs: Pairs, block: int) -> int:
    """A bit for each pair of this block of the list that passes the quick test of capacity."""
    bits = 0
    for row in range(min(block + _BLOCK, len(pairs.i)) - 1, block - 1, -1):
        bits = 2 * bits + has_room(ends, pairs.i[np.uint64(row)], pairs.j[np.uint64(row)])
    return bits


@inline
def _drop_infeasible(ends: Ends, pairs: Pairs, window: Window, size: int) -> int:
    """Take out the pairs that the last merge ruled out. Returns the new size of the window."""
    for top in range(size, 0, -_BLOCK):
        infeasible = 0
        for slot in range(max(top - _BLOCK, 0), top):
            row = window.row[np.uint64(slot)]
            infeasible = 2 * infeasible + (not can_merge(ends, pairs, row))
        while infeasible:
            size -= 1
            window.row[np.uint64(top - 1 - trailing_zeros(infeasible))] = window.row[np.uint64(size)]
            infeasible &= infeasible - 1
    return size
