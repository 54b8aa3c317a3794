import hashlib
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

import pytest

import antvrp
from antvrp.datasets import registry
from tests.io.samples import vrplib_text

FILE = vrplib_text(NAME="Pretend1").encode()


@pytest.fixture
def served(monkeypatch, tmp_path):
    """A pretend benchmark on a loopback server. The test sets what the server sends."""
    state = {"body": FILE, "requests": 0, "statuses": [], "retry": "0"}

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            state["requests"] += 1
            self.send_response(state["statuses"].pop(0) if state["statuses"] else 200)
            self.send_header("Retry-After", state["retry"])
            self.send_header("Content-Length", str(len(FILE)))
            self.end_headers()
            self.wfile.write(state["body"])

        def log_message(self, *_):
            pass

    state["server"] = server = HTTPServer(("127.0.0.1", 0), Handler)
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    state["url"] = f"http://127.0.0.1:{server.server_port}/Pretend1.vrp"
    entry = registry.Benchmark("Pretend1", "test", 3, "none", 20.0, hashlib.sha256(FILE).hexdigest(), state["url"])
    monkeypatch.setattr(registry, "benchmarks", lambda: {"Pretend1": entry})
    monkeypatch.setenv("ANTVRP_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("no_proxy", "*")
    monkeypatch.delenv("ANTVRP_DATA", raising=False)
    yield state
    server.shutdown()
    server.server_close()


def test_a_benchmark_is_downloaded_once_and_takes_its_sets_rule(served):
    for _ in range(2):
        instance = antvrp.load("pretend1")
    assert (served["requests"], instance.rounding, instance.best_known) == (1, "none", 20)


def test_the_data_folder_comes_first(served, monkeypatch, tmp_path):
    (tmp_path / "Pretend1.vrp").write_bytes(FILE)
    monkeypatch.setenv("ANTVRP_DATA", str(tmp_path))
    assert (antvrp.load("Pretend1").n, served["requests"]) == (3, 0)


@pytest.mark.parametrize(("body", "cause"), [(FILE[:50], "failed"), (FILE.lower(), "SHA-256")], ids=["cut", "wrong"])
def test_a_bad_download_leaves_nothing_behind(served, tmp_path, body, cause):
    served["body"] = body
    with pytest.raises(antvrp.InputError, match=cause):
        antvrp.load("Pretend1")
    assert not list(tmp_path.glob("cache/*"))
    served["body"] = FILE
    assert antvrp.load("Pretend1").n == 3


def test_a_busy_server_is_asked_again(served):
    served["statuses"] = [429, 503]
    assert (antvrp.load("Pretend1").n, served["requests"]) == (3, 3)


@pytest.mark.parametrize(
    ("asked", "pause"),
    [("Thu, 01 Jan 2026 00:00:20 GMT", 20), ("Wed, 31 Dec 2025 00:00:00 GMT", 0), ("7", 7), ("999", 30), ("soon", 1)],
)
def test_retry_after_holds_seconds_or_a_date(served, monkeypatch, asked, pause):
    pauses = []
    monkeypatch.setattr(registry, "time", SimpleNamespace(time=lambda: 1_767_225_600, sleep=pauses.append))
    served.update(statuses=[429], retry=asked)
    assert (antvrp.load("Pretend1").n, pauses) == (3, [pause])


@pytest.mark.parametrize(("status", "requests"), [(404, 1), (503, 4)])
def test_the_http_status_is_named(served, status, requests):
    served["statuses"] = [status] * 9
    with pytest.raises(antvrp.InputError, match=f"HTTP status {status}"):
        antvrp.load("Pretend1")
    assert served["requests"] == requests


def test_a_proxy_that_cannot_be_used_is_no_wrong_sum(served, monkeypatch):
    for name in ("no_proxy", "NO_PROXY"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("http_proxy", f"unknown://me:secret@127.0.0.1:{served['server'].server_port}")
    with pytest.raises(antvrp.InputError, match=r"(?i)download failed.*proxy") as caught:
        antvrp.load("Pretend1")
    assert "secret" not in str(caught.value)


def test_offline_the_error_says_what_to_fetch_and_where_to_put_it(served, tmp_path):
    served["server"].shutdown()
    served["server"].server_close()
    with pytest.raises(antvrp.InputError) as caught:
        antvrp.load("Pretend1")
    for part in (served["url"], str(tmp_path / "cache" / "Pretend1.vrp"), "ANTVRP_DATA"):
        assert part in str(caught.value)


@pytest.mark.parametrize("option", [{"rounding": "nearest"}, {"capacity": 99}, {"service_time": 1}])
def test_a_changed_benchmark_has_no_gap(served, option):
    assert antvrp.load("Pretend1", **option).best_known is None
    assert antvrp.load("Pretend1", rounding="none", capacity=10, service_time=0).best_known == 20


def test_every_benchmark_at_hand_loads(benchmarks):
    assert antvrp.load("C1").name == "CMT1"
    for entry in registry.benchmarks().values():
        if (benchmarks / f"{entry.name}.vrp").exists():
            instance = antvrp.load(entry.name)
            assert (instance.n, instance.rounding, instance.best_known) == entry[2:5]


def test_the_registry_is_whole():
    entries = registry.benchmarks().values()
    assert len(entries) == 467
    assert all(len(entry.sha256) == 64 and entry.url.endswith(f"/{entry.name}.vrp") for entry in entries)


def test_the_built_in_instances_never_change():
    instances = map(antvrp.load, antvrp.datasets.built_in_names())
    text = str([(i.name, i.coordinates.tolist(), i.demands.tolist(), i.capacity, i.max_duration) for i in instances])
    assert hashlib.sha256(text.encode()).hexdigest()[:16] == "ed8f807f6b27dd2a"


def test_the_generated_duration_limit_binds():
    timed = antvrp.load("timed-50")
    free = antvrp.savings.clarke_wright(timed.replace(max_duration=None))
    assert not antvrp.Solution(timed, free.routes).feasible


def test_an_unknown_name_gets_a_suggestion():
    with pytest.raises(antvrp.InputError, match="did you mean X-n101-k25"):
        antvrp.load("X-n101-k26")


@pytest.mark.parametrize(
    "options", [{}, {"layout": "clustered", "seed": 3}, {"duration_limit": True, "route_size": 7.5}, {"route_size": 4}]
)
def test_a_generated_instance_loads_by_its_name(options):
    made = antvrp.generate(30, **options)
    loaded = antvrp.load(made.name)
    assert (loaded.name, loaded.capacity, loaded.max_duration) == (made.name, made.capacity, made.max_duration)
    assert (loaded.distance_matrix == made.distance_matrix).all()
