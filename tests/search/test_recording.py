import json

import pytest

from webon import WebonError
from webon.search import Query

BRAVE = {
    "query": {},
    "web": {"results": [{"url": "https://example.org/", "description": "云溪大学 Licensed"}]},
}


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "new" / "recorded"


@pytest.fixture
def replay(search, folder):
    return lambda **keywords: search(f"recorded:{folder}", offline=True, **keywords)


def test_a_replay_is_the_same_under_other_clues(serve, results, search, folder, replay):
    server = serve(results("云溪大学 b", "云溪大学 a"), results("云溪大学 c"))
    live = search(f"searxng:{server.url}", clues=["Yunxi"], record=folder)
    assert replay(clues=["Cloud", "Creek"]).snippets == live.snippets
    assert {snippet.backend for snippet in live.snippets} == {"searxng"}
    assert "云溪大学 c" in (folder / "云溪大学.json").read_text(encoding="utf-8")


def test_what_came_from_the_cache_is_recorded_when_the_caller_stops_early(
    serve, page, search, searcher, folder
):
    spec = f"searxng:{serve(page).url}"
    live = search(spec)
    rounds = searcher(spec, record=folder).rounds([Query("云溪大学", ("Yunxi",)), Query("云溪大学")])
    next(rounds)
    assert search(f"recorded:{folder}").snippets == live.snippets


def test_the_other_script_replays_and_an_unknown_name_is_a_miss(serve, page, search, folder, replay):
    search(f"searxng:{serve(page).url}", record=folder)
    assert replay(name="雲溪大學").snippets
    unknown = replay(name="青岚银行")
    assert (unknown.snippets, unknown.failures) == ([], [])


def test_a_failure_replays_as_a_failure(serve, page, search, folder, replay):
    live = search(f"searxng:{serve(page).url}", "ror", record=folder)
    assert live.failures and (replay().snippets, replay().failures) == (live.snippets, live.failures)


def test_a_failure_does_not_overwrite_a_whole_recording(serve, page, search, folder, replay, tmp_path):
    live = search(f"searxng:{serve(page).url}", record=folder)
    assert "kept" in search(f"recorded:{tmp_path}", "searxng", record=folder).notices[0]
    assert (replay().snippets, replay().failures) == (live.snippets, [])


def test_brave_is_stored_only_when_the_plan_allows(serve, search, folder, replay, written, monkeypatch):
    spec = f"brave:{serve(BRAVE).url}"
    live = search(spec, record=folder)
    assert live.snippets and "not recorded" in live.notices[0]
    assert "Licensed" not in written()
    assert replay().failures == ["brave's results were not recorded"]
    monkeypatch.setenv("WEBON_BRAVE_STORE", "true")
    search(spec, record=folder)
    assert replay().snippets == search(spec, offline=True).snippets == live.snippets


def test_any_name_gets_a_file_of_its_own_in_the_folder(serve, results, search, folder, replay):
    names = ["../云溪", "..:云溪", "A云溪", "a云溪", "云" * 199 + "甲", "云" * 199 + "乙"]
    for number, name in enumerate(names):
        search(f"searxng:{serve(results(str(number))).url}", name=name, record=folder)
    assert len({file.name.lower() for file in folder.iterdir()}) == len(names)
    assert [replay(name=name).snippets[0].text for name in names] == list("012345")


def test_a_file_written_by_hand_needs_little(folder, replay):
    folder.mkdir(parents=True)
    content = {"format": 1, "snippets": [{"url": "https://example.org/", "text": "云溪大学"}]}
    (folder / "云溪大学.json").write_text(json.dumps(content), encoding="utf-8-sig")
    assert replay().snippets[0].backend == "recorded"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{"format": 3}', "format 3 is newer"),
        ('{"format": 2, "snippets": [], "variants": [1]}', "variants must be"),
        ('{"format": 2, "snippets": [], "pages": [{"name": "x"}]}', "snippets must be"),
        ('{"format": 1', "not a webon recording"),
        ("[]", "no format version"),
        ('{"format": 1, "snippets": [{"url": 1}]}', "snippets must be"),
        ('{"format": 1, "snippets": [], "failures": "x"}', "failures must be"),
    ],
)
def test_a_bad_file_is_named_and_left_alone(search, folder, replay, content, message):
    folder.mkdir(parents=True)
    (folder / "云溪大学.json").write_text(content)
    with pytest.raises(WebonError, match=f"云溪大学.json.*{message}"):
        replay()
    with pytest.raises(WebonError, match=message):
        search("searxng", record=folder)
    assert (folder / "云溪大学.json").read_text() == content


def test_a_bad_folder_is_refused_before_any_query(searcher, tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(WebonError, match="it is a file"):
        searcher("searxng", record=tmp_path / "file")
