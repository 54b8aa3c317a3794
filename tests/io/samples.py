"""One small problem, in several forms."""

import numpy as np

IDS = ["Depot", "Bäckerei", "007", "NA"]
POINTS = [[0, 0], [3, 0.5], [3.25, 4], [0, 4]]
DEMANDS = [0, 4, 5.5, 6]
ROWS = [["name", "x", "y", "demand"], *([i, *p, d] for i, p, d in zip(IDS, POINTS, DEMANDS, strict=True))]
ROAD = np.array([[0, 3, 5.5, 4], [4, 0, 4, 6], [7, 2, 0, 3], [9, 5, 1, 0]])


def plus(name, *cells):
    """The rows with one more column."""
    return [[*row, cell] for row, cell in zip(ROWS, (name, *cells), strict=True)]


def assert_is_the_sample(instance, depot="Depot"):
    assert (list(instance.labels), instance.coordinates.tolist()) == ([depot, *IDS[1:]], POINTS)
    assert (instance.demands.tolist(), instance.rounding) == (DEMANDS, "none")


def csv_text(rows=ROWS, separator=",", mark=".", newline="\n"):
    def cell(value):
        return value if isinstance(value, str) else f"{value:g}".replace(".", mark)

    return "".join(separator.join(map(cell, row)) + newline for row in rows)


def vrplib_text(**changes):
    parts = {
        "NAME": "sample",
        "TYPE": "CVRP",
        "DIMENSION": 4,
        "EDGE_WEIGHT_TYPE": "EUC_2D",
        "CAPACITY": 10,
        "NODE_COORD_SECTION": "1 0 0\n2 3 1\n3 3 4\n4 0 4",
        "DEMAND_SECTION": "1 0\n2 4\n3 5\n4 6",
        "DEPOT_SECTION": "1\n-1",
    } | changes
    lines = [f"{k}\n{v}" if k.endswith("SECTION") else f"{k} : {v}" for k, v in parts.items() if v is not None]
    return "\n".join([*lines, "EOF", ""])


def workbook(path, **sheets):
    from openpyxl import Workbook

    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(list(row))
    book.save(path)
    return path
