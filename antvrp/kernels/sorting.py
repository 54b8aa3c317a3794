"""A stable sort of millions of savings, quick enough for short time limits."""

import numpy as np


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
