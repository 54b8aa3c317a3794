"""A stable sort of millions of savings, quick enough for short time limits."""

import numpy as np


def largest_first(values: np.ndarray) -> np.ndarray:
    """``np.argsort(-values, kind="stable")`` for positive values.

    numpy sorts plain integers many times faster than it sorts indices. The bits of a positive float, read as an integer,
    keep its order. So each value's last bits make room for its index, and a second sort mends what that rounding upset.
    """
    index_bits = np.uint64(len(values).bit_length())
    keys = ~np.asarray(values, dtype=np.float64).view(np.uint64) >> index_bits << index_bits
    keys |= np.arange(len(values), dtype=np.uint64)
    keys.sort()
    order = (keys & np.uint64(2 ** int(index_bits) - 1)).view(np.int64)
    nearly_sorted = -values[order]
    return order[np.argsort(nearly_sorted, kind="stable")] if np.any(np.diff(nearly_sorted) < 0) else order
