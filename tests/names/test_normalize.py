import pytest
from hypothesis import given
from hypothesis import strategies as st

from webon import InvalidNameError
from webon.names.anatomy import dissect
from webon.names.normalize import check_name, fold, name_key, normalize
from webon.names.sightings import sightings


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("云溪 科技\u3000（北京）有限公司", "云溪科技(北京)有限公司"),
        ("ＴＣＬ科技１２３", "TCL科技123"),
        ("Blue Sky 云溪\u200b大学", "Blue Sky云溪大学"),
        ("《云溪日报》社【集团】", "云溪日报社(集团)"),
        ("乾安县", "乾安县"),
        ("雲溪大學", "雲溪大學"),
    ],
)
def test_normal_form_keeps_the_script(typed, expected):
    assert normalize(typed) == expected


def test_both_scripts_share_a_key():
    assert name_key("雲溪科技（臺北）") == name_key("云溪 科技(台北)")


@given(st.text())
def test_folding_keeps_offsets(text):
    assert len(fold(text)) == len(text)


def test_pattern_finds_the_name_however_it_is_typed():
    assert list(sightings("云溪AI(北京)", fold("见 雲 溪Ａｉ（北京）的云溪"))) == [(2, 11)]
    assert list(sightings("AB云", "aaＢ\n 云ab云")) == [(1, 6), (6, 9)]


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("", "blank"),
        (" \u3000\u200b", "blank"),
        ("Acme Ltd", "no Chinese"),
        ("云" * 201, "200"),
        ("云\udc80", "UTF-8"),
    ],
)
def test_bad_names_are_refused_with_the_cause(name, cause):
    with pytest.raises(InvalidNameError, match=cause):
        check_name(name)


def test_legal_form_and_brackets_come_off():
    anatomy = dissect("云溪(苏州)电子股份有限公司")
    assert (anatomy.stem, anatomy.asides, anatomy.legal_form) == ("云溪电子", ((2, "苏州"),), "股份有限公司")


@pytest.mark.parametrize(
    ("name", "form"),
    [
        ("云溪贸易有限责任公司", "Co., Ltd."),
        ("雲溪貿易有限公司", "Limited"),
        ("云溪投资(有限合伙)", "(Limited Partnership)"),
        ("云溪大学", ""),
    ],
)
def test_legal_form_follows_the_region(name, form):
    assert dissect(name).english_legal_form == form


@pytest.mark.parametrize(
    ("name", "is_company"),
    [("云溪有限公司", True), ("杭州云溪科技", True), ("杭州云溪集团", True), ("云溪大学", False)],
)
def test_a_company_is_known_without_its_legal_form(name, is_company):
    assert dissect(name).is_company == is_company


@given(st.text("國發乾国a𠮷\0\ud800\n", min_size=1, max_size=20))
def test_a_page_is_folded_as_a_name_is(text):
    assert fold(text * 300) == fold(text) * 300
