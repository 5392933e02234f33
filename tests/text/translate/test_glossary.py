import json

import pytest

from webon.model.folder import Model
from webon.text.translate.people import PersonNamer
from webon.text.translate.places import PlaceNamer


@pytest.fixture(scope="module")
def people(taggers):
    return PersonNamer(Model.load(None), taggers.characters)


@pytest.fixture(scope="module")
def places(taggers):
    return PlaceNamer(Model.load(None), taggers.characters)


@pytest.fixture
def glossary(run, write):
    def read(*lines, flags=()):
        result = run("translate", write("in.txt", *lines), "--json", *flags)
        return {term["name"]: term for term in map(json.loads, result.out.splitlines())}

    return read


@pytest.mark.parametrize(
    ("name", "english", "origin"),
    [
        ("孙红雷", "Sun Honglei", "generated"),
        ("曾平安", "Zeng Ping'an", "generated"),
        ("單小明", "Shan Xiaoming", "generated"),
        ("欧阳文华", "Ouyang Wenhua", "generated"),
        ("彼得·安德森", "Peter Anderson", "generated"),
        ("J·史密斯", "J Smith", "generated"),
        ("奥巴马", "Obama", "found"),
        ("安倍晋三", "Abe Shinzo", "found"),
        ("路易十四世", "Louis XIV", "generated"),
        ("李维", "Li Wei", "generated"),
    ],
)
def test_people_by_their_origin(people, name, english, origin):
    answer = people.answer(name)
    assert (answer.english, answer.origin) == (english, origin)
    assert all(answer.english in item.text for item in answer.evidence)
    assert bool(answer.evidence) == (origin == "found")


@pytest.mark.parametrize(
    ("name", "english", "origin"),
    [
        ("法國", "France", "found"),
        ("魁北克州", "Quebec", "found"),
        ("日内瓦州市", "Geneva", "found"),
        ("青禾村", "Qinghe Village", "generated"),
        ("法国里昂", "Lyon, France", "generated"),
    ],
)
def test_places(places, name, english, origin):
    answer = places.answer(name)
    assert (answer.english, answer.origin) == (english, origin)


def test_the_original_in_brackets_is_evidence_for_the_whole_document(glossary):
    terms = glossary("科瓦尔斯基先生没有回答。", "记者玛丽亚·科瓦尔斯基（Marya Kovalskiy）报道。")
    assert (terms["科瓦尔斯基"]["english"], terms["科瓦尔斯基"]["origin"]) == ("Kovalskiy", "found")
    assert terms["科瓦尔斯基"]["evidence"][0]["url"].endswith("in.txt:2")


@pytest.mark.parametrize("bracket", ["Daily Planet", "Maria Kovalski Reuters"])
def test_a_bracket_that_is_no_original_is_not_found(glossary, bracket):
    term = glossary(f"记者玛丽亚·科瓦尔斯基（{bracket}）报道。")["玛丽亚·科瓦尔斯基"]
    assert (term["origin"], term["english"].split()[0]) == ("generated", "Maria")


def test_the_dictionary_wins_even_where_the_tagger_sees_no_name(run, glossary):
    run("dict", "add", "好味道", "Tasty")
    run("dict", "add", "王建国", "Kenneth Wong")
    terms = glossary("王建國说好味道很好。")
    assert [(one["english"], one["origin"]) for one in terms.values()] == [
        ("Kenneth Wong", "dictionary"),
        ("Tasty", "dictionary"),
    ]


def test_names_can_be_limited_by_type_and_origin(glossary):
    text = "王建国在杭州访问了中国农业银行。"
    assert list(glossary(text, flags=["--types", "per, org"])) == ["王建国", "中国农业银行"]
    assert list(glossary(text, flags=["--known-only"])) == ["杭州", "中国农业银行"]


def test_a_glossary_sheet_counts_names_and_marks_guesses(run, write, tmp_path, monkeypatch):
    monkeypatch.setenv("WEBON_ENGINE", "command:./missing")
    write("in.txt", "王建国在杭州工作。", "王建國喜歡杭州。", encoding="gb18030")
    assert run("translate", "in.txt", "--glossary", "-o", "names.csv").status == 0
    rows = [line.split(",")[:5] for line in (tmp_path / "names.csv").read_text("utf-8-sig").splitlines()]
    assert rows[1:] == [
        ["王建国", "Wang Jianguo", "PER", "2", "generated"],
        ["杭州", "Hangzhou", "LOC", "2", "found"],
    ]
