"""What people bring as a matrix, and what the reading says of it."""

import json
from datetime import time

import numpy as np
import pandas as pd
import pytest

import antvrp
from antvrp import InputError
from tests.io import matrix_layouts as layouts
from tests.io.samples import IDS, ROAD, ROWS, csv_text, workbook

pytestmark = pytest.mark.filterwarnings("error")
STOPS = csv_text([[row[0], row[3]] for row in ROWS])
FRAME = pd.DataFrame(ROAD, index=IDS, columns=IDS)
BOTH_WAYS = FRAME + FRAME.T
PLACES = [[16.3, 48.2], [16.4, 48.2], [16.4, 48.3], [16.3, 48.3]]
ON_GLOBE = csv_text(
    [["id", "lon", "lat", "demand"], *([row[0], *p, row[3]] for row, p in zip(ROWS[1:], PLACES, strict=True))]
)


@pytest.fixture
def saved(tmp_path):
    def save(content):
        (tmp_path / "road.txt").write_text(content if isinstance(content, str) else json.dumps(content), "utf-8")
        return tmp_path / "road.txt"

    return save


def said(instance):
    return "\n".join(instance.reading)


def sheet(frame):
    return [[None, *frame.columns], *frame.itertuples()]


def test_the_reading_says_how_the_matrix_was_matched(load, saved):
    labelled = said(load(STOPS, distances=saved("Kilometres\n" + layouts.with_sums(FRAME).to_csv())))
    for part in ("by label to each stop's id", "the rows labelled 'Sum'", "the text in row 1", "in km"):
        assert part in labelled
    assert "by position" in said(load(STOPS, distances=saved(layouts.plain(FRAME))))


def test_postcodes_of_a_matrix_that_is_a_stop_short_are_no_distances(load, saved):
    codes = [1010, 1020, 1030]
    for corner in ("zip", "", "0"):
        short = pd.DataFrame(ROAD[:3, :3], codes, codes).to_csv(index_label=corner)
        with pytest.raises(InputError, match="no row for 1040"):
            load("id,demand\n1010,0\n1020,1\n1030,1\n1040,1\n", distances=saved(short))


def test_labels_that_are_no_ids_need_the_option(load, saved):
    other = saved(pd.DataFrame(ROAD, list("ABCD"), list("ABCD")).to_csv())
    with pytest.raises(InputError, match="--match position"):
        load(STOPS, distances=other)
    assert load(STOPS, distances=other, match="position").distances.tolist() == ROAD.tolist()


def test_ids_from_1_and_labels_from_0(load, saved):
    counted = saved(pd.DataFrame(ROAD).to_csv())
    with pytest.warns(UserWarning, match="--match position"):
        assert load("id,demand\n1,0\n2,1\n3,1\n4,1\n", distances=counted).distances.tolist() == ROAD.tolist()
    with pytest.raises(InputError, match="--match label"):
        load("id,demand\n1,0\n2,1\n3,1\n", distances=counted)
    assert load("id,demand\n1,0\n2,1\n3,1\n", distances=counted, match="label").distances[0, 1] == ROAD[1, 2]


def test_columns_in_another_order_than_unlabelled_rows_are_refused(load, saved):
    with pytest.raises(InputError, match="do not line up"):
        load(STOPS, distances=saved(FRAME.iloc[:, [0, 2, 1, 3]].to_csv(index=False)))


def test_a_bare_matrix_that_contradicts_the_coordinates_gets_a_warning():
    instance = antvrp.load("random-25")
    table = pd.DataFrame(instance.coordinates, columns=["x", "y"]).assign(demand=instance.demands)
    antvrp.Instance.from_frame(table, capacity=99, distances=1.3 * instance.distance_matrix)
    with pytest.warns(UserWarning, match="does not agree with the coordinates"):
        antvrp.Instance.from_frame(table, capacity=99, distances=instance.distance_matrix[::-1, ::-1])


@pytest.mark.parametrize("as_array", [False, True])
def test_a_triangle_of_zeros_is_completed_with_a_warning(load, saved, as_array):
    half = layouts.triangle(BOTH_WAYS, True, True).fillna(0)
    with pytest.warns(UserWarning, match="only zeros"):
        instance = load(STOPS, distances=half.to_numpy() if as_array else saved(half.to_csv()))
    assert instance.distances.tolist() == BOTH_WAYS.to_numpy().tolist()


def test_legs_bring_their_durations_and_units(load, saved):
    legs = layouts.legs(FRAME).set_axis(["Origin ID", "Destination ID", "km"], axis=1)
    instance = load(STOPS, distances=saved(legs.assign(minutes=2 * legs["km"]).to_csv(index=False)))
    assert (instance.distances.tolist(), instance.durations.tolist()) == (ROAD.tolist(), (2 * ROAD).tolist())
    assert instance.unit == "km"
    assert load(STOPS, distances=FRAME.stack().to_frame("distance")).distances.tolist() == ROAD.tolist()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda legs: legs.drop(index=1), "from Depot to Bäckerei is missing"),
        (lambda legs: pd.concat([legs, legs.iloc[[1]].assign(distance=9)]), "twice"),
        (lambda legs: legs[(legs["from"] != "NA") & (legs["to"] != "NA")], "no leg for NA"),
        (lambda legs: legs.rename(columns={"distance": "a"}).assign(b=1), "'a', 'b'"),
    ],
)
def test_faults_among_legs_are_named(load, saved, change, message):
    with pytest.raises(InputError, match=message):
        load(STOPS, distances=saved(change(layouts.legs(FRAME)).to_csv(index=False)))


def reply(order=(0, 1, 2, 3), **more):
    points = [{"location": [PLACES[at][0] + 1e-4, PLACES[at][1]], "distance": 7.4} for at in order]
    values = ROAD[np.ix_(order, order)]
    return {
        "distances": values.tolist(),
        "durations": (60 * values).tolist(),
        "sources": points,
        "destinations": points,
    } | more


def test_a_reply_brings_metres_and_seconds(load, saved):
    instance = load(STOPS, distances=saved(reply(code="Ok")))
    assert (instance.distances.tolist(), instance.durations.tolist()) == (ROAD.tolist(), (60 * ROAD).tolist())
    assert (instance.unit, "are in seconds" in said(instance)) == ("m", True)
    assert load(STOPS, distances=saved(reply(metadata={"query": {"units": "km"}}))).unit == "km"


def test_a_reply_is_matched_by_its_coordinates(load, saved):
    assert load(ON_GLOBE, distances=saved(reply((2, 0, 3, 1)))).distances.tolist() == ROAD.tolist()
    with pytest.raises(InputError, match="no point near NA"):
        load(ON_GLOBE, distances=saved(reply((0, 1, 2))))


@pytest.mark.parametrize(("stops", "order"), [(STOPS, (0, 1, 2, 3)), (ON_GLOBE, (2, 0, 3, 1))])
def test_what_osrm_moved_guessed_or_made_negative_is_named(load, saved, stops, order):
    def read(change):
        change(content := reply(order, code="Ok", fallback_speed_cells=[]))
        return load(stops, distances=saved(content))

    def move(content):
        content["sources"][at] = content["destinations"][at] = {"location": [16.9, 48.3], "distance": 37000}

    at, others = order.index(2), [order.index(stop) for stop in (0, 1, 3)]
    read(lambda content: None)
    with pytest.warns(UserWarning, match="moved 007 by 37 km;"):
        read(move)
    with pytest.warns(UserWarning, match="some legs of 007, and guessed"):
        read(lambda content: content["fallback_speed_cells"].extend([other, at] for other in others))
    with pytest.warns(UserWarning, match="negative value from 007 to NA counts as 0"):
        assert read(lambda content: content["durations"][at].__setitem__(others[2], -0.3)).durations[2, 3] == 0
    with pytest.raises(InputError, match="negative distance from 007 to NA"):
        read(lambda content: content["distances"][at].__setitem__(others[2], -500))


def test_seconds_become_minutes_where_the_service_times_are_minutes(load, saved):
    stops = "id,demand,service (min)\n" + "".join(f"{name},{at},{at}\n" for at, name in enumerate(IDS))
    assert load(stops, distances=saved(reply()), max_duration=99).durations.tolist() == ROAD.tolist()
    with pytest.warns(UserWarning, match="read as minutes.*--time-unit"):
        load(stops, distances=saved(reply()), max_duration=8 * 3600)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ({"code": "TooBig", "message": "Too many table coordinates"}, "Too many table"),
        ({"origin_addresses": [], "rows": []}, "Google"),
        ({"distances": [[0, 1, None, 1], [1, 0, None, 1], [None, None, 0, None], [1, 1, None, 0]]}, "to or from 007"),
        ({"distances": ROAD[:3, :3].tolist()}, "3 rows and 3 columns"),
        ('{"distances": [[0, 1', "not valid JSON"),
    ],
)
def test_faults_of_a_reply_are_named(load, saved, content, message):
    with pytest.raises(InputError, match=message):
        load(STOPS, distances=saved(content))


def test_stops_and_matrices_in_one_workbook(tmp_path):
    stops, clock = [[row[0], row[3]] for row in ROWS], FRAME.map(lambda value: time(0, int(2 * value)))
    book = workbook(tmp_path / "a.xlsx", notes=[["ring"]], Fahrzeit=sheet(clock), stops=stops, km=sheet(FRAME))
    instance = antvrp.load(book, capacity=10, distances=book, durations=book)
    assert (instance.distances.tolist(), instance.durations.tolist()) == (ROAD.tolist(), (2 * ROAD).tolist())
    assert "sheets passed over: 'notes'" in said(instance)
    with pytest.warns(UserWarning, match="'Fahrzeit' looks like a matrix.*--durations-sheet"):
        assert antvrp.load(book, capacity=10).distances.tolist() == ROAD.tolist()

    book = workbook(tmp_path / "b.xlsx", stops=stops, one=sheet(FRAME), two=sheet(BOTH_WAYS))
    with pytest.raises(InputError, match="--distances-sheet"):
        antvrp.load(book, capacity=10, distances=book)
    instance = antvrp.load(book, capacity=10, distances_sheet="one", durations_sheet="two")
    assert (instance.distances.tolist(), instance.symmetric) == (ROAD.tolist(), False)


@pytest.mark.parametrize(
    ("content", "columns"),
    [
        (FRAME.to_csv(), {"place": "address"}),
        (FRAME.to_csv(), {}),
        (layouts.legs(FRAME).to_csv(index=False), {"place": "address"}),
        (layouts.plain(FRAME.loc[["Depot", "NA", "007"], ["Depot", "NA", "007"]]), {"place": "address"}),
    ],
)
def test_several_orders_at_one_place(load, saved, content, columns):
    orders = "id,address,demand\nA0,Depot,0\nA1,NA,5\nA2,007,4\nA3,NA,3\n"
    instance = load(orders, distances=saved(content), columns=columns)
    assert instance.distances.tolist() == ROAD[np.ix_([0, 3, 2, 3], [0, 3, 2, 3])].tolist()


def test_leading_zeros_may_differ_unless_they_tell_two_stops_apart(load, saved):
    padded = saved(pd.DataFrame(ROAD, *[["00", "07", "08", "09"]] * 2).to_csv())
    instance = load("id,demand\n0,0\n9,1\n7,1\n", distances=padded)
    assert (instance.distances[1, 2], "leading zeros" in said(instance)) == (ROAD[3, 1], True)
    with pytest.raises(InputError, match="no row for"):
        load("id,demand\n00,0\n7,1\n07,1\n", distances=padded)


@pytest.mark.parametrize("name", ["paid", "Stop sequence", "Priority code"])
def test_a_column_of_small_numbers_is_never_taken_for_the_labels(load, saved, name):
    stops = f"id,{name},demand\nDepot,0,0\na,3,1\nb,1,1\nc,1,1\n"
    with pytest.warns(UserWarning, match=f"no account of '{name}'"):
        assert load(stops, distances=saved(pd.DataFrame(ROAD).to_csv())).distances.tolist() == ROAD.tolist()


@pytest.mark.parametrize(
    ("title", "minutes"),
    [
        ("Driving minutes at 50 km/h", 3),
        ("Travel time (min) at 08:00 h", 3),
        ("Time(s)", 3),
        ("In seconds by car", 0.05),
    ],
)
def test_the_unit_in_a_title(load, saved, title, minutes):
    stops = "id,demand,service (min)\n" + "".join(f"{name},{at},{at}\n" for at, name in enumerate(IDS))
    assert load(stops, distances=ROAD, durations=saved(f"{title}\n{FRAME.to_csv()}")).durations[0, 1] == minutes


@pytest.mark.parametrize("name", ["speed (km/h)", "wait_time", "departure_time"])
def test_only_a_plain_name_makes_a_column_of_legs_the_durations(load, saved, name):
    assert load(STOPS, distances=saved(layouts.legs(FRAME).assign(**{name: 50}).to_csv())).durations is None


@pytest.mark.parametrize("names", [["Ship to", "Ship from", "km"], ["Ziel", "Start", "km"]])
def test_legs_that_name_the_destination_first(load, saved, names):
    legs = layouts.legs(FRAME.T).set_axis(names, axis=1)
    assert load(STOPS, distances=saved(legs.to_csv(index=False))).distances.tolist() == ROAD.tolist()


def test_json_with_names_and_arrays_of_timedeltas(load, saved):
    own = {"names": IDS[::-1], "distances": ROAD[::-1, ::-1].tolist()}
    instance = load(STOPS, distances=saved(own), durations=(60 * ROAD).astype("timedelta64[s]"))
    assert instance.distances.tolist() == instance.durations.tolist() == ROAD.tolist()


def test_thousands_beside_hundreds_are_not_read_as_decimals(load, saved):
    text = (200 * FRAME).to_csv(sep="\t", float_format=lambda value: f"{value:,.0f}".replace(",", "."))
    with pytest.raises(InputError, match="--decimal"):
        load(STOPS, distances=saved(text))
    assert (
        load(STOPS.replace("5.5", "5"), distances=saved(text), decimal=",").distances.tolist() == (200 * ROAD).tolist()
    )
