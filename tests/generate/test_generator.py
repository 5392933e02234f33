import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from webon import Options, Translator
from webon.generate.drafting import Settings
from webon.generate.generator import Generator
from webon.model.folder import Model
from webon.names.normalize import HAN


@pytest.fixture
def translator():
    with Translator(Options(no_search=True)) as opened:
        yield opened


def english(name, parts=None, **settings):
    return Generator(Model.load(), Settings(**settings)).generate(name, parts)[0].english


@pytest.mark.parametrize("method", [None, "structure", "joint"])
def test_each_generator_names_a_company(method):
    assert english("杭州云溪科技有限公司", method=method) == "Hangzhou Yunxi Technology Co., Ltd."


@pytest.mark.parametrize(
    ("name", "pattern"),
    [
        ("北京大学第三医院", r"(?=.*Peking University)(?=.*Third)(?=.*Hospital)"),
        ("中国地质大学(北京)", r"China University of Geosciences \(Beijing\)$"),
        ("山西省人民医院", r".*Shanxi\b"),
        ("陕西省人民医院", r".*Shaanxi\b"),
        ("单县人民医院", r".*Shanxian"),
        ("乾安县人民医院", r".*Qian'an"),
        ("云溪市第二十三中学", r".*(23rd|No\. 23)"),
        ("云溪医科大学附属第二医院", r"(?=.*Affiliated)(?=.*(Second|No\. 2))(?=.*Yunxi Medical University)"),
        ("云溪科技有限公司上海分公司", r"Yunxi Technology Co\., Ltd\. Shanghai Branch$"),
        ("云溪(苏州)电子有限公司", r"Yunxi \(Suzhou\) Electronics? Co\., Ltd\.$"),
        ("ABC云溪投资有限公司", r"ABC Yunxi Investment"),
        ("北京诺基亚通信有限公司", r"Beijing Nokia "),
        ("香港永發貿易有限公司", r".*Wing Fat Trading Limited$"),
    ],
)
def test_names_are_built_from_their_parts(name, pattern):
    assert re.match(pattern, english(name))


@pytest.mark.parametrize(
    ("region", "opening", "ending"),
    [("cn", "Yongchang", "Co., Ltd."), ("hk", "Wing Cheung", "Limited"), ("tw", "Yung Chang", "Co., Ltd.")],
)
def test_region_picks_romanization_and_legal_form(region, opening, ending):
    name = english("永昌贸易有限公司", region=region)
    assert name.startswith(opening)
    assert name.endswith(ending)


def test_users_entries_serve_as_parts():
    assert english("乐金电子", {"乐金": "LG"}) == "LG Electronics"
    assert "Cloudbrook University" in english("云溪大学化学系", {"云溪大学": "Cloudbrook University"})


def test_an_entry_inside_another_word_is_not_used():
    assert "PKU" not in english("西北大学", {"北大": "PKU"})


def test_alternatives_differ_and_fall_in_confidence(translator):
    answer = translator.lookup("云溪工程职业技术学院")
    choices = [answer, *answer.alternatives]
    assert len({choice.english.lower() for choice in choices}) == 5
    assert [c.confidence for c in choices] == sorted((c.confidence for c in choices), reverse=True)


def test_a_short_form_never_leads_and_is_announced(translator):
    answer = translator.lookup("中国科学院云溪植物研究所", top=40)
    assert "Chinese Academy of Sciences" in answer.english
    short = [other.english for other in answer.alternatives if "Academy" not in other.english]
    assert short
    assert all(any(name in warning for warning in answer.warnings) for name in short)


def test_an_abbreviation_is_expanded_and_the_answer_says_so(translator):
    answer = translator.lookup("北大")
    assert answer.english == "Peking University"
    assert "北京大学" in answer.warnings[0]


PIECES = [
    *"云溪()省与·-𠀀〇雲的.,😀ア3",
    "大学",
    "第三",
    "有限公司",
    "分行",
    "银行",
    "北京",
    "A1",
    "公司",
    "研究所",
    "附属",
]


@given(
    st.lists(st.sampled_from(PIECES) | st.characters(min_codepoint=0x3400, max_codepoint=0x9FFF), max_size=9)
)
def test_every_valid_name_gets_an_answer_without_chinese(pieces):
    name = "".join(pieces)
    if HAN.search(name):
        for method in (None, "structure", "joint"):
            with Translator(Options(no_search=True, method=method)) as translator:
                answer = translator.lookup(name)
            assert answer.english.strip()
            assert not any(HAN.search(choice.english) for choice in (answer, *answer.alternatives))


@pytest.mark.parametrize(
    "name",
    [
        "云溪大学" * 50,
        "科技" * 100,
        "(云)" * 66,
        "斯" * 200,
        "云溪公司分行" * 33,
        "省",
        "()云",
        "暨-",
        "·有限公司",
    ],
)
def test_the_longest_and_oddest_names_are_answered(translator, name):
    assert re.search("[A-Z]", translator.lookup(name).english)


@pytest.mark.parametrize(
    ("name", "chinese"),
    [("Hunan Normal University", "湖南师范大学"), ("Shanghai Institute of Chemistry", "上海化学研究所")],
)
def test_english_to_chinese(translator, name, chinese):
    answer = translator.to_chinese(name)
    assert (answer.english, answer.origin) == (chinese, "generated")
