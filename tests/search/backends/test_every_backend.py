"""Each HTTP backend against the same troubles, over real sockets."""

from collections.abc import Callable
from dataclasses import dataclass

import pytest

NAME = "云溪大学"
SPELLINGS = {"wikidata": 2}  # a miss takes a request for each script


@dataclass
class Dialect:
    """How a service says things. `hit` takes the English text, and `filler` is a page that promises more."""

    hit: Callable
    empty: dict
    error: dict
    filler: object = None
    page_of: Callable | None = None


def wikidata_hit(english):
    labels = {"zh": {"language": "zh", "value": NAME}, "en": {"language": "en", "value": english}}
    return {"search": [{"id": "Q1", "match": {"text": NAME}}], "entities": {"Q1": {"labels": labels}}}


def ror_hit(english, chinese=NAME):
    names = [
        {"value": english, "lang": "en", "types": ["ror_display", "label"]},
        {"value": chinese, "lang": "zh", "types": ["label"]},
    ]
    return {"number_of_results": 21, "items": [{"id": "https://example.org/ror", "names": names}]}


def gleif_hit(english, chinese=NAME):
    other = {"name": english, "language": "en", "type": "ALTERNATIVE_LANGUAGE_LEGAL_NAME"}
    entity = {"legalName": {"name": chinese, "language": "zh"}, "otherNames": [other]}
    return {
        "data": [{"id": "LEI1", "attributes": {"entity": entity}}],
        "meta": {"pagination": {"lastPage": 2}},
    }


def web_hit(url_key, title_key, text_key, english):
    return [{url_key: "https://example.org/yunxi", title_key: NAME, text_key: f"{NAME}（{english}）"}]


DIALECTS = {
    "searxng": Dialect(
        lambda text: {
            "results": web_hit("url", "title", "content", text),
            "unresponsive_engines": [["a", "b"]],
        },
        empty={"results": [], "unresponsive_engines": []},
        error={"results": [], "unresponsive_engines": [["sogou", "went wrong"]]},
        page_of=lambda params: int(params["pageno"]),
    ),
    "brave": Dialect(
        lambda text: {
            "query": {"more_results_available": True},
            "web": {"results": web_hit("url", "title", "description", text)},
        },
        empty={"type": "search", "query": {"original": NAME}},
        error={"type": "ErrorResponse", "error": {"code": "INTERNAL", "detail": "went wrong"}},
        page_of=lambda params: int(params["offset"]) + 1,
    ),
    "serper": Dialect(
        lambda text: {"searchParameters": {}, "organic": web_hit("link", "title", "snippet", text)},
        empty={"searchParameters": {"q": NAME}},
        error={"message": "went wrong", "statusCode": 400},
        page_of=lambda params: params["page"],
    ),
    "bocha": Dialect(
        lambda text: {"code": 200, "data": {"webPages": {"value": web_hit("url", "name", "snippet", text)}}},
        empty={"code": 200, "msg": None, "data": {"webPages": None}},
        error={"code": "400", "message": "went wrong"},
    ),
    "wikipedia": Dialect(
        lambda text: {
            "continue": {"sroffset": 20},
            "query": {"search": [{"title": NAME, "snippet": f"{NAME}（{text}）"}]},
        },
        empty={"query": {"pages": [{"title": NAME, "missing": True}], "search": []}},
        error={"error": {"code": "badvalue", "info": "went wrong"}},
        page_of=lambda params: int(params.get("sroffset", 0)) // 20 + 1,
    ),
    "wikidata": Dialect(
        wikidata_hit,
        empty={"search": []},
        error={"error": {"code": "badvalue", "info": "went wrong"}},
        filler={"search": [{"id": "Q2", "match": {"text": NAME + "站"}}], "search-continue": 20},
        page_of=lambda params: int(params["continue"]) // 20 + 1,
    ),
    "ror": Dialect(
        ror_hit,
        empty={"number_of_results": 0, "items": []},
        error={"errors": ["went wrong"]},
        filler=ror_hit("Yunxi University Hospital", NAME + "医院"),
        page_of=lambda params: int(params["page"]),
    ),
    "gleif": Dialect(
        gleif_hit,
        empty={"data": [], "meta": {"pagination": {"lastPage": 1}}},
        error={"errors": [{"title": "went wrong"}]},
        filler=gleif_hit("Yunxi University Press", NAME + "出版社"),
        page_of=lambda params: int(params["page[number]"]),
    ),
}


@pytest.fixture(params=DIALECTS)
def backend(request):
    return request.param


@pytest.fixture
def dialect(backend):
    return DIALECTS[backend]


@pytest.fixture
def ask(backend, serve, search):
    def run(*script):
        server = serve(*script)
        found = search(f"{backend}:{server.url}")
        found.server, found.again = server, lambda: search(f"{backend}:{server.url}")
        return found

    return run


def test_a_hit_becomes_a_snippet_of_that_backend(ask, backend, dialect):
    found = ask(dialect.hit("Yunxi University"))
    assert [(one.text, one.backend) for one in found.snippets] == [("云溪大学（Yunxi University）", backend)]
    assert not found.failures
    assert found.queries == len(found.server.requests)
    assert NAME in str(found.server.requests[0].params)


def test_an_empty_reply_is_a_miss(ask, backend, dialect):
    found = ask(dialect.empty)
    assert (found.snippets, found.failures, found.queries) == ([], [], SPELLINGS.get(backend, 1))


def test_paging_reaches_the_second_page(ask, backend, dialect, monkeypatch):
    monkeypatch.setenv(f"WEBON_{backend.upper()}_PAGES", "2")
    if not dialect.page_of:
        assert ask(dialect.empty).server.requests[0].params["count"] == 40
        return
    found = ask(dialect.filler or dialect.hit("Other"), dialect.hit("Yunxi University"))
    assert [dialect.page_of(request.params) for request in found.server.requests[:2]] == [1, 2]
    assert found.snippets[-1].text == "云溪大学（Yunxi University）"


def test_paging_ends_at_an_empty_page(ask, backend, dialect, monkeypatch):
    monkeypatch.setenv(f"WEBON_{backend.upper()}_PAGES", "5")
    assert ask(dialect.empty).queries == SPELLINGS.get(backend, 1)


def test_an_error_under_200_is_a_failure_and_is_not_cached(ask, backend, dialect):
    found = ask(dialect.error, dialect.hit("Yunxi University"))
    (failure,) = found.failures
    assert backend in failure and "went wrong" in failure
    assert found.again().snippets


@pytest.mark.parametrize("body", [b"<html><h1>Log in to the Wi-Fi</h1></html>", b"", b"{}", b"[]", b'"ok"'])
def test_a_reply_that_is_not_the_services_json_is_a_failure(ask, body):
    found = ask(body)
    assert len(found.failures) == 1 and not found.snippets


def test_429_is_retried(ask, dialect, reply):
    found = ask(reply({}, 429, {"Retry-After": 0}), dialect.hit("Yunxi University"))
    assert found.snippets and not found.failures


def test_429_without_end_is_a_failure(ask, reply):
    found = ask(reply(b"slow down", 429))
    assert "429" in found.failures[0] and found.queries == 3


def test_a_hang_times_out(ask, reply, monkeypatch):
    monkeypatch.setenv("WEBON_TIMEOUT", "0.1")
    assert "timed out" in ask(reply(fault="hang")).failures[0]


def test_a_cut_body_is_retried_and_then_a_failure(ask, dialect, reply):
    cut = reply(dialect.hit("Yunxi University"), fault="cut")
    assert ask(cut, dialect.hit("Yunxi University")).snippets
    found = ask(cut)
    assert "cut short" in found.failures[0] and not found.snippets


def test_a_closed_port_is_a_failure_without_retries(backend, search):
    found = search(backend)
    assert "cannot reach 127.0.0.1" in found.failures[0] and found.queries == 1


def test_markup_and_terminal_controls_are_removed(ask, dialect):
    dirty = '<span class="searchmatch">Yun</span>xi \x1b[31mR&amp;D\x1b]0;title\x07 Uni\u202e\x00versity&#27;'
    (snippet,) = ask(dialect.hit(dirty)).snippets
    assert snippet.text == "云溪大学（Yunxi R&D University）"
    assert snippet.stated in ("", "Yunxi R&D University")


def test_a_second_search_comes_from_the_cache_except_for_brave(ask, backend, dialect):
    found = ask(dialect.hit("Yunxi University"))
    again = found.again()
    assert again.snippets == found.snippets
    assert again.queries == (1 if backend == "brave" else 0)
