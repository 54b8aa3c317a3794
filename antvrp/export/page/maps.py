"""Where the page draws each stop. The template draws the maps as SVG, so they need no network and print sharply."""

import numpy as np

from antvrp.model import Instance
from antvrp.plot.maps import places

OVERVIEW, OF_SHEET = np.array([900, 620]), np.array([420, 260])  # width and height, in the units of the SVG
_MARGIN, _APART = 16, 20  # the second is the width of a stop's number on a sheet


def projected(instance: Instance) -> np.ndarray:
    """North is up. Degrees become Mercator's, which keeps shapes as street maps show them."""
    x, y = places(instance).T
    if instance.metric == "great-circle":
        x, y = np.radians(x), np.arcsinh(np.tan(np.radians(np.clip(y, -85, 85))))
    return np.column_stack([x, -y])


def fitted(points: np.ndarray, in_view: np.ndarray, size: np.ndarray) -> np.ndarray:
    """The points on a map of this size that just holds those ``in_view``."""
    extent = (np.ptp(in_view, axis=0) / (size - 2 * _MARGIN)).max() or 1
    return (points - (in_view.min(axis=0) + in_view.max(axis=0)) / 2) / extent + size / 2


def of_sheet(way: np.ndarray, is_shown: np.ndarray) -> np.ndarray:
    """A far depot stays off the map, and stops whose numbers would cover each other are moved apart."""
    stops = way[is_shown]
    is_far = len(stops) > 2 and np.ptp(way, axis=0).max() > 1.7 * np.ptp(stops, axis=0).max() > 0
    drawn = fitted(way, stops if is_far else way, OF_SHEET)
    drawn[is_shown] += 0.01 * np.sin(np.arange(stops.size) ** 2).reshape(-1, 2)  # parts orders at one address
    for _ in range(200):
        offsets = drawn[is_shown, None] - drawn
        distances = np.maximum(np.linalg.norm(offsets, axis=2, keepdims=True), 1e-9)
        pushes = (offsets / distances * np.maximum(_APART - distances, 0) / 2).sum(axis=1)
        if np.abs(pushes).max() < 0.1:
            break
        drawn[is_shown] = np.clip(drawn[is_shown] + pushes, _APART / 2, OF_SHEET - _APART / 2)
    return drawn
