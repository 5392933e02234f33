import json

import pytest

from webon import WebonError
from webon.files.pages import Page
from webon.search.backends.cedict import CedictBackend
from webon.search.backends.local import LocalBackend
from webon.search.index import build_index
from webon.search.protocol import Query


def backend(folder, *texts):
    build_index(folder, [Page(f"u{number}", "", text) for number, text in enumerate(texts)])
    return LocalBackend(str(folder))


def test_a_name_is_found_inside_running_text_in_either_script(tmp_path):
    local = backend(tmp_path / "i", "他在雲溪大學讀書。", "据云溪大学消息", "云溪，大学城", "溪大学云")
    for name in ("云溪大学", "雲溪大學"):
        assert {snippet.url for snippet in local.search(Query(name))} == {"u0", "u1"}


def test_passages_surround_both_the_name_and_the_clues(tmp_path):
    filler = "无关的话。" * 300
    local = backend(tmp_path / "i", f"云溪农业大学。{filler}Yunxi Agricultural University。{filler}")
    (snippet,) = local.search(Query("云溪农业大学", ("Agriculture", "University")))
    assert "云溪农业大学" in snippet.text
    assert "Yunxi Agricultural University" in snippet.text
    assert len(snippet.text) < 700
    assert "Agricultural" not in local.search(Query("云溪农业大学"))[0].text


def test_a_failed_build_keeps_the_old_index(tmp_path):
    backend(tmp_path / "i", "云溪大学")
    with pytest.raises(WebonError, match="no pages"):
        build_index(tmp_path / "i", [])
    assert LocalBackend(str(tmp_path / "i")).search(Query("云溪大学"))
    assert [path.name for path in tmp_path.iterdir()] == ["i"]


def test_a_folder_of_other_files_is_never_replaced(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    with pytest.raises(WebonError, match="not a webon index"):
        backend(tmp_path, "云溪大学")
    assert (tmp_path / "notes.txt").read_text() == "mine"


def test_newer_and_damaged_indexes_are_refused(tmp_path):
    backend(tmp_path / "i", "云溪大学")
    (tmp_path / "i" / "meta.json").write_text("{")
    with pytest.raises(WebonError, match="build it again"):
        LocalBackend(str(tmp_path / "i"))
    (tmp_path / "i" / "webon-index.json").write_text(json.dumps({"format": 99}))
    with pytest.raises(WebonError, match="format 99"):
        LocalBackend(str(tmp_path / "i"))


@pytest.mark.parametrize(
    ("name", "stated"), [("復旦大學", ["Fudan University"]), ("厦门", []), ("大学", []), ("云溪岚", [])]
)
def test_cedict_states_only_names_of_organizations(name, stated):
    assert [snippet.stated for snippet in CedictBackend().search(Query(name))] == stated
