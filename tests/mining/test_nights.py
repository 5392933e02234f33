import resource

import pytest

from webon.dictionary import editing
from webon.dictionary.entries import entries
from webon.dictionary.store import Dictionary
from webon.files.pages import Page
from webon.names.english import match_key
from webon.search.index import build_index
from webon.translator import Translator


def test_the_next_night_searches_only_what_is_new(night, service, name_list, answers):
    first = night()
    assert (first.origins, first.news, first.queries) == ({"found": 6}, {"new": 6}, len(service.asked))
    before = answers()
    service.known["梅山中学"] = "Meishan Middle School"
    with name_list.open("a", encoding="utf-8") as names:
        names.write("梅山中学\n梅山中学\n")
    second = night()
    assert (set(service.asked), second.looked_up, second.reused, second.news) == (
        {"梅山中学"},
        1,
        6,
        {"new": 1},
    )
    assert answers()[:6] == before
    assert (night().news, service.asked) == ({}, [])


def test_stale_answers_are_asked_again_and_changes_counted(night, service, answers):
    night()
    service.known["云溪大学"] = "Yunxi Normal University"
    assert night(max_age_days=1).looked_up == 0
    assert night(max_age_days=0).news == {"changed": 1}
    assert answers()[0]["english"] == "Yunxi Normal University"


def test_other_settings_never_get_this_runs_answers(night, service):
    night()
    assert night(no_search=True, backends=()).origins == {"generated": 6}
    assert (night().origins, service.asked) == ({"found": 6}, [])


def test_the_users_decisions_take_effect_the_next_night(night, service, answers):
    night()
    with Dictionary(None) as dictionary:
        editing.add(dictionary, "云溪大学", "YXU")
        editing.reject(dictionary, "青禾医院")
        editing.add(dictionary, "白石", "Whitestone")
    assert (night().looked_up, set(service.asked)) == (3, {"青禾医院", "白石银行"})
    own, rejected = answers()[:2]
    assert (own["english"], own["origin"]) == ("YXU", "dictionary")
    offered = [choice["english"] for choice in (rejected, *rejected["alternatives"])]
    assert match_key("Qinghe Hospital") not in map(match_key, offered)


@pytest.mark.parametrize("refresh", [False, True])
def test_a_spent_budget_is_picked_up_by_the_same_command(night, refresh):
    budget = night().queries // 2 + 1
    options = {"max_queries": budget, "refresh": refresh, "region": "cn"}
    first = night(**options)
    assert (first.queries, first.failed > 0) == (budget, True)
    second = night(**options)
    assert (second.looked_up, second.failed, second.origins) == (first.failed, 0, {"found": 6})
    assert night(**options).looked_up == (6 if refresh else 0)


def test_an_outage_loses_no_find_and_is_retried(night, service, answers):
    night()
    service.status = 403
    assert night(max_age_days=0).failed == 6
    assert (answers()[0]["origin"], "earlier run" in answers()[0]["warnings"][-1]) == ("found", True)
    service.status = 200
    assert (night().looked_up, answers()[0]["warnings"]) == (6, [])


def test_one_name_that_breaks_the_chain_stops_nothing(night, answers, monkeypatch):
    lookup = Translator.lookup
    monkeypatch.setattr(
        Translator, "lookup", lambda self, name: {}[name] if "云" in name else lookup(self, name)
    )
    assert night().origins == {None: 1, "found": 5}
    assert "KeyError" in answers()[0]["warnings"][0]


def test_after_kill_9_the_same_command_goes_on(start, webon, service, name_list, tmp_path, answers):
    command = ("mine", name_list, "-o", "out.jsonl", "--backend", service.backend)
    (tmp_path / "out.jsonl").write_text("last night\n")
    service.held = {"松岭博物馆"}
    process = start("webon", *command)
    assert service.holding.wait(60)
    process.kill()
    process.wait()
    assert (tmp_path / "out.jsonl").read_text() == "last night\n"

    service.release.set()
    service.asked.clear()
    result = webon(*command)
    assert set(service.asked) == {"松岭博物馆", "兰湾图书馆", "竹川研究所"}
    assert (result.returncode, "6 new" in result.stderr) == (0, True)
    assert [(row["name"], row["english"]) for row in answers()] == list(service.known.items())


def test_overlapping_runs_ask_each_name_once(start, service, name_list, answers):
    command = ("webon", "mine", name_list, "-o", "out.jsonl", "--backend", service.backend)
    service.held = {"白石银行"}
    first = start(*command)
    assert service.holding.wait(60)
    second = start(*command)
    assert "waiting" in second.stderr.readline()
    service.release.set()
    assert (first.wait(), second.wait()) == (0, 0)
    assert "0 looked up, 6 reused" in second.stderr.read()
    assert len(answers()) == 6


@pytest.mark.parametrize(
    ("room", "output"), [(60_000, "out.csv"), (400_000, "out.csv"), (400_000, "out.xlsx")]
)
def test_a_full_disk_is_explained_and_survived(webon, tmp_path, room, output):
    """With little room the dictionary fills the disk, and with more the output does."""
    names = [f"云溪第{number}中学" for number in range(1, 21 if room > 100_000 else 81)]
    (tmp_path / "list.csv").write_text(
        "".join(f"{name},{'x' * (room // 800)}\n" for name in names * 50), "utf-8"
    )
    (tmp_path / output).write_text("last night")
    command = ("mine", "list.csv", "-o", output, "--no-search")
    full = webon(*command, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)))
    assert (full.returncode, "cannot write" in full.stderr, "Traceback" in full.stderr) == (2, True, False)
    assert (tmp_path / output).read_text() == "last night"
    assert not list(tmp_path.glob(".*"))
    again = webon(*command)
    assert (again.returncode, f"{len(names)} new" in again.stderr) == (0, True)


def test_a_rebuilt_index_is_searched_again(night, tmp_path, answers):
    index = tmp_path / "index"
    build_index(index, [Page("https://example.org/a", "", "这一页没有名称。")])
    assert night(backends=[f"local:{index}"]).origins == {"generated": 6}
    assert night(backends=[f"local:{index}"]).looked_up == 0
    build_index(index, [Page("https://example.org/b", "", "云溪大学（Yunxi University）成立于1990年。")])
    assert night(backends=[f"local:{index}"]).news == {"changed": 1}
    assert answers()[0]["origin"] == "found"


def test_an_own_entry_serves_as_part_of_a_longer_name(night, name_list, answers):
    name_list.write_text("乐金电子\n", encoding="utf-8")
    night(no_search=True, backends=())
    with Dictionary(None) as dictionary:
        editing.add(dictionary, "乐金", "LG")
    night(no_search=True, backends=())
    assert (answers()[0]["english"], answers()[0]["origin"]) == ("LG Electronics", "generated")


def test_an_entry_for_the_full_name_reaches_its_abbreviation(night, name_list, answers):
    name_list.write_text("中科院\n", encoding="utf-8")
    night(no_search=True, backends=())
    with Dictionary(None) as dictionary:
        editing.add(dictionary, "中国科学院", "CAS")
        night(no_search=True, backends=())
        assert [entry.english for entry in entries(dictionary)] == ["CAS"]
    assert (answers()[0]["english"], answers()[0]["origin"]) == ("CAS", "dictionary")
