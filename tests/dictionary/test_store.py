import json
import sqlite3
from contextlib import closing

import pytest

from webon.dictionary import editing
from webon.dictionary.entries import entries, entry_for
from webon.dictionary.store import Dictionary
from webon.errors import WebonError
from webon.names.english import match_key


def test_reading_creates_nothing(dictionary, home):
    assert (dictionary.own_name("乐金"), dictionary.rejected("乐金"), dictionary.known_parts("乐金")) == (
        None,
        set(),
        {},
    )
    assert not home.exists()


def test_an_own_entry_matches_in_either_script_and_inside_longer_names(dictionary):
    editing.add(dictionary, "乐金", "LG")
    editing.add(dictionary, "电", "Dian")
    assert dictionary.own_name(" 樂 金") == "LG"
    assert dictionary.known_parts("樂金电子") == {"乐金": "LG", "电": "Dian"}
    assert dictionary.own_chinese("lg corp.") == "乐金"


def test_a_mined_answer_is_not_the_users_own_until_approved(dictionary, mined):
    mined("云溪大学", "Yunxi University", rival="Yunxi College")
    assert (dictionary.own_name("云溪大学"), dictionary.known_parts("云溪大学医院")) == (None, {})
    editing.approve(dictionary, "云溪大学", "Yunxi College")
    mined("云溪大学", "Cloud Creek University")
    [entry] = entries(dictionary)
    assert (entry.english, entry.origin, entry.source) == ("Yunxi College", "dictionary", "approved")
    assert "Yunxi College" in entry.evidence[0]["text"]


def test_a_rejection_outlasts_mining_and_removal_but_not_an_outright_add(dictionary, mined):
    mined("青禾公司", "Qinghe Co., Ltd.")
    assert editing.reject(dictionary, "青禾公司") == "Qinghe Co., Ltd."
    editing.remove(dictionary, ["青禾公司"])
    mined("青禾公司", "QINGHE Limited")
    assert (entry_for(dictionary, "青禾公司"), dictionary.rejected("青禾公司")) == (
        None,
        {match_key("Qinghe")},
    )
    editing.add(dictionary, "青禾公司", "Qinghe Ltd")
    assert dictionary.rejected("青禾公司") == set()
    editing.reject(dictionary, "青禾公司")
    assert dictionary.own_name("青禾公司") is None


def test_a_find_outlasts_a_failed_search_and_a_run_without_search(dictionary, mined):
    mined("云溪大学", "Cloud Creek University")
    mined("云溪大学", "Yunxi University", "generated", signature="no search")
    standing = mined("云溪大学", "Yunxi University", "generated", failed=True)
    assert (standing.answer["english"], standing.failed) == ("Cloud Creek University", True)
    assert [entry.english for entry in entries(dictionary)] == ["Cloud Creek University"]


def test_removal_is_all_or_nothing(dictionary):
    editing.add(dictionary, "乐金", "LG")
    with pytest.raises(WebonError, match="no entry for 云溪"):
        editing.remove(dictionary, ["乐金", "云溪"])
    assert dictionary.own_name("乐金") == "LG"


@pytest.mark.parametrize(
    "pair", [("LG", "乐金"), ("乐金", " "), ("乐金", "樂金"), ("乐金", "L\x1bG"), ("乐金", "x" * 501)]
)
def test_unfit_entries_are_refused(dictionary, pair):
    with pytest.raises(WebonError):
        editing.add(dictionary, *pair)
    assert not dictionary.path.exists()


@pytest.mark.parametrize(
    ("change", "message"),
    [("user_version = 2", "format 2.*upgrade"), ("application_id = 7", "another program")],
)
def test_a_newer_or_foreign_database_is_left_alone(dictionary, change, message):
    editing.add(dictionary, "乐金", "LG")
    dictionary.close()
    with closing(sqlite3.connect(dictionary.path)) as connection:
        connection.execute(f"PRAGMA {change}")
    before = dictionary.path.read_bytes()
    with pytest.raises(WebonError, match=message):
        editing.add(dictionary, "云溪", "Yunxi")
    assert dictionary.path.read_bytes() == before


def test_a_damaged_file_is_named(tmp_path):
    (tmp_path / "d.sqlite").write_text("not a database\n" * 20)
    with pytest.raises(WebonError, match=r"d\.sqlite is damaged"):
        Dictionary(tmp_path / "d.sqlite").own_name("乐金")


def test_the_commands(webon, mined):
    mined("云溪大学", "Yunxi University")
    mined("青禾医院", "Qinghe Hospital", "generated", 0.3)
    assert webon("dict", "add", "乐金", "LG", "--note", "brand").returncode == 0
    assert webon("dict", "list", "樂").stdout == "乐金\tLG\tdictionary\t1.00\n"
    assert (
        webon("dict", "approve", "云溪大学").returncode == webon("dict", "reject", "青禾医院").returncode == 0
    )
    entry = json.loads(webon("dict", "list", "yunxi UNIV", "--json").stdout)
    assert (entry["origin"], len(entry["evidence"]), entry["created"][-1]) == ("dictionary", 1, "Z")
    assert webon("dict", "remove", "乐金").returncode == 0
    assert webon("dict", "list").stdout.count("\n") == 1
    assert "Qinghe Hospital\trejected" in webon("dict", "list", "--origin", "rejected").stdout
    unknown = webon("dict", "approve", "白石集团")
    assert (unknown.returncode, "mine it first" in unknown.stderr) == (2, True)
