import pytest

from webon.names import cedict
from webon.names.abbreviations import expand
from webon.names.numbers import chinese_numbers, chinese_ordinal, english_forms, english_number
from webon.names.pinyin import romanize
from webon.names.places import english_places
from webon.names.wade_giles import wade_giles


@pytest.mark.parametrize(
    ("chinese", "english"),
    [
        ("单县", "Shanxian"),
        ("陕西", "Shaanxi"),
        ("山西", "Shanxi"),
        ("西安", "Xi'an"),
        ("厦门", "Xiamen"),
        ("乾安", "Qian'an"),
        ("重慶", "Chongqing"),
        ("长治", "Changzhi"),
        ("吕梁", "Lüliang"),
    ],
)
def test_places_have_their_own_readings(chinese, english):
    assert romanize(chinese) == english


def test_county_names_drop_the_county_unless_one_syllable_would_remain():
    assert (english_places("乾安县")[0], english_places("单县")[0]) == ("Qian'an", "Shanxian")


def test_wade_giles():
    assert wade_giles("志雄建國") == "Chih Hsiung Chien Kuo"


@pytest.mark.parametrize("value", range(1, 100))
def test_ordinals_go_both_ways(value):
    assert [found[2] for found in chinese_numbers(chinese_ordinal(value))] == [value]
    assert {english_number(form.lower()) for form in english_forms(value, True)} == {value}


@pytest.mark.parametrize(
    ("gloss", "name"),
    [
        ("Yunxi University, Hunan", "Yunxi University"),
        ("the Yunxi College of Art, Music and Dance, Hunan", "Yunxi College of Art, Music and Dance"),
        ("Yunxi Trade Office YTO", "Yunxi Trade Office"),
        ("Yunxi (brand)", "Yunxi"),
        ("a bank in Hunan", ""),
        ("Chinese maker of kettles", ""),
    ],
)
def test_name_is_cut_out_of_a_gloss(gloss, name):
    assert cedict.name_in_gloss(gloss) == name


@pytest.mark.parametrize(
    ("short", "full"),
    [
        ("北大", "北京大学"),
        ("中科院云溪研究所", "中国科学院云溪研究所"),
        ("云溪师大附中", "云溪师范大学附属中学"),
        ("西北大学", "西北大学"),
        ("清华大学", "清华大学"),
        ("北大荒农业集团", "北大荒农业集团"),
        ("云溪理工大学", "云溪理工大学"),
        ("北大云溪科技有限公司", "北大云溪科技有限公司"),
    ],
)
def test_abbreviations_expand_only_where_they_are_abbreviations(short, full):
    assert expand(short)[0] == full
