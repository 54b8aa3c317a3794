import re
from html.parser import HTMLParser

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
    )
    day = day if has_map else day.replace(coordinates=None, distances=day.distance_matrix)
    antvrp.io.write(antvrp.Solution(day, [[1], [2, 3]]), tmp_path / "plan.html")
    page = Page(text := (tmp_path / "plan.html").read_text("utf-8"))
    tags = [tag for tag, _ in page.tags]
    assert (tags.count("section"), tags.count("b"), "Bokeh" in text) == (2, 0, has_map)
    assert {MARKUP, f"{MARKUP} 2", "007", "09:00 – 09:30", "from 11:00"} <= set(page.texts)
    assert any(line.startswith("route 2 is late at late") for line in page.texts)
    links = [value for _, attributes in page.tags for name, value in attributes.items() if name in ("src", "href")]
    assert links
    assert all(re.match("data:|#", link) for link in links)
