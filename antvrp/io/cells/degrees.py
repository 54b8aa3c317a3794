"""Longitudes and latitudes that a file calls x and y."""

import numpy as np


def look_like(points: np.ndarray) -> bool:
    """Whether the points are in the range of degrees, have several decimals, and lie together far from (0, 0)."""
    if not np.isfinite(points).all():
        return False
    smaller, larger = np.sort(np.abs(points).max(axis=0))
    has_decimals = np.mean(np.abs(points - points.round(1)) > 1e-9) > 0.5
    extent, from_origin = np.ptp(points, axis=0).max(), np.abs(points).max(axis=1).min()
    return bool(
        smaller <= 90
        and larger <= 180
        and has_decimals
        and from_origin > max(0.8 * extent, 3)
        and (extent < 20 or points.max(axis=0).min() < 0)
    )
