"""The real ddgs package, with every request of its engines sent to a loopback server."""

import sys
import time
from types import SimpleNamespace
from urllib.parse import urlsplit

import pytest

from webon import WebonError

ENGINES = ("duckduckgo", "mojeek", "startpage", "yahoo")
TEXT = "云溪大学（Yunxi University）"
LINK = '<a href="{url}">简介</a>'
LAYOUTS = {
    "duckduckgo": '<div class="result__body"><h2>简介</h2><a href="{url}">{text}</a></div>',
    "mojeek": f'<ul class="results"><li><h2>{LINK}</h2><p class="s">{{text}}</p></li></ul>',
    "startpage": '<div class="result css-1"><a href="{url}"><h2>简介</h2></a><p>{text}</p></div>',
    "yahoo": f'<div class="relsrch"><div class="Title"><h3>{LINK}</h3></div>'
    f'<div class="Text">{{text}}</div></div>',
}
NOTHING = b'<html><body><div class="result__body">No results.</div></body></html>'


def hit(request, text=TEXT):
    result = LAYOUTS[request.engine].format(url=f"https://example.org/{request.engine}", text=text)
    return f"<html><body>{result}</body></html>".encode()


def miss(request):
    return hit(request, "大学") if request.is_probe else NOTHING


def captcha(request):
    return b"<html><body>Are you human?</body></html>"


def slowly(answer):
    return lambda request: time.sleep(1.3) or answer(request)


@pytest.fixture
def web(serve, reply, dead_url, monkeypatch):
    """`web.set(answer, yahoo=other)` says how the engines answer; None is an engine that is down."""
    client = pytest.importorskip("ddgs.http_client").HttpClient
    answers, send = {}, client.request

    def answer(request):
        params = request.params
        request.engine = request.path.strip("/")
        request.text = params.get("q") or params.get("p") or params.get("query")
        request.is_probe = request.text == '"大学"'
        request.is_first_page = not params.keys() & {"s", "page"} and not params.get("b")
        return answers[request.engine](request) if request.text else NOTHING  # Startpage's front page

    server = serve(answer)

    # Two engines build their addresses as they go, so these are changed at the client that all share.
    def to_loopback(self, method, url, params=None, data=None):
        engine = urlsplit(url).hostname.split(".")[-2]
        if answers[engine] is None:
            return send(client(proxy=dead_url), method, dead_url)
        return send(self, method, f"{server.url}/{engine}", params=params or data)

    monkeypatch.setattr(client, "request", to_loopback)
    monkeypatch.setenv("WEBON_PROXY", server.url)  # and whatever went round that would end here too
    monkeypatch.setenv("WEBON_DDGS_REQUESTS_PER_MINUTE", "600000")
    return SimpleNamespace(
        set=lambda usual, **own: answers.update(dict.fromkeys(ENGINES, usual), **own),
        requests=server.requests,
        blocked=lambda request: reply(b"slow down", 429),
        hang=lambda request: reply(fault="hang"),
    )


def test_every_engine_is_read_cleaned_and_paged(web, search, monkeypatch):
    monkeypatch.setenv("WEBON_DDGS_PAGES", "4")
    web.set(lambda request: hit(request, "<b>云溪</b>大学") if request.is_first_page else NOTHING)
    monkeypatch.setattr("webon.search.backends.ddgs._GRACE", 30)
    found = search("ddgs")
    assert [(one.url, one.text) for one in found.snippets] == [
        (f"https://example.org/{engine}", "云溪大学") for engine in ENGINES
    ]
    assert (found.failures, found.queries) == ([], 2)


@pytest.mark.parametrize(("answer", "texts"), [(hit, {TEXT}), (miss, set())])
def test_a_reply_may_take_longer_than_a_connection(web, search, monkeypatch, answer, texts):
    monkeypatch.setenv("WEBON_CONNECT_TIMEOUT", "0.2")
    web.set(slowly(answer), mojeek=miss)
    found = search("ddgs")
    assert ({one.text for one in found.snippets}, found.failures) == (texts, [])


@pytest.mark.parametrize("trouble", ["down", "blocked", "captcha"])
def test_one_broken_engine_fails_neither_a_hit_nor_a_miss(web, search, trouble):
    broken = {"down": None, "blocked": web.blocked, "captcha": captcha}[trouble]
    web.set(miss, duckduckgo=broken)
    found = search("ddgs")
    assert (found.snippets, found.failures, found.queries) == ([], [], 2)
    assert search("ddgs").queries == 0
    web.set(hit, duckduckgo=broken)
    found = search("ddgs", refresh=True)
    assert found.snippets and not found.failures


def test_a_hanging_engine_does_not_hold_up_a_hit(web, search, monkeypatch):
    monkeypatch.setenv("WEBON_TIMEOUT", "60")
    web.set(hit, yahoo=web.hang)
    started = time.monotonic()
    assert search("ddgs").snippets
    assert time.monotonic() - started < 30


def test_a_hanging_engine_is_left_out_of_the_next_search(web, search, searcher, monkeypatch):
    monkeypatch.setenv("WEBON_CONNECT_TIMEOUT", "0.5")
    monkeypatch.setenv("WEBON_TIMEOUT", "1.5")
    web.set(miss, yahoo=web.hang)
    asked = searcher("ddgs")
    assert not search(asked).failures and not search(asked, name="青岚大学").failures
    assert [request.engine for request in web.requests].count("yahoo") == 1


@pytest.mark.parametrize("block", ["status", "captcha", "lifted", "all but mojeek", "mojeek strays"])
def test_a_block_is_a_failure_and_is_not_cached(web, search, block):
    usual, mojeek = {
        "status": (web.blocked, web.blocked),
        "captcha": (captcha, captcha),
        "lifted": (lambda request: hit(request) if request.is_probe else web.blocked(request), miss),
        "all but mojeek": (captcha, miss),
        "mojeek strays": (web.blocked, lambda request: hit(request, "别的学校")),
    }[block]
    web.set(usual, mojeek=mojeek)
    assert "blocked" in search("ddgs").failures[0]
    web.set(hit)
    assert search("ddgs").snippets[0].text == TEXT


def test_no_engine_at_all_is_a_failure(web, search, monkeypatch):
    web.set(None)
    assert search("ddgs").failures == ["ddgs search failed: cannot reach its search engines"]
    monkeypatch.setenv("WEBON_CONNECT_TIMEOUT", "0.2")
    monkeypatch.setenv("WEBON_TIMEOUT", "0.2")
    web.set(web.hang)
    assert search("ddgs").failures == ["ddgs search failed: timed out"]


def test_a_version_without_our_engines_asks_no_others(web, search, monkeypatch):
    for engine in ENGINES:
        monkeypatch.delitem(pytest.importorskip("ddgs.engines").ENGINES["text"], engine)
    found = search("ddgs")
    assert found.failures and "lacks the engines" in found.notices[0] and not web.requests


def test_web_adds_ddgs_only_when_it_is_installed(web, searcher, monkeypatch):
    monkeypatch.delenv("WEBON_WEB_BACKENDS")
    assert "ddgs" in searcher("ror", web=True).signature
    monkeypatch.setitem(sys.modules, "ddgs", None)
    assert "ddgs" not in searcher("ror", web=True).signature
    with pytest.raises(WebonError, match="ddgs extra"):
        searcher("ddgs")
