import json
import os
import subprocess
import time

import pytest

from webon.dictionary import editing
from webon.dictionary.store import Dictionary
from webon.errors import WebonError

RATE = "WEBON_SEARXNG_REQUESTS_PER_MINUTE"


def decide(dictionary):
    with Dictionary(dictionary) as store:
        editing.add(store, "云溪大学", "YXU")
        editing.reject(store, "青禾医院", "Qinghe Hospital")


def test_jobs_give_the_same_answers_and_share_one_budget(night, service, answers):
    decide(None)
    night()
    alone = answers()
    assert (night(jobs=2, refresh=True).queries, answers()) == (len(service.asked), alone)
    limited = night(jobs=2, refresh=True, max_queries=3)
    assert (limited.queries, len(service.asked), limited.failed > 0) == (3, 3, True)


def test_workers_end_with_a_killed_parent(start, service, name_list):
    service.held = set(service.known)
    process = start("webon", "mine", name_list, "-o", "out.csv", "--jobs", 2, "--backend", service.backend)
    assert service.holding.wait(60)
    process.kill()
    process.communicate(timeout=10)  # returns once no worker holds standard error open
    assert len(service.asked) <= 2


@pytest.fixture
def cluster(start, service, tmp_path, monkeypatch):
    """A real scheduler and two worker processes, each with a home of its own as on separate machines."""
    distributed = pytest.importorskip("distributed")
    monkeypatch.setenv(RATE, "300")
    file = tmp_path / "scheduler.json"
    common = (
        "--host",
        "127.0.0.1",
        "--no-dashboard",
        "--dashboard-address",
        "127.0.0.1:0",
        "--scheduler-file",
        file,
    )
    scheduler = start("dask", "scheduler", "--port", 0, *common, stderr=subprocess.DEVNULL)
    for number in (1, 2):
        folder = tmp_path / f"worker{number}"
        folder.mkdir()
        environment = {**os.environ, "WEBON_HOME": str(folder), "TMPDIR": str(folder)}
        own = ("--no-nanny", "--nthreads", 2, "--memory-limit", 0)
        start("dask", "worker", *own, *common, env=environment, cwd=folder, stderr=subprocess.DEVNULL)
    while not (file.exists() and file.read_text().endswith("}")):
        assert scheduler.poll() is None
        time.sleep(0.1)
    address = json.loads(file.read_text())["address"]
    with distributed.Client(address, set_as_default=False) as client:
        client.wait_for_workers(2, timeout=60)
    return address


def test_a_cluster_gives_the_same_answers_under_the_same_limits(cluster, night, service, answers, tmp_path):
    decide(None)
    night()
    alone = answers()

    service.times.clear()
    summary = night(scheduler=cluster, refresh=True)
    assert (answers(), summary.looked_up, summary.queries) == (alone, 6, len(service.asked))
    assert all((tmp_path / f"worker{number}" / "cache").exists() for number in (1, 2))

    service.times.clear()
    night(scheduler=cluster, refresh=True)  # both workers are warm now, and would ask side by side
    assert service.times[-1] - service.times[0] >= 0.2 * (len(service.times) - 2)

    assert (night(scheduler=cluster, refresh=True, max_queries=3).queries, len(service.asked)) == (3, 3)


def test_a_scheduler_address_that_is_none(night):
    pytest.importorskip("distributed")
    with pytest.raises(WebonError, match="cannot reach a Dask scheduler"):
        night(scheduler="tcp://127.0.0.1:port")
