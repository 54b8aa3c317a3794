"""A matrix in any layout gives the right distances or a refusal, never other ones."""

import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import antvrp
from tests.io import matrix_layouts as layouts

IDS = {
    "names": ["Depot", "Mill", "Total", "Start", "End", "NA", "Café Nord", "7", "Forge"],
    "postcodes": [str(code) for code in range(1010, 1100, 10)],
    "padded": [f"0{code}" for code in range(1010, 1100, 10)],
    "letters": list("DHIJSMEFG"),
    "from 0": list("012345678"),
    "from 1": list("123456789"),
}


def road(kind, size, seed, symmetric):
    values = np.random.default_rng(seed).integers(10, 99, (size, size))
    values = (values + values.T if symmetric else values) * ~np.eye(size, dtype=bool)
    return pd.DataFrame(values, IDS[kind][:size], IDS[kind][:size])


def read(folder, layout, frame, stops):
    """The distances in the order of ``stops``, whose first is the depot."""
    saved = frame.rename(index=lambda name: name.lstrip("0") or "0", columns=lambda name: name.lstrip("0") or "0")
    (folder / "road.txt").write_text(layouts.ALL[layout](saved), encoding="utf-8")
    table = pd.DataFrame({"id": stops, "demand": [0] + [1] * (len(stops) - 1)})
    with warnings.catch_warnings(action="ignore"):
        instance = antvrp.Instance.from_frame(
            table, capacity=9, depot=stops[0], totals=False, distances=folder / "road.txt"
        )
    return instance.distances.tolist()


@pytest.mark.parametrize("kind", IDS)
@pytest.mark.parametrize("layout", layouts.ALL)
def test_every_layout_is_read(tmp_path, layout, kind):
    frame = road(kind, 6, 0, layout in layouts.SYMMETRIC)
    stops = list(frame.index)
    if layout in layouts.WITH_LABELS and not (layout in layouts.HALF_LABELLED and kind.startswith("from")):
        stops = [stops[at] for at in (3, 0, 5, 1)]
    assert read(tmp_path, layout, frame, stops) == frame.loc[stops, stops].to_numpy().tolist()


@settings(max_examples=400, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.sampled_from(list(layouts.ALL)), st.sampled_from(list(IDS)), st.integers(0, 2**32))
def test_stops_that_are_shuffled_added_or_removed_never_get_other_distances(tmp_path, layout, kind, seed):
    assert fault_of(tmp_path, layout, kind, seed) is None


def fault_of(folder, layout, kind, seed):
    rng = np.random.default_rng(seed)
    frame = road(kind, 9, seed, layout in layouts.SYMMETRIC or rng.random() < 0.5)
    saved = list(frame.index[: rng.integers(4, 8)])
    stops = list(frame.index[: len(saved) + rng.integers(-1, 3)])
    if layout in layouts.WITH_LABELS:  # without labels, no reader can see another order or an exchanged stop
        saved, stops = (list(rng.permutation(names)) if rng.random() < 0.7 else names for names in (saved, stops))
        if rng.random() < 0.5:
            stops.remove(rng.choice(frame.index[1 : len(stops)]))
    try:
        found = read(folder, layout, frame.loc[saved, saved], stops)
    except antvrp.InputError:
        return None
    return None if found == frame.loc[stops, stops].to_numpy().tolist() else (saved, stops)
