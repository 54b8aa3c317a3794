"""What a chapter refuses in its first cells, and how it shows a user's instance."""

import subprocess
import sys

import numpy as np
import pytest

import antvrp
from antvrp.course import as_text, compared, require


@pytest.fixture
def said(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "stops.csv").write_text("name,x,y,demand\nyard,0,0,0\n*a*,30,0,3\nb,30,40,4\n")
    monkeypatch.setattr(require, "say", (sentences := []).append)
    return sentences


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: require.whole(1, ants=0), "ants must be a whole number of at least 1, not 0"),
        (lambda: require.whole(1, ants=2.0), "without a point"),
        (lambda: require.number(0, 1, rho="high"), "rho must be a finite number, not 'high'"),
        (lambda: require.instance("stops.csv", {}), r"options = \{'capacity': ...\}"),
        (lambda: require.instance("stops.csv", "capacity: 5"), "options must be a dictionary"),
        (lambda: require.instance("random-50", {}, most=30, plain=True), "plain Python is too slow above 30"),
        (lambda: require.instance("stops.csv", {"capacity": 9}, least=3), "needs at least 3"),
        (lambda: require.instance("stops.csv", {"capacity": 9, "open_routes": True}, plain=True), "chapter 16 can"),
        (lambda: require.settings(antvrp.load("toy-8"), "sbas", local_search="3-opt"), "3-opt"),
        (lambda: require.powers(antvrp.load("toy-8"), 500), "choose a smaller beta"),
        (lambda: require.folder("stops.csv"), "the folder stops.csv cannot be used"),
    ],
)
def test_a_refusal_shows_only_the_readers_lines_and_one_sentence(said, call, message):
    with pytest.raises(antvrp.InputError, match=message) as caught:
        call()
    *lines, last = caught.value._render_traceback_()
    assert last == f"InputError: {caught.value}"
    assert len(lines) == 2  # of this file


def test_places_are_numbered_from_0_and_the_reader_gets_the_key(said):
    assert require.instance("stops.csv", {"capacity": 9}).labels == ("0", "1", "2")
    assert "0 is yard, 1 is &#42;a&#42;, 2 is b" in said[0]
    assert require.instance("stops.csv", {"capacity": 9}, own_ids=True).labels == ("yard", "*a*", "b")


@pytest.mark.parametrize(("limit", "fits"), [(259, False), (261, True)])
def test_time_as_distance_keeps_the_same_routes_feasible(said, limit, fits):
    options = {"capacity": 9, "speed": 30, "service_time": 10, "max_duration": limit}
    for problem in antvrp.load("stops.csv", **options), require.instance("stops.csv", options, plain=True):
        assert antvrp.Solution(problem, [[1, 2]]).feasible == fits
    assert problem.speed is None


def test_an_instance_without_coordinates_gets_a_map_and_keeps_its_distances(said, tmp_path):
    d = antvrp.load("toy-8").distance_matrix
    antvrp.io.write(antvrp.Instance(demands=[0] + [1] * 8, capacity=4, distances=d), tmp_path / "roads.vrp")
    problem = require.instance("roads.vrp", {})
    assert np.allclose(problem.distance_matrix, d)
    assert np.allclose(np.linalg.norm(problem.coordinates[:, None] - problem.coordinates, axis=2), d)


def test_two_copies_of_a_chapter_do_not_share_a_folder(said):
    assert require.folder("out") == require.folder("out")
    other = "from antvrp.course import require; print(require.folder('out').name)"
    assert subprocess.check_output([sys.executable, "-c", other], text=True).split()[-1] == "copy-2"


def test_words_for_two_amounts():
    words = [compared(*pair) for pair in [(90, 100), (101, 100), (0.1 + 0.2, 0.3), (100.01, 100), (1, 0)]]
    assert words == ["10.0% less than", "1.0% more than", "the same as", "slightly more than", "more than"]


def test_a_name_has_no_markup():
    assert as_text("<b>_$") == "&#60;b&#62;&#95;<span>&#36;</span>"
