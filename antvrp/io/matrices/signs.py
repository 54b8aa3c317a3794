"""Labels that are numbers look like values. These are the signs by which they are told apart."""

from antvrp.io.cells import ids, numbers
from antvrp.io.cells.grid import Row, text_of
from antvrp.io.matrices.layouts import Layout, first_count, is_text, is_zero
from antvrp.io.matrices.stops import Stops
from antvrp.io.report import Report


def has_labels(rows: list[Row], stops: Stops, report: Report) -> bool:
    """Whether the first row or column shows a sign of being labels."""
    corner = rows[0].cells[0]
    top, side = rows[0].cells[1:], [row.cells[0] for row in rows[1:]]
    if any(map(is_text, top + side)):
        return True
    if stops.match == "position":
        return False
    top, side = ([ids.loose(text_of(cell)) for cell in cells if not numbers.is_blank(cell)] for cells in (top, side))
    diagonal = [text_of(row.cell(at)) for at, row in enumerate(rows[1:], 1)]
    if is_text(corner) and text_of(corner) not in diagonal:
        return True
    if not (top and side):  # a triangle
        return not (is_zero(corner) or numbers.is_blank(corner)) and _are_ids(top or side, stops)
    if text_of(corner) == "" and len(top) == len(side) == len(diagonal) and any(diagonal):
        return True  # the corner is empty, and the rest of the diagonal is not
    if set(top) != set(side) or not _are_ids(top, stops):
        return False
    # Small whole distances from a depot called 0 can look just like the ids of the customers.
    if is_zero(corner) and "0" in stops.names and "0" not in top and max(map(len, top)) < 3:
        report.warn("its first row is read as values, though it looks like ids; confirm that with --match position")
        return False
    return True


def _are_ids(labels: list[str], stops: Stops) -> bool:
    """A short id can equal a distance by chance, so more of those must agree than of long ones."""
    known = [label for label in labels if label in stops.names]
    if len(set(labels)) < len(labels) or len(known) < 2:
        return False
    if min(map(len, known)) > 2:
        return 2 * len(known) >= len(labels)
    counts = [int(label) for label in labels if label.isdecimal()]
    are_consecutive = len(counts) == len(labels) and max(counts) - min(counts) < len(labels)
    return len(labels) > 2 and (are_consecutive or len(known) >= 0.7 * len(labels))


def only_counts(layout: Layout, rows: list[Row], stops: Stops) -> bool:
    """Whether its labels are 0, 1, 2 and so on, and do not seem to be ids of which some are missing."""
    axes = [labels for labels in (layout.side, layout.top) if labels is not None]
    if any(first_count(labels) is None for labels in axes):
        return False
    if len(axes) == 2 and is_zero(rows[0].cells[0]) and len(rows[0].cells) > layout.width:
        return False  # more likely the first row of a bare matrix
    return not set(axes[0]) & stops.names or first_count(list(dict.fromkeys(map(ids.loose, stops.keys)))) is not None
