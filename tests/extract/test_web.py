"""The finder against a loopback engine that shows short snippets."""

import pytest

from webon import Options, Translator

NAME, ENGLISH = "青岚精密仪器有限公司", "Cyanmist Precision Instruments Co., Ltd."


@pytest.fixture
def look_up(serve, reply, services, monkeypatch):
    """`hits` gives the snippets for a query, by page; `pages` holds the pages' text."""
    monkeypatch.setenv("WEBON_PAGE_REQUESTS_PER_MINUTE", "600000")

    def run(hits, pages=(), **options):
        def answer(request):
            if request.path == "/search":
                found = hits(request.params["q"]).items()
                results = [{"url": server.url + path, "title": "", "content": text} for path, text in found]
                return {"results": results, "unresponsive_engines": []}
            if request.path not in pages:
                return reply(b"", 404)
            return reply(
                f"<p>{pages[request.path]}</p>".encode(), headers={"Content-Type": "text/html; charset=utf-8"}
            )

        server = serve(answer)
        with Translator(Options(backends=[f"searxng:{server.url}"], **options)) as translator:
            found = translator.lookup(NAME)
        asked = [request.params.get("q", request.path) for request in server.requests]
        return found, [one for one in asked if one != "/robots.txt"]

    return run


CUT = {"/news": f"{NAME}今日发布了新产品。", "/about": f"{NAME}（Cyanmist Precision ..."}
PAGES = {"/news": CUT["/news"], "/about": f"{NAME}（{ENGLISH}）成立于2001年。"}


def test_a_sure_snippet_ends_the_search_and_no_page_is_read(look_up):
    answer, asked = look_up(lambda _: {"/about": PAGES["/about"]}, PAGES, read_pages=3)
    assert (answer.english, answer.origin, asked) == (ENGLISH, "found", [f'"{NAME}"'])


def test_the_page_that_cuts_a_name_off_is_read_first(look_up):
    answer, asked = look_up(lambda _: CUT, PAGES, read_pages=2)
    assert (answer.english, answer.origin) == (ENGLISH, "found")
    assert [one for one in asked if one.startswith("/")] == ["/about"]


def test_no_page_is_read_unless_asked_for(look_up):
    answer, asked = look_up(lambda _: CUT, PAGES)
    assert answer.origin == "generated"
    assert all(one.startswith(f'"{NAME}"') for one in asked)


def test_pages_that_cannot_be_read_count_against_the_limit_and_fail_nothing(look_up):
    answer, asked = look_up(lambda _: CUT, read_pages=1)
    assert (answer.origin, answer.search_failed, asked[-1]) == ("generated", False, "/about")


@pytest.mark.parametrize("variant", ["青嵐精密儀器有限公司", "青岚精密仪器"])
def test_a_name_that_no_page_has_is_tried_in_its_variants(look_up, variant):
    answer, asked = look_up(
        lambda query: {"/a": f"{variant}（{ENGLISH}）"} if query == f'"{variant}"' else {}
    )
    assert (answer.english, answer.origin, asked[-1]) == (ENGLISH, "found", f'"{variant}"')
