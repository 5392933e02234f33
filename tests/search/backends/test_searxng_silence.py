"""An empty reply while some engine is down."""

import pytest

EMPTY = {"results": [], "unresponsive_engines": []}
CLUES = ("Yunxi", "University")


@pytest.fixture(params=[{}, {"number_of_results": 0}], ids=["uncounted", "counted"])
def down(request):
    return {"results": [], "unresponsive_engines": [["sogou", "CAPTCHA"]], **request.param}


def test_the_bare_name_is_still_tried_and_its_results_lift_the_warning(serve, search, page, down):
    server = serve(down, down, page)
    found = search(f"searxng:{server.url}", clues=CLUES)
    assert (len(found.snippets), found.failures) == (1, [])
    assert server.requests[-1].params["q"] == '"云溪大学"'
    assert search(f"searxng:{server.url}", clues=CLUES).queries == 2  # the empty replies were not cached


def test_results_of_an_earlier_query_lift_it_too_even_from_the_cache(serve, search, page, down):
    spec = f"searxng:{serve(page, down).url}"
    assert [search(spec, clues=CLUES).failures for _ in range(2)] == [[], []]


def test_nothing_but_silence_is_one_failure_and_no_miss(serve, search, down):
    spec = f"searxng:{serve(down).url}"
    for _ in range(2):
        found = search(spec, clues=CLUES)
        assert found.failures == ["searxng search failed: its engines did not answer: sogou (CAPTCHA)"]
        assert found.queries == 3


def test_only_a_whole_answer_for_the_bare_name_makes_it_a_miss(serve, search):
    down = {**EMPTY, "unresponsive_engines": [["sogou", "CAPTCHA"]]}
    assert not search(f"searxng:{serve(down, EMPTY).url}", clues=CLUES).failures
    assert search(f"searxng:{serve(EMPTY, EMPTY, down).url}", clues=CLUES).failures
