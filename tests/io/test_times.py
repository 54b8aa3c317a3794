"""The unit of plain numbers, and clock times across midnight, dates and time zones."""

import json

import numpy as np
import pandas as pd
import pytest

import antvrp
from antvrp import InputError
from tests.io.samples import ROAD, ROWS, csv_text

pytestmark = pytest.mark.filterwarnings("error")
MINUTES = np.array([[480, 1080], [510, 570], [780, 900], [495, 1065]])


def with_windows(cells, names=("earliest", "latest")):
    return csv_text([[*row, *map(str, more)] for row, more in zip(ROWS, [names, *cells], strict=True)])


@pytest.mark.parametrize(("unit", "factor"), [("seconds", 60), ("hours", 1 / 60)])
def test_plain_numbers_in_another_unit_get_a_warning_until_it_is_named(load, unit, factor):
    text, limits = with_windows(MINUTES * factor), {"service_time": 15 * factor, "max_duration": 540 * factor}
    with pytest.warns(UserWarning, match="time windows is unlikely.*--time-unit"):
        load(text, speed=3000)
    for name, value in limits.items():
        with pytest.warns(UserWarning, match=f"{name[-4:]}s? is unlikely.*--time-unit"):
            load(csv_text(), speed=300, **{name: value})
    fleet = pd.DataFrame({"capacity": [20], "max duration": [480 * factor]})
    with pytest.warns(UserWarning, match="maximum duration is unlikely"):
        load(csv_text(), speed=300, vehicles=fleet, capacity=None)
    instance = load(text, speed=30, time_unit=unit, vehicles=fleet, capacity=None, **limits)
    assert instance.time_windows == pytest.approx(MINUTES)
    times = [instance.service_times[1], instance.max_duration, instance.vehicles[0].max_duration]
    assert times == pytest.approx([15, 540, 480])


def test_numbers_that_fit_get_no_warning(load, tmp_path):
    load(with_windows(MINUTES), speed=30, service_time=10, max_duration=480)
    load(with_windows(MINUTES * 60), durations=ROAD * 200, service_time=600)
    load(with_windows(MINUTES * 10), speed=0.3)  # trips of many hours
    (reply := tmp_path / "a.json").write_text(json.dumps({"durations": (7.5 * ROAD).tolist()}))
    load(with_windows(MINUTES * 60 + 1_772_409_600), durations=reply, service_time=600)
    with pytest.warns(UserWarning, match="read as seconds"):
        load(with_windows(MINUTES), durations=reply)
    assert load(with_windows(MINUTES), durations=reply, time_unit="minutes").durations.tolist() == (ROAD / 8).tolist()


@pytest.mark.parametrize("midnight", [0, 1_772_409_600])
def test_seconds_since_midnight_or_since_1970_are_shown_as_clock_times(load, midnight):
    instance = load(with_windows(MINUTES * 60 + midnight), speed=30, time_unit="seconds")
    assert antvrp.Solution(instance, [[1]]).to_frame()["start"][1] == "08:30"


def test_830_may_be_half_past_eight(load):
    text = with_windows([[800, 1800], [830, 930], [1300, 1500], [815, 1745]])
    with pytest.warns(UserWarning, match="write 08:30.*--time-unit"):
        load(text, speed=30)
    assert load(text, speed=30, time_unit="minutes").time_windows[1].tolist() == [830, 930]


def test_a_unit_in_a_columns_name_comes_before_the_option(load):
    cells = [[*window, 5 * (at > 0)] for at, window in enumerate(MINUTES * 60)]
    instance = load(with_windows(cells, ("earliest", "latest", "service (min)")), speed=30, time_unit="seconds")
    assert (instance.time_windows.tolist(), instance.service_times[1]) == (MINUTES.tolist(), 5)


def test_a_unit_of_time_needs_travel_times(load):
    with pytest.warns(UserWarning, match="--speed or --durations"):
        load(with_windows(MINUTES), time_unit="minutes")
    with pytest.raises(InputError, match="unknown time_unit 'days'"):
        load(csv_text(), time_unit="days")
