"""TSPLIB's ways of giving distances (Reinelt, 1991): matrix layouts and distance functions."""

import re
from contextlib import suppress

import numpy as np

from antvrp.model import InputError, checks

# For each triangular layout: whether it reads like the upper triangle row by row, and whether it has the diagonal.
_TRIANGLES = {
    f"{half}_{diagonal}{order}": ((half == "UPPER") == (order == "ROW"), bool(diagonal))
    for half in ("UPPER", "LOWER")
    for diagonal in ("", "DIAG_")
    for order in ("ROW", "COL")
}
FUNCTIONS = ("CEIL_2D", "FLOOR_2D", "MAN_2D", "MAX_2D", "ATT", "GEO")


def floats(text: str, where: str) -> np.ndarray:
    """The numbers in a text, whatever its line breaks."""
    with suppress(ValueError):
        return np.concatenate([np.array(line.split(), dtype=float) for line in text.split("\n")])
    for word in text.split():
        try:
            float(word)
        except ValueError:
            hint = " (VRPLIB has decimal points, and spaces between numbers)" if re.search("[,;]", word) else ""
            raise InputError(f"{where} holds {word[:40]!r}, which is no number{hint}") from None
    raise InputError(f"{where} holds something that is no number")


def explicit(values: np.ndarray, layout: str, size: int) -> np.ndarray:
    """The full matrix from an EDGE_WEIGHT_SECTION."""
    checks.choice("EDGE_WEIGHT_FORMAT", layout, ["FULL_MATRIX", *_TRIANGLES])
    upper, diagonal = _TRIANGLES.get(layout, (None, True))
    expected = size * size if upper is None else size * (size + (1 if diagonal else -1)) // 2
    if len(values) != expected:
        raise InputError(f"EDGE_WEIGHT_SECTION has {len(values)} numbers; {layout} of DIMENSION {size} has {expected}")
    if upper is None:
        return values.reshape(size, size)
    i, j = np.triu_indices(size, 0 if diagonal else 1) if upper else np.tril_indices(size, 0 if diagonal else -1)
    matrix = np.zeros((size, size))
    matrix[i, j] = matrix[j, i] = values
    return matrix


@np.errstate(all="ignore")  # unusable coordinates are reported, by name, when the instance is built
def computed(kind: str, points: np.ndarray) -> np.ndarray:
    """The full matrix of one of FUNCTIONS. MAN_2D and MAX_2D are left unrounded; the others have their own rule."""
    if kind == "GEO":  # degrees.minutes on TSPLIB's own sphere, with its own pi
        degrees = np.trunc(points)
        latitude, longitude = (3.141592 * (degrees + 5 * (points - degrees) / 3) / 180).T
        across = np.cos(longitude[:, None] - longitude)
        apart, together = np.cos(latitude[:, None] - latitude), np.cos(latitude[:, None] + latitude)
        cosine = (1 + across) * apart - (1 - across) * together
        return np.floor(6378.388 * np.arccos(np.clip(cosine / 2, -1, 1)) + 1)
    dx, dy = (np.abs(axis[:, None] - axis) for axis in points.T)
    if kind in ("MAN_2D", "MAX_2D"):
        return dx + dy if kind == "MAN_2D" else np.maximum(dx, dy)
    squares = dx**2 + dy**2
    if kind == "FLOOR_2D":
        return np.floor(np.sqrt(squares))
    return np.ceil(np.sqrt(squares / (10 if kind == "ATT" else 1)))
