import threading

import pytest

from webon import WebonError
from webon.net.ledger import MemoryLedger
from webon.search import Query

NAME = "云溪大学"
QUERIES = [Query(NAME, ("Yunxi", "University")), Query(NAME, ("Yunxi",)), Query(NAME)]


def test_nothing_is_paid_for_until_its_round_is_wanted(serve, page, searcher, tmp_path):
    server = serve(page)
    rounds = searcher(f"searxng:{server.url}", f"recorded:{tmp_path}").rounds(QUERIES)
    assert next(rounds).snippets == () and not server.requests
    paid = next(rounds)
    assert paid.snippets and paid.query == QUERIES[0]
    assert [request.params["q"] for request in server.requests] == ['"云溪大学" yunxi university']


def test_the_whole_cache_comes_before_any_request(serve, page, search, searcher):
    server = serve(page)
    search(f"searxng:{server.url}")
    assert next(searcher(f"searxng:{server.url}").rounds(QUERIES)).snippets
    assert len(server.requests) == 1


def test_clues_back_off_and_a_registry_is_asked_once(serve, page, search):
    web, registry = serve(page), serve({"number_of_results": 0, "items": []})
    found = search(f"searxng:{web.url}", f"ror:{registry.url}", clues=["Yunxi", "University"])
    assert (len(web.requests), len(registry.requests), found.queries) == (3, 1, 4)
    assert len(found.snippets) == 1  # the same one came three times


def test_backends_are_asked_side_by_side(serve, page, search):
    both = threading.Barrier(2, timeout=10)

    def once_both_are_asked(_):
        both.wait()
        return page

    found = search(*(f"searxng:{serve(once_both_are_asked).url}" for _ in range(2)))
    assert found.snippets and not found.failures


def test_one_failure_spoils_no_other_backend_and_is_not_repeated(serve, page, search):
    found = search("serper", f"searxng:{serve(page).url}", clues=["Yunxi"])
    assert found.snippets and len(found.failures) == 1 and found.queries == 3


def test_the_cap_counts_retries_and_a_capped_search_is_a_failure(serve, reply, results, searcher, search):
    server = serve(reply({}, 500), results())
    run = searcher(f"searxng:{server.url}", max_queries=2)
    first, second = search(run, clues=["Yunxi"]), search(run, name="青岚银行")
    assert len(server.requests) == run.queries_made == 2
    assert first.failures == second.failures == ["searxng was not searched: the query limit is reached"]
    assert (len(first.notices), second.notices) == (1, [])


def test_the_flag_overrides_the_configured_cap_and_the_cache_is_free(serve, page, search, monkeypatch):
    monkeypatch.setenv("WEBON_MAX_QUERIES", "0")
    spec = f"searxng:{serve(page).url}"
    assert search(spec).failures
    assert search(spec, max_queries=1).snippets
    assert search(spec).snippets


def test_searchers_with_one_ledger_share_the_cap_and_the_rests(serve, reply, results, search):
    ledger, refusing, working = MemoryLedger(), serve(reply({}, 401)), serve(results())
    specs = (f"bocha:{refusing.url}", f"searxng:{working.url}")
    runs = [search(*specs, ledger=ledger, max_queries=3, name=f"云溪{n}中") for n in range(4)]
    assert (len(refusing.requests), len(working.requests), ledger.spent()) == (1, 2, 3)
    assert [len(run.notices) for run in runs] == [1, 0, 1, 0]


def test_a_lost_ledger_stops_the_run(search):
    class Lost(MemoryLedger):
        def spend(self, limit):
            raise WebonError("the ledger is gone")

    with pytest.raises(WebonError, match="ledger is gone"):
        search("searxng", ledger=Lost())


def test_a_long_retry_after_pauses_the_backend(serve, reply, searcher, search):
    server = serve(reply({}, 429, {"Retry-After": 3600}))
    run = searcher(f"searxng:{server.url}")
    assert "3600 s" in search(run).notices[0]
    assert "resting" in search(run, name="青岚银行").failures[0]
    assert len(server.requests) == 1


def test_a_service_that_is_down_is_not_tried_for_every_name(searcher, search):
    run = searcher("searxng")
    assert all(search(run, name=f"云溪{n}中").failures for n in range(10))
    assert run.queries_made == 2


def test_offline_uses_the_cache_and_needs_no_key(serve, search, searcher, monkeypatch):
    server = serve({"organic": [{"link": "https://example.org/", "title": NAME}]})
    online = search(f"serper:{server.url}")
    monkeypatch.delenv("WEBON_SERPER_KEY")
    run = searcher(f"serper:{server.url}", offline=True)
    assert search(run).snippets == online.snippets
    unknown = search(run, name="青岚银行")
    assert not unknown.failures and "cache" in unknown.notices[0]
    assert len(server.requests) == 1 and not run.destinations


def test_no_search_yields_nothing(searcher):
    run = searcher("searxng", web=True, no_search=True)
    assert (list(run.rounds(QUERIES)), run.destinations, run.signature) == ([], [], "none")


def test_web_keeps_a_mirror_that_was_named(serve, searcher, dead_url):
    mirror = serve({})
    signature = searcher(f"ror:{mirror.url}", web=True).signature
    assert f"ror:{mirror.url}" in signature and f"ror:{dead_url}" not in signature and "gleif" in signature


def test_the_signature_tells_runs_apart_but_not_orders(searcher):
    assert searcher("ror", "gleif").signature == searcher("gleif", "ror", "ror").signature
    others = (searcher("ror"), searcher("ror", "gleif"), searcher("ror", offline=True))
    assert len({run.signature for run in others}) == 3


def test_no_secret_is_shown_or_stored(serve, reply, services, searcher, search, written, tmp_path):
    echo = f"{NAME} {services} hunter2222 tok-55555"
    server = serve(
        {"organic": [{"link": "https://example.org/", "snippet": echo}]}, reply({"error": echo}, 400)
    )
    address = server.url.replace("//", "//me:hunter2222@") + "/?token=tok-55555"
    run = searcher(f"serper:{address}", record=tmp_path / "recorded")
    found = search(run, clues=["Yunxi"])
    assert found.snippets and found.failures
    assert server.requests[0].headers["Authorization"].startswith("Basic ")
    everything = repr(found) + run.signature + written()
    assert not [secret for secret in (services, "hunter2222", "tok-55555") if secret in everything]


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ("serxng:x", "did you mean 'searxng'"),
        ("", "unknown backend"),
        ("https://example.org", "searxng:URL"),
        ("searxng:localhost:8080", "starts with http://"),
        ("searxng:http://[", "starts with http://"),
        ("local", "local:INDEX"),
        ("cedict:x", "takes nothing"),
        ("recorded:/no/such/folder", "no folder of recordings"),
    ],
)
def test_a_bad_spec_is_refused_at_once(searcher, spec, message):
    with pytest.raises(WebonError, match=message):
        searcher(spec)
