import math
import re
from html.parser import HTMLParser
from itertools import combinations

import pytest

import antvrp

MARKUP = "</script><b>$x$&amp;"


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.texts.append(data.strip())


@pytest.mark.parametrize("has_map", [True, False])
def test_the_page_has_a_sheet_for_each_driver_needs_no_network_and_keeps_ids_as_text(tmp_path, has_map):
    day = antvrp.Instance(
        name=MARKUP,
        labels=["Depot", MARKUP, "007", "late"],
        demands=[0, 4, 4, 4],
        coordinates=[[16, 48], [16.1, 48], [16.2, 48], [16, 48.1]],
        metric="great-circle",
        vehicles=[antvrp.Vehicle(9, name=MARKUP)],
        time_windows=[[480, 1080], [540, 570], [660, None], [None, 540]],
        speed=30,
        clock_times=True,
        notes={MARKUP: {"007": f"ring {MARKUP}"}},
    )
    day = day if has_map else day.replace(coordinates=None, distances=day.distance_matrix)
    antvrp.io.write(antvrp.Solution(day, [[1], [2, 3]]), tmp_path / "plan.html")
    page = Page(text := (tmp_path / "plan.html").read_text("utf-8"))
    tags = [tag for tag, _ in page.tags]
    assert (tags.count("section"), MARKUP in text, tags.count("circle")) == (2, False, 3 * has_map)
    assert {MARKUP, f"{MARKUP} 2", "007", "09:00 – 09:30", "from 11:00", f"ring {MARKUP}"} <= set(page.texts)
    assert any(line.startswith("route 2 is late at late") for line in page.texts)
    assert sum(line.startswith("INFEASIBLE") for line in page.texts) == 3  # the title, and each sheet
    links = [value for _, attributes in page.tags for name, value in attributes.items() if name in ("src", "href")]
    assert [link.partition("destination=")[2] for link in links if not re.match("data:|#", link)] == has_map * [
        f"{latitude:.6f},{longitude:.6f}"
        for latitude, longitude in ((48, 16.1), (48, 16), (48, 16.2), (48.1, 16), (48, 16))
    ]


@pytest.mark.parametrize("open_routes", [False, True])
def test_a_page_holds_25_stops_whose_numbers_do_not_cover_each_other(tmp_path, open_routes):
    points = [[0, 0], *([100 + c // 3, 100] for c in range(51))]  # three orders at each address
    instance = antvrp.Instance(demands=[0] + [1] * 51, capacity=51, coordinates=points, open_routes=open_routes)
    antvrp.io.write(antvrp.Solution(instance, [range(1, 52)]), tmp_path / "plan.html")
    pages = [Page(part).tags for part in (tmp_path / "plan.html").read_text("utf-8").split('<div class="page"')[1:]]
    circles = [[(float(at["cx"]), float(at["cy"])) for tag, at in tags if tag == "circle"] for tags in pages]
    assert list(map(len, circles)) == [25, 25, 1]
    assert [sum(tag == "tr" for tag, _ in tags) for tags in pages] == [27, 26, 3 - open_routes]
    assert min(math.dist(*pair) for page in circles for pair in combinations(page, 2)) > 17
