"""The unit of plain numbers, and clock times across midnight, dates and time zones."""

import json
from datetime import datetime, time, timedelta

import numpy as np
import openpyxl
import pandas as pd
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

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


@pytest.mark.parametrize("form", ["2026-03-02T{}:00", "2026-03-02 {}", "2026-03-02T{}Z", "2026-03-02 {}:00 +01:00"])
def test_an_hour_of_one_digit_after_a_date(load, form):
    cells = [[form.format(f"{minutes // 60}:{minutes % 60:02}") for minutes in window] for window in MINUTES]
    assert load(with_windows(cells), speed=30).time_windows.tolist() == MINUTES.tolist()
    both = with_windows([["/".join(pair)] for pair in cells], ["window"])
    assert load(both, speed=30).time_windows.tolist() == MINUTES.tolist()


@pytest.mark.parametrize(
    ("cell", "window"),
    [
        ("22:30-23:30", [1350, 1410]),
        ("23:30-00:15", [1410, 1455]),
        ("01:00-01:45", [1500, 1545]),
        ("25:00-25:45", [1500, 1545]),
        ("00:00-00:30", [1440, 1470]),
        ("20:00-00:00", [1200, 1440]),
        ("05:00-17:00", [1740, 2460]),
        ("before 02:00", [0, 1560]),
        ("after 01:00", [1500, np.inf]),
        ("after 20:00", [1200, np.inf]),
        ("00:00-23:59", [0, np.inf]),
    ],
)
@pytest.mark.parametrize("depot", ["22:00-06:00", "22:00-30:00"])
def test_a_night_round(load, depot, cell, window):
    instance = load(with_windows([[depot], [cell], [""], [""]], ["window"]), speed=30)
    assert instance.time_windows[:2].tolist() == [[1320, 1800], window]


def test_windows_that_may_be_in_the_afternoon_or_in_the_early_morning(load):
    with pytest.warns(UserWarning, match="write 17:00, or confirm it with 29:00"):
        load(with_windows([["8:00-5:00"], ["9:00-11:00"], [""], [""]], ["window"]), speed=30)
    for depot, cell, window in (("04:00-14:00", "22:00-06:00", [0, 360]), ("22:00-", "01:00-02:00", [1500, 1560])):
        assert (
            load(with_windows([[depot], [cell], [""], [""]], ["window"]), speed=30).time_windows[1].tolist() == window
        )
    in_hours = load(with_windows([[22, 6], [23, 2], [1, 3], [22, 6]]), speed=30, time_unit="hours")
    assert in_hours.time_windows[:3].tolist() == [[1320, 1800], [1380, 1560], [1500, 1620]]


def test_hours_that_were_named_may_still_be_a_mistake(load):
    with pytest.warns(UserWarning, match="write 08:30"):
        load(with_windows([["8.00", "18.00"], ["8.30", "9.45"], ["", ""], ["", ""]]), speed=30, time_unit="hours")
    with pytest.warns(UserWarning, match="service times is unlikely: they are read as hours"):
        load(with_windows([[8, 18]] * 4), speed=30, time_unit="hours", service_time=5)


def test_a_night_round_without_the_depots_hours_gets_a_warning(load):
    with pytest.warns(UserWarning, match="next morning"):
        instance = load(with_windows([[""], ["22:00-02:00"], ["01:00-03:00"], ["21:00-23:00"]], ["window"]), speed=30)
    assert instance.time_windows[1:].tolist() == [[1320, 1560], [1500, 1620], [1260, 1380]]


def test_dates_and_zones_of_one_round_are_not_several_days(load):
    def windows(*cells):
        return load(with_windows([cell.split() or ["", ""] for cell in cells]), speed=30).time_windows[:2].tolist()

    depot = "2026-03-02T08:00+01:00 2026-03-02T18:00+01:00"
    assert windows(depot, "2026-03-02T07:30Z 2026-03-02T03:30-05:00", "", "") == MINUTES[:2].tolist()
    assert windows(depot, "2026-03-01T23:30-08:00 2026-03-02T08:30Z", "", "") == MINUTES[:2].tolist()
    night = windows("2026-03-02T22:00 2026-03-03T06:00", "2026-03-03T01:00 2026-03-03T02:00", "", "")
    assert night == [[1320, 1800], [1500, 1560]]
    with pytest.warns(UserWarning, match="several days"):
        windows("2026-03-02T08:00 2026-03-04T18:00", "2026-03-03T09:00 2026-03-03T10:00", "", "")
    with pytest.raises(InputError, match="all or none in a zone"):
        windows(depot, "2026-03-02T09:00 2026-03-02T10:00", "", "")


@pytest.mark.parametrize("as_text", [False, True])
@pytest.mark.parametrize("midnight", [datetime(1904, 1, 1), datetime(2026, 3, 2)])
def test_a_workbook_that_counts_from_1904(tmp_path, midnight, as_text):
    book = openpyxl.Workbook(iso_dates=as_text)
    book.epoch = CALENDAR_MAC_1904
    book.active.append([*ROWS[0], "from", "to", "service"])
    night = MINUTES + 600
    for at, (row, window) in enumerate(zip(ROWS[1:], night.tolist(), strict=True)):
        book.active.append([*row, *(midnight + timedelta(minutes=end) for end in window), time(0, at)])
    book.save(tmp_path / "a.xlsx")
    instance = antvrp.load(tmp_path / "a.xlsx", capacity=10, speed=30)
    assert (instance.time_windows.tolist(), instance.service_times.tolist()) == (night.tolist(), [0, 1, 2, 3])
