import json
import shutil

import pytest
from hypothesis import given
from hypothesis import strategies as st

from webon.errors import WebonError
from webon.files.pages import Page
from webon.text.tagging.discover import organizations
from webon.text.tagging.mending import whole_names
from webon.text.tagging.spans import Name
from webon.text.tagging.tagger import BUNDLED, CHINESE, MANIFEST, Taggers, Tagging
from webon.text.tagging.wholeness import is_whole


def names(tagger, text):
    return [(text[start:end], kind) for start, end, kind in tagger.names(text)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("王建国在杭州参观了云溪理工大学。", ["王建国", "杭州", "云溪理工大学"]),
        ("王建國在杭州參觀了雲溪理工大學。", ["王建國", "杭州", "雲溪理工大學"]),
        ("王建国 在 杭州 参观 了 云溪 理工 大学 。", ["王建国", "杭州", "云溪 理工 大学"]),
    ],
)
def test_chinese_names(taggers, text, expected):
    assert names(taggers.chinese, text) == list(zip(expected, ["PER", "LOC", "ORG"], strict=True))


@pytest.mark.parametrize(
    ("text", "expected"),
    [("他在云溪市第一人民医院工作。", ["云溪市第一人民医院"]), ("华为在深圳。", ["华为", "深圳"])],
)
def test_mending_recovers_names_that_the_tagger_only_suspected(taggers, text, expected):
    assert [text[start:end] for start, end, _ in whole_names(text, taggers.chinese.tag(text))] == expected


def test_mending_drops_a_title_and_completes_a_legal_form():
    tagging = Tagging([], [Name(0, 3, "PER"), Name(4, 6, "LOC")], {})
    assert whole_names("王先生在青禾（杭州）有限公司", tagging) == [Name(0, 1, "PER"), Name(4, 14, "ORG")]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("他加入了青岚（中国）网络技术有限公司。", ["青岚（中国）网络技术有限公司"]),
        ("股东为杭州云溪投资合伙企业（有限合伙）。", ["杭州云溪投资合伙企业（有限合伙）"]),
        ("会议由云溪理工大学和青禾市人民医院主办。", ["云溪理工大学", "青禾市人民医院"]),
        ("试剂均购自上海青岚生物科技有限公司。", ["上海青岚生物科技有限公司"]),
        ("杭州市工业和信息化局发布了通知。", ["杭州市工业和信息化局"]),
    ],
)
def test_an_organization_is_whole_and_no_more(taggers, text, expected):
    found = whole_names(text, taggers.chinese.tag(text))
    assert [text[start:end] for start, end, kind in found if kind == "ORG"] == expected


@pytest.mark.parametrize(
    ("tagged", "expected"),
    [
        ("云溪大学与青禾医院", ["云溪大学", "青禾医院"]),
        ("仪器购自上海青岚仪器有限公司", ["上海青岚仪器有限公司"]),
        ("云溪大学等重点大学", ["云溪大学"]),
        ("杭州腾飞贸易有限公司", ["杭州腾飞贸易有限公司"]),
    ],
)
def test_mending_cuts_the_sentence_out_of_a_name(tagged, expected):
    found = whole_names(tagged, Tagging([], [Name(0, len(tagged), "ORG")], {}))
    assert [tagged[start:end] for start, end, _ in found] == expected


@pytest.mark.parametrize(
    "key", ["小额贷款公司", "陕西分公司", "云溪大学研究团队", "安全管理体系", "杭州多家医院"]
)
def test_descriptions_and_fragments_are_not_discovered(key):
    assert not is_whole(key)


def test_english_names(taggers):
    text = "Yesterday Dr. Anna Kowalczyk flew to Lisbon and joined Yunxi Technology Co., Ltd. as its adviser."
    expected = [("Anna Kowalczyk", "PER"), ("Lisbon", "LOC"), ("Yunxi Technology Co., Ltd.", "ORG")]
    assert names(taggers.english, text) == expected


def test_offsets_hold_across_lines_and_very_long_ones(taggers):
    text = "\r\n" + "今天天气很好。" * 700 + "他住在杭州。\n他去了法国。"
    assert names(taggers.chinese, text) == [("杭州", "LOC"), ("法国", "LOC")]


@given(st.text() | st.text("王建国大学·Aa1 .(²\u0301\u200b\0𠀀\ufffc"))
def test_any_text_gives_ordered_names_within_it(taggers, text):
    for tagger in (taggers.chinese, taggers.english):
        edges = [edge for name in tagger.tag(text).names for edge in name[:2]]
        assert [0, *edges, len(text)] == sorted([0, *edges, len(text)])


@pytest.mark.parametrize(("text", "name"), [("美国公司", Name(0, 4, "ORG")), ("国际社会", Name(1, 4, "ORG"))])
def test_mending_drops_what_names_nothing(text, name):
    assert whole_names(text, Tagging([], [name], {})) == []


def test_damaged_or_newer_taggers_are_refused(tmp_path):
    with pytest.raises(WebonError, match="holds no taggers"):
        Taggers(tmp_path)
    folder = shutil.copytree(BUNDLED, tmp_path / "copy")
    (folder / CHINESE).write_bytes((folder / CHINESE).read_bytes()[:1000])
    with pytest.raises(WebonError, match="damaged"):
        Taggers(folder).chinese.names("杭州")
    (folder / MANIFEST).write_text('{"format": 99, "sha256": {}}')
    with pytest.raises(WebonError, match="format 99"):
        Taggers(folder)


def test_discovery_gives_whole_names_once():
    pages = [
        Page("a", "", "杭州云溪智能科技（集团）股份有限公司成立于2019年。该公司由市政府出资。"),
        Page("b", "论文", "李明（云溪理工大学材料科学与工程学院，浙江 杭州 310000）\n他毕业于云溪师范大学。"),
        Page("c", "", "他畢業於雲溪師範大學，曾在台灣青禾電子股份有限公司工作。"),
    ]
    assert list(organizations(pages)) == [
        "杭州云溪智能科技(集团)股份有限公司",
        "云溪理工大学材料科学与工程学院",
        "云溪师范大学",
        "台灣青禾電子股份有限公司",
    ]


@pytest.fixture
def annotated(tmp_path, write):
    (tmp_path / "data" / "ner").mkdir(parents=True)
    for language, text, span in (("zh", "他住在甲乙。", [3, 5]), ("en", "He lives in Qux.", [12, 15])):
        write(f"data/ner/{language}-own.jsonl", *[json.dumps({"text": text, "names": [[*span, "LOC"]]})] * 30)


def test_training_is_repeatable(webon, annotated, tmp_path):
    for folder in ("one", "two"):
        assert webon("train-taggers", "data", "-o", folder).returncode == 0
    assert (tmp_path / "one" / MANIFEST).read_text() == (tmp_path / "two" / MANIFEST).read_text()
    trained = Taggers(tmp_path / "one")
    assert names(trained.chinese, "他住在丙丁。") == [("丙丁", "LOC")]
    assert names(trained.english, "He lives in Zork.") == [("Zork", "LOC")]


@pytest.mark.parametrize(
    "names", ['[[0, 9, "LOC"]]', '[[0, 1, "GPE"]]', '[[0, 2, "LOC"], [1, 2, "PER"]]', "3", "[["]
)
def test_bad_annotations_are_reported_with_their_line(run, annotated, write, names):
    write("data/ner/zh-bad.jsonl", "", f'{{"text": "甲乙", "names": {names}}}')
    result = run("train-taggers", "data", "-o", "out")
    assert result.status == 2
    assert "zh-bad.jsonl, line 2" in result.err
