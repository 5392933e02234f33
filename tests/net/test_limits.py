"""Rate limits, in one process and across several."""

import subprocess
import sys
import time

import pytest
from hypothesis import given
from hypothesis import strategies as st

from webon.net.ledger import MemoryLedger, with_next_slot
from webon.net.pacing import MachinePace

WORKER = """
import sys
from webon import Options
from webon.search import Query
from webon.search.searcher import Searcher

searcher = Searcher(Options(backends=[sys.argv[1]]))
for number in range(3):
    (found,) = searcher.rounds([Query(f"云溪{sys.argv[2]}{number}中")])
    assert found.snippets and not found.failures
assert not searcher.take_notices()
"""


@given(st.lists(st.integers(0, 100), max_size=30), st.integers(1, 5), st.integers(1, 20))
def test_no_window_holds_too_many_slots(wishes, requests, seconds):
    slots, booked = [], []
    for earliest in wishes:
        slots = with_next_slot(slots, requests, seconds, earliest)
        assert slots[-1] >= earliest
        booked.append(slots[-1])
    assert all(sum(start <= slot < start + seconds for slot in booked) <= requests for start in booked)


def test_a_burst_is_free_and_services_are_apart():
    ledger = MemoryLedger()
    waits = [ledger.reserve("a", 2, 1000) for _ in range(3)] + [ledger.reserve("b", 2, 1000)]
    assert waits == pytest.approx([0, 0, 1000, 0], abs=100)


def test_a_pause_ends_and_a_rest_does_not():
    ledger = MemoryLedger()
    assert ledger.rest("a", 0) and not ledger.rests("a") and not ledger.rest("a", 0)
    assert ledger.rest("a") and not ledger.rest("a") and not ledger.rest("a", 0) and ledger.rests("a")


def test_processes_share_the_rate_and_the_cache(serve, page, services, search, monkeypatch):
    monkeypatch.setenv("WEBON_SEARXNG_REQUESTS_PER_MINUTE", "300")
    server, started = serve(page), time.time()
    spec = f"searxng:{server.url}"
    workers = [subprocess.Popen([sys.executable, "-c", WORKER, spec, mark]) for mark in "甲乙丙"]
    assert [worker.wait(120) for worker in workers] == [0, 0, 0]
    # A busy machine can delay a request, but cannot make one come before its slot.
    assert max(request.time for request in server.requests) - started >= 8 * 0.2
    assert all(search(spec, name=f"云溪{mark}2中", offline=True).snippets for mark in "甲乙丙")


def test_the_pace_is_kept_on_disk_and_survives_damage(tmp_path):
    assert MachinePace(tmp_path).reserve("a", 1, 1000) == 0
    assert MachinePace(tmp_path).reserve("a", 1, 1000) > 900
    (file,) = tmp_path.glob("*.json")
    for content in ("[1", '{"written": 1e12, "slots": [1e12]}'):  # cut short; from before a clock change
        file.write_text(content)
        assert MachinePace(tmp_path).reserve("a", 1, 1000) == 0


def test_without_a_usable_folder_the_limit_still_holds_in_the_process(tmp_path):
    (tmp_path / "file").touch()
    pace = MachinePace(tmp_path / "file" / "cache")
    assert pace.reserve("a", 1, 1000) == 0 and pace.reserve("a", 1, 1000) > 900


def test_wikipedia_and_wikidata_book_one_limit_that_a_contact_raises(serve, search, monkeypatch):
    booked = []

    class Watching(MemoryLedger):
        def reserve(self, service, requests, seconds, delay=0.0):
            booked.append((service, requests * 60 / seconds))
            return 0.0

    for name in ("WIKIPEDIA", "WIKIDATA"):
        monkeypatch.delenv(f"WEBON_{name}_REQUESTS_PER_MINUTE")
    search("wikipedia", "wikidata", ledger=Watching())
    monkeypatch.setenv("WEBON_CONTACT", "ops@example.org")
    search("wikidata", ledger=Watching())
    assert {service for service, _ in booked} == {"wikimedia"}
    assert booked[0][1] == booked[1][1] <= 10 < booked[2][1] <= 200
