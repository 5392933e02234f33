"""What is peculiar to each web search service."""

import time

import pytest

from webon import WebonError
from webon.net.http import Reply
from webon.search import Query, RemoteBackend


@pytest.mark.parametrize(
    ("name", "clues", "text"),
    [
        ("云溪大学", ("Yunxi", "OR"), '"云溪大学" yunxi or'),
        ('云溪" !!g :en <3 site:x 大学\\', (), '"云溪 g en 3 site x 大学"'),
        ("!云溪大学", ("-minus", "!!w", "People's", "R&D"), '"云溪大学" minus w people\'s r&d'),
    ],
)
def test_users_text_never_becomes_an_operator(name, clues, text):
    assert RemoteBackend.phrase(Query(name, clues)) == text


@pytest.mark.parametrize(
    ("backend", "given", "path"),
    [
        ("searxng", "", "/search"),
        ("searxng", "/searx/", "/searx/search"),
        ("searxng", "/search", "/search"),
        ("bocha", "/v1", "/v1/web-search"),
        ("brave", "", "/res/v1/web/search"),
        ("wikipedia", "/wiki/api.php", "/wiki/api.php"),
    ],
)
def test_an_address_may_be_the_site_or_the_endpoint(serve, search, backend, given, path):
    server = serve({})
    search(f"{backend}:{server.url}{given}")
    assert server.requests[0].path == path


@pytest.mark.parametrize(
    ("backend", "method", "header", "value"),
    [
        ("brave", "GET", "X-Subscription-Token", "{}"),
        ("serper", "POST", "X-API-KEY", "{}"),
        ("bocha", "POST", "Authorization", "Bearer {}"),
    ],
)
def test_the_key_travels_in_its_header(serve, search, services, backend, method, header, value, monkeypatch):
    server = serve({})
    search(f"{backend}:{server.url}")
    assert (server.requests[0].method, server.requests[0].headers[header]) == (method, value.format(services))
    monkeypatch.delenv(f"WEBON_{backend.upper()}_KEY")
    with pytest.raises(WebonError, match=f"WEBON_{backend.upper()}_KEY"):
        search(backend)


MONTH_SPENT = {"X-RateLimit-Limit": "1, 2000", "X-RateLimit-Remaining": "1, 0"}


@pytest.mark.parametrize(
    ("backend", "status", "body", "headers", "cause"),
    [
        ("brave", 422, {"error": {"code": "SUBSCRIPTION_TOKEN_INVALID"}}, {}, "key was refused"),
        ("brave", 429, {"error": {"code": "RATE_LIMITED"}}, MONTH_SPENT, "quota is spent"),
        ("brave", 402, {}, {}, "quota is spent"),
        ("serper", 403, {"message": "Unauthorized.", "statusCode": 403}, {}, "key was refused"),
        ("serper", 400, {"message": "Not enough credits", "statusCode": 400}, {}, "quota is spent"),
        ("bocha", 401, {"code": "401", "message": "Invalid API KEY"}, {}, "key was refused"),
        ("bocha", 200, {"code": "403", "message": "No money"}, {}, "balance is spent"),
        ("searxng", 403, b"<html>Forbidden</html>", {}, "search.formats"),
    ],
)
def test_a_refusal_is_said_once_and_rests_the_backend(
    serve, reply, searcher, search, backend, status, body, headers, cause
):
    server = serve(reply(body, status, headers))
    run = searcher(f"{backend}:{server.url}")
    first, second = search(run, clues=["Yunxi"]), search(run, name="青岚银行")
    assert len(server.requests) == 1
    assert len(first.notices) == 1 and cause in first.notices[0] and not second.notices
    assert len(first.failures) == len(second.failures) == 1


def test_brave_with_no_monthly_limit_is_only_busy(serve, reply, search):
    headers = {
        "X-RateLimit-Limit": "50, 0",
        "X-RateLimit-Remaining": "0, 0",
        "X-RateLimit-Reset": "0, 1419704",
    }
    server = serve(reply({"error": {"code": "RATE_LIMITED"}}, 429, headers), {"query": {"original": "x"}})
    found = search(f"brave:{server.url}")
    assert (found.failures, found.queries) == ([], 2)


def test_brave_is_told_the_script_and_its_extra_passages_are_kept(serve, search):
    hit = {"url": "https://example.org/", "title": "t", "description": "one", "extra_snippets": ["two"]}
    server = serve({"query": {"original": "x"}, "web": {"results": [hit]}})
    assert search(f"brave:{server.url}", name="雲溪大學").snippets[0].text == "one ... two"
    assert server.requests[0].params["search_lang"] == "zh-hant"


def test_serper_drops_the_quotes_for_a_free_account(serve, reply, searcher, search):
    refusal = reply({"message": "Query pattern not allowed for free accounts", "statusCode": 400}, 400)
    server = serve(lambda request: refusal if '"' in request.params["q"] else {"organic": []})
    run = searcher(f"serper:{server.url}")
    assert not search(run).failures and not search(run, name="青岚银行").failures
    assert [request.params["q"] for request in server.requests] == ['"云溪大学"', "云溪大学", "青岚银行"]


def test_bocha_prefers_the_summary_that_holds_the_snippet(serve, search):
    hit = {
        "url": "https://example.org/",
        "name": None,
        "snippet": "云溪大学是...",
        "summary": "云溪大学是大学。",
    }
    server = serve({"code": 200, "data": {"webPages": {"value": [hit]}}})
    assert search(f"bocha:{server.url}").snippets[0].text == "云溪大学是大学。"


def test_searx_silence_after_a_suspension_is_no_miss_until_it_answers_again(serve, search, page):
    silent = {"number_of_results": 0, "results": [], "unresponsive_engines": []}
    server = serve({**silent, "unresponsive_engines": [["mock", "too many requests"]]}, silent, page, silent)
    spec = f"searxng:{server.url}"
    assert "too many requests" in search(spec).failures[0]
    assert "suspended" in search(spec).failures[0]
    assert search(spec).snippets
    assert not search(spec, name="青岚银行").failures


def test_a_failed_second_page_keeps_the_first_and_caches_nothing(serve, reply, search, page, monkeypatch):
    monkeypatch.setenv("WEBON_SEARXNG_PAGES", "2")
    server = serve(page, reply({}, 400))
    found = search(f"searxng:{server.url}")
    assert found.snippets and found.failures
    assert not search(f"searxng:{server.url}", offline=True).snippets


def test_retry_after_may_be_seconds_a_date_or_nonsense():
    def wait(text):
        return Reply(429, {"Retry-After": text}, None).retry_after

    assert (wait("7"), wait("soon"), wait("nan"), wait("Thu, 01 Jan 2015 00:00:00 GMT")) == (7, None, None, 0)
    assert wait("Fri, 01 Jan 2100 00:00:00 GMT") == pytest.approx(4102444800 - time.time(), abs=600)
