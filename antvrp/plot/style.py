"""The look of every figure. It is set on each Axes, so the user's own matplotlib settings stay as they are."""

from typing import Any

from matplotlib.axes import Axes

from antvrp.model.display import printable

# Okabe and Ito's palette without its yellow, then four from Paul Tol's "muted".
COLOURS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#332288", "#999933", "#882255", "#44AA99")
BLUE, ORANGE, GREEN, PINK, RED = COLOURS[0], COLOURS[1], COLOURS[2], COLOURS[3], COLOURS[5]
DASHES = ("-", "--", "-.", ":")  # so that lines can be told apart in grey print too
INK, GREY, PALE = "#222222", "#8C8C8C", "#C8C8C8"


def panels(columns: int = 1, rows: int = 1, *, size: tuple[float, float] | None = None, **options: Any) -> Any:
    """A new figure in this style: one Axes, or a flat array of several.

    ``size`` is that of one panel, in inches. Other options go to ``matplotlib.pyplot.subplots``.
    """
    import matplotlib.pyplot as plt

    width, height = size or ((6.4, 3.8) if columns == 1 else (min(10 / columns, 4.6), min(10.4 / columns, 4.0)))
    _, grid = plt.subplots(
        rows, columns, figsize=(width * columns, height * rows), layout="constrained", squeeze=False, **options
    )
    for ax in grid.flat:
        dress(ax).set_prop_cycle(color=COLOURS)
    return grid.item() if grid.size == 1 else grid.ravel()


def dress(ax: Axes) -> Axes:
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[["left", "bottom"]].set_color(GREY)
    ax.tick_params(color=GREY, labelsize=9)
    ax.set_axisbelow(True)
    return ax


def axes(ax: Axes | None, size: tuple[float, float] | None = None) -> Axes:
    return panels(size=size) if ax is None else dress(ax)


def literal(text: object) -> str:
    """Text that matplotlib shows as it is, and does not take for mathematics."""
    return printable(str(text)).replace("$", r"\$")


def legend(ax: Axes, entries: dict[str, Any], **options: Any) -> None:
    ax.legend(list(entries.values()), [literal(name) for name in entries], frameon=False, fontsize=9, **options)


def without_overlap(ax: Axes, texts: list[Any], always: int = 0) -> None:
    """Remove each text that would cover an earlier one, apart from the first ``always``."""
    for text in texts:
        text.set_in_layout(False)
    ax.figure.figure.draw_without_rendering()  # this settles the layout
    kept: list[Any] = []
    for text in texts:
        box = text.get_window_extent().padded(2)
        if len(kept) >= always and box.count_overlaps(kept):
            text.remove()
        else:
            kept.append(box)
