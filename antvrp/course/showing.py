"""Showing sentences, tables, sliders and animations in a chapter."""

import base64
import io
import math
import os
import re
import tempfile
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import pandas as pd
from IPython.display import Markdown, display

from antvrp.model.display import printable
from antvrp.runtime.run import is_batch


def say(text: str) -> None:
    """Show a sentence whose numbers were computed. Names from the user's files go through :func:`as_text`."""
    display(Markdown(text))


def as_text(value: object) -> str:
    """A name for :func:`say`, so that Markdown, HTML and MathJax all leave it as it is."""
    text = re.sub(r"[\\`*_\[\]<>|&~#!]", lambda found: f"&#{ord(found[0])};", " ".join(printable(str(value)).split()))
    return re.sub(r"\$|&#92;", lambda found: f"<span>&#{36 if found[0] == '$' else 92};</span>", text)


def compared(value: float, other: float) -> str:
    """Words for :func:`say` that are true of any two amounts: "4.2% less than", "the same as" and so on."""
    if math.isclose(value, other, rel_tol=1e-9):
        return "the same as"
    direction = "less" if value < other else "more"
    if other == 0:
        return f"{direction} than"
    percent = 100 * abs((value - other) / other)
    return f"{percent:,.1f}% {direction} than" if percent >= 0.05 else f"slightly {direction} than"


def has_reader() -> bool:
    """False in a batch run, where a widget would hang or vanish."""
    return not is_batch()


def slider(draw: Callable[[int], Any], count: int, name: str) -> None:
    """Let the reader step through ``draw(1)`` to ``draw(count)``. A batch run, which has no reader, gets a note."""
    if not has_reader() or count == 0:
        say(f"*Run this cell in JupyterLab for a slider that steps through every {name}.*")
        return
    import ipywidgets

    with_sliders(lambda number: draw(number), {"number": ipywidgets.IntSlider(1, 1, count, description=name)})


def with_sliders(draw: Callable[..., Any], sliders: Mapping[str, Any]) -> None:
    """Show the figure that ``draw`` makes from the sliders' values, and make it anew when the reader lets one go."""
    import ipywidgets

    picture = ipywidgets.Image(format="png", layout={"object_fit": "contain"})

    def redraw(_: object = None) -> None:
        with plt.ioff():
            draw(**{name: control.value for name, control in sliders.items()})
            plt.savefig(png := io.BytesIO(), format="png")
            plt.close()
        picture.value = png.getvalue()

    for control in sliders.values():
        control.continuous_update = False
        control.observe(redraw, "value")
    redraw()
    controls = ipywidgets.Box(list(sliders.values()), layout={"flex_flow": "row wrap"})
    display(ipywidgets.VBox([controls, ipywidgets.HBox([picture])]))


def keep(name: str) -> None:
    """Save the current figure in the folder ANTVRP_FIGURES, if that is set, as `make notebooks` does."""
    if folder := os.environ.get("ANTVRP_FIGURES"):
        plt.savefig(Path(folder, name), dpi=110, bbox_inches="tight", metadata={"Software": None})


def animation(name: str, make: Callable[[Path], Any]) -> None:
    """Show the GIF that ``make`` writes. It is kept like a figure."""
    with tempfile.TemporaryDirectory() as scratch:
        make(path := Path(os.environ.get("ANTVRP_FIGURES", scratch), name))
        source = base64.b64encode(path.read_bytes()).decode()
    display({"text/html": f'<img src="data:image/gif;base64,{source}" alt="{name}">', "text/plain": name}, raw=True)


def table(frame: Any, digits: int = 2, *, columns: Sequence[str] = ()) -> None:
    """Show a table whole, with so many decimals, and dashes for what is missing.

    It is a DataFrame, or a dictionary with a list for each row. Then ``columns`` names the keys, and the lists' items.
    """
    if columns:
        frame = pd.DataFrame(list(frame.values()), list(frame), columns[1:]).rename_axis(columns=columns[0])
    with pd.option_context("display.max_colwidth", None):
        html = frame.to_html(float_format=lambda x: f"{round(x, digits) + 0:,.{digits}f}", na_rep="–", border=0)
    html = f'<div class="tex2jax_ignore mathjax_ignore">{html}</div>'  # a $ in a name starts no formula
    display({"text/html": html, "text/plain": frame.round(digits).to_string()}, raw=True)
