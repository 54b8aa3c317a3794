import io

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from PIL import Image

import antvrp
from antvrp import construction, local_search, pheromone, plot

INSTANCE = antvrp.load("random-25")
SHUFFLED = antvrp.Solution(INSTANCE, [range(first, first + 5) for first in range(1, 26, 5)])
PLOTS = {
    "routes": lambda ax: plot.routes(SHUFFLED, ax=ax),
    "savings": lambda ax: plot.savings(INSTANCE, ax=ax),
    "savings of one": lambda ax: plot.savings(INSTANCE, ax=ax, customer=3),
    "step": lambda ax: plot.construction_step(construction.trace(INSTANCE)[5], ax=ax),
    "move": lambda ax: plot.move(local_search.trace(SHUFFLED)[0], ax=ax),
    "trails": lambda ax: plot.trails(INSTANCE, pheromone.update(np.ones((26, 26)), [SHUFFLED], SHUFFLED), ax=ax),
    "subtours": lambda ax: plot.subtours(INSTANCE, [[1, 2]], [[3, 4, 5]], ax=ax),
    "convergence": lambda ax: plot.convergence(antvrp.solve(INSTANCE, iterations=3), ax=ax),
    "gaps": lambda ax: plot.gaps(pd.DataFrame({"instance": ["a", "a", r"$\b$"], "gap": [1, 2, 3]}), ax=ax),
}


@pytest.fixture
def ax():
    yield plt.subplots()[1]
    plt.close("all")


@pytest.mark.parametrize("name", PLOTS)
def test_a_plot_labels_the_axes_it_is_given_and_changes_no_setting(ax, name):
    settings = dict(plt.rcParams)
    assert PLOTS[name](ax) is ax
    ax.figure.savefig(io.BytesIO())
    assert ax.get_xlabel()
    assert ax.get_ylabel()
    assert dict(plt.rcParams) == settings


def test_a_route_map_draws_every_leg(ax):
    drawn = [c for c in plot.routes(SHUFFLED, ax).collections if hasattr(c, "get_segments")]
    assert sum(len(lines.get_segments()) for lines in drawn) == 30


def test_a_map_in_degrees_has_the_right_aspect_and_ids_stay_text(ax):
    points, ids = [[10, 60], [10.2, 60.1], [9.8, 59.9]], ["<b>", "$x$", r"$\nonsense$"]
    instance = antvrp.Instance(demands=[0, 1, 1], capacity=2, coordinates=points, metric="great-circle", labels=ids)
    plot.routes(instance, ax).figure.savefig(io.BytesIO())
    assert ax.get_aspect() == pytest.approx(2)
    assert [text.get_text() for text in ax.texts] == ["<b>", r"\$x\$", r"\$\nonsense\$"]


def test_an_animation_has_a_frame_for_each_merge_and_one_for_the_end(tmp_path):
    merges = construction.trace(antvrp.load("toy-8"))
    with Image.open(plot.animate_construction(merges, tmp_path / "ant.gif")) as gif:
        assert gif.n_frames == len(merges) + 1


def test_a_map_shows_vehicles_directions_and_the_names_that_fit():
    base = antvrp.load("mixed-100")
    instance = base.replace(
        labels=[f"$shop_{at}$" for at in range(101)], vehicles=[antvrp.Vehicle(base.capacity, name="Van")]
    )
    solution = antvrp.Solution(instance, antvrp.savings.clarke_wright(base).routes)
    ax = antvrp.plot.routes(solution)
    assert ax.get_legend().get_texts()[0].get_text() == "1: Van 1"
    names = [text.get_window_extent() for text in ax.texts if "shop" in text.get_text()]
    assert 20 < len(names) < 101
    assert all(box.count_overlaps(names) == 1 for box in names)
    arrows = [text for text in ax.texts if text.arrow_patch]
    legs = np.array([instance.coordinates[b] - instance.coordinates[a] for a, b in solution.arcs])
    assert len(arrows) >= 2 * len(solution.routes)
    assert all(np.isclose(legs / 100, np.subtract(a.xy, a.xyann)).all(axis=1).any() for a in arrows)


def test_a_timeline_shows_driving_waiting_and_serving():
    windows = [[480, 1080], [540, 570], [660, 700]]
    instance = antvrp.Instance(
        demands=[0, 1, 1],
        capacity=9,
        coordinates=[[0, 0], [15, 0], [30, 0]],
        time_windows=windows,
        speed=30,
        service_times=10,
        clock_times=True,
    )
    ax = antvrp.plot.timeline(antvrp.Solution(instance, [[1, 2]]))
    totals = [sum(np.ptp(path.vertices[:, 0]) for path in bars.get_paths()) for bars in ax.collections[:3]]
    assert (totals, ax.xaxis.get_major_formatter()(600, 0)) == ([120, 50, 20], "10:00")
