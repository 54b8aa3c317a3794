"""Which row of a table is the depot."""

from antvrp.io.cells import ids, units
from antvrp.io.cells.grid import text_of
from antvrp.io.report import Report
from antvrp.io.tables import columns
from antvrp.io.tables.other_columns import YES
from antvrp.io.tables.table import Table
from antvrp.io.tables.values import DEPOT_WORDS, is_nothing, says_depot
from antvrp.model import InputError, checks


def find_depot(table: Table, labels: list[str], told: str | None, report: Report) -> tuple[int, str]:
    """The row that the user names, else the one that says so, else the first if it has no demand. And the reason."""
    if told is not None:
        if (match := ids.match([told], labels)) is None:
            raise InputError(f"there is no stop {told!r} to be the depot; the ids are {checks.listing(labels)}")
        return match.positions[0], "by the option"
    demands = table.cells("demand") if "demand" in table.roles else [0]  # a tour can start anywhere
    no_demand = [at for at, cell in enumerate(demands) if is_nothing(cell) and text_of(cell)[:1] != "#"]

    def saying(role: str, words: set[str]) -> list[int]:
        cells = table.cells(role) if role in table.roles else []
        return [at for at, cell in enumerate(cells) if columns.simple(text_of(cell).removesuffix(".0")) in words]

    clues = (
        saying("type", DEPOT_WORDS),
        saying("depot", YES | DEPOT_WORDS),
        saying("id", {"depot"}),
        [at for at in no_demand if any(map(says_depot, table.rows[at].cells))],
    )
    for found in clues:
        if len(found) > 1:
            names = checks.listing(labels[at] for at in found)
            raise InputError(f"several depots ({names}) are not supported; if only one is, name it with --depot")
        if found:
            is_plain = found is not clues[-1] or any(
                units.words(cell) == ["depot"] for cell in table.rows[found[0]].cells
            )
            rivals = {*clues[0], *clues[1], *clues[2], *([] if is_plain else no_demand)} - set(found)
            if rivals:
                others = checks.listing(labels[at] for at in sorted(rivals))
                report.warn(f"{labels[found[0]]} is taken as the depot, but it could also be {others}; see --depot")
            return found[0], "which says so"
    if no_demand[:1] != [0]:
        raise InputError(
            f"which row is the depot? None is called so, and the first ({labels[0]}) has a demand; "
            "name it with --depot ID"
        )
    if len(no_demand) > 1:
        others = checks.listing(labels[at] for at in no_demand[1:])
        report.warn(f"the first row is taken as the depot, but there is no demand at {others} either; see --depot")
    return 0, "the first, which has no demand"
