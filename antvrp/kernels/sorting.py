"""Putting the options of an ant in order: all savings, or the few nearest cities. Both are stable and quick."""

import numpy as np

from antvrp.kernels.tours import NODE

CANDIDATES = 20  # as in ACOTSP, for the ants and for the local search


def largest_first(values: np.ndarray) -> np.ndarray:
    """``np.argsort(-values, kind="stable")`` for positive values.

    numpy sorts plain integers many times faster than it sorts indices. The bits of a positive float, read as an
    integer, keep its order. So each value's last bits make room for its index, and a second sort mends what that upset.
    """
    index_mask = np.uint64(2 ** len(values).bit_length() - 1)
    keys = ~np.asarray(values, dtype=np.float64).view(np.uint64)
    keys &= ~index_mask
    keys |= np.arange(len(values), dtype=np.uint32)
    keys.sort()
    keys &= index_mask
    order = keys.view(np.int64)
    nearly_sorted = values[order]
    is_sorted = np.all(nearly_sorted[:-1] >= nearly_sorted[1:])
    return order if is_sorted else order[np.argsort(-nearly_sorted, kind="stable")]


def candidate_lists(remoteness: np.ndarray, k: int) -> np.ndarray:
    """A row for each city: the k others with the lowest values in its row of ``remoteness``, the lowest first."""
    values = remoteness.copy()
    np.fill_diagonal(values, np.inf)
    k = min(k, len(values) - 1)
    # Only what is as low as a row's k-th value is sorted. Of equal values, the city with the lower number comes first.
    rows, cities = np.nonzero(values <= np.partition(values, k - 1)[:, [k - 1]])
    cities = cities[np.lexsort((values[rows, cities], rows))]
    return cities[np.searchsorted(rows, np.arange(len(values)))[:, None] + np.arange(k)].astype(NODE)
