"""Small GIFs of a construction and of the trails."""

import os
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from antvrp.model import InputError, Instance
from antvrp.plot import maps, route_map, steps
from antvrp.runtime import saving

if TYPE_CHECKING:
    from antvrp.construction import Merge


def animate_construction(merges: Sequence["Merge"], path: str | os.PathLike[str]) -> Path:
    """Save a GIF of a traced construction, merge by merge, that ends on its routes."""

    def draw(frame: int, ax: Axes) -> None:
        if frame < len(merges):
            steps.construction_step(merges[frame], ax, key=False)
        else:
            route_map.routes(merges[-1].after, ax, legend=False).set_title(
                maps.cost_and_routes(merges[-1].after), fontsize=11
            )

    return _gif(draw, len(merges) + 1 if merges else 0, Path(path))


def animate_trails(instance: Instance, snapshots: Mapping[int, np.ndarray], path: str | os.PathLike[str]) -> Path:
    """Save a GIF of the trails, from a mapping of iteration numbers to trails."""
    numbers = list(snapshots)

    def draw(frame: int, ax: Axes) -> None:
        maps.trails(instance, snapshots[numbers[frame]], ax).set_title(
            f"trails after iteration {numbers[frame]}", fontsize=11
        )

    return _gif(draw, len(numbers), Path(path))


def _gif(draw: Callable[[int, Axes], None], count: int, path: Path) -> Path:
    saving.check_target(path, [".gif"])
    if count == 0:
        raise InputError("there is nothing to animate")
    canvas = FigureCanvasAgg(figure := Figure(figsize=(4.6, 4.6), dpi=85))
    frames: list[Any] = []
    for frame in range(count):
        figure.clear()
        draw(frame, figure.add_axes((0.14, 0.11, 0.82, 0.81)))
        canvas.draw()
        frames.append(
            Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB").quantize(64, Image.Quantize.FASTOCTREE)
        )
    with saving.replacing(path) as scratch:
        pauses = [300] * (count - 1) + [2500]
        frames[0].save(scratch, "GIF", save_all=True, append_images=frames[1:], duration=pauses, loop=0)
    return path
