import json
from pathlib import Path

import pytest

from tests.loopback import NAME, Reply
from webon.search import Query, Snippet

OTHER = "雲溪大學"
WRITTEN, VARIANT = [Query(NAME, ("Yunxi",)), Query(NAME)], Query(OTHER, is_variant=True)
ONE_CALL, TWO_CALLS = [[*WRITTEN, VARIANT]], [WRITTEN, [VARIANT]]


def asked(searcher, calls):
    """Each round that has something: whether it is a variant's, its snippets and its failures."""
    rounds = [found for queries in calls for found in searcher.rounds(queries)]
    return [
        (one.query.is_variant, one.snippets, one.failures) for one in rounds if one.snippets or one.failures
    ]


@pytest.fixture
def engine(serve, results):
    return serve(lambda request: results(f"{OTHER} (Yunxi)" if OTHER in request.params["q"] else NAME))


@pytest.mark.parametrize("calls", [ONE_CALL, TWO_CALLS])
def test_a_variant_has_its_own_round_live_cached_and_replayed(engine, searcher, tmp_path, calls):
    spec, takes = f"searxng:{engine.url}", tmp_path / "takes"
    live = asked(searcher(spec, record=takes), calls)
    assert [(is_variant, OTHER in snippets[0].text) for is_variant, snippets, _ in live] == [(0, 0), (1, 1)]
    assert [file.name for file in takes.iterdir()] == [f"{NAME}.json"]
    assert asked(searcher(spec, offline=True), calls) == live
    assert asked(searcher(f"recorded:{takes}"), calls) == live


def test_registries_and_local_backends_get_no_variant(serve, searcher):
    registry = serve({"items": [], "number_of_results": 0})
    queries = [Query(NAME), Query("北京大學", is_variant=True)]
    assert asked(searcher("cedict", f"ror:{registry.url}"), [queries]) == []
    assert len(registry.requests) == 1


def test_nothing_is_stated_of_a_variant(searcher, monkeypatch):
    listed = [Snippet("https://example.org/", "", OTHER, stated="Yunxi University")]
    monkeypatch.setattr("webon.search.backends.searxng.SearxngBackend.search", lambda self, query: listed)
    for _ in ("live", "cached"):
        assert asked(searcher("searxng"), [[VARIANT]])[0][1][0].stated == ""
    assert asked(searcher("searxng"), [[Query(OTHER)]])[0][1][0].stated


def test_a_failed_backend_is_not_asked_for_the_variant(serve, searcher):
    server = serve(Reply({}, 400))
    asked(searcher(f"searxng:{server.url}"), ONE_CALL)
    assert len(server.requests) == 1


def test_a_variants_failure_replays_in_its_own_round(serve, searcher, page, tmp_path):
    server = serve(page, page, Reply({}, 400))
    live = asked(searcher(f"searxng:{server.url}", record=tmp_path / "takes"), TWO_CALLS)
    assert [bool(failures) for _, _, failures in live] == [False, True]
    assert asked(searcher(f"recorded:{tmp_path}/takes"), TWO_CALLS) == live


def test_a_page_read_for_a_variant_replays(serve, searcher, tmp_path):
    def answer(request):
        if request.path != "/search":
            return Reply(f"{OTHER} (Yunxi University)".encode(), headers={"Content-Type": "text/plain"})
        return {"results": [{"url": f"{server.url}/a", "title": OTHER}] * (OTHER in request.params["q"])}

    def read(one):
        ((_, snippets, _),) = asked(one, TWO_CALLS)
        return one.read_page(snippets[0], VARIANT).text

    server = serve(answer)
    live = read(searcher(f"searxng:{server.url}", record=tmp_path / "takes", read_pages=1))
    assert read(searcher(f"recorded:{tmp_path}/takes", read_pages=1)) == live


@pytest.mark.parametrize("calls", [ONE_CALL, TWO_CALLS])
def test_a_format_1_recording_gives_its_snippets_once(searcher, calls):
    folder = Path(__file__).parents[1] / "compatibility" / "format1" / "recordings"
    ((is_variant, snippets, failures),) = asked(searcher(f"recorded:{folder}"), calls)
    stored = json.loads((folder / f"{NAME}.json").read_text("utf-8"))["snippets"]
    assert (is_variant, [one.text for one in snippets], failures) == (
        False,
        [one["text"] for one in stored],
        (),
    )
