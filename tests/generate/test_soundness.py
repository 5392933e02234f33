import pytest

from webon.generate.generator import Generator
from webon.model.folder import Model


def names_for(chinese):
    return [guess.english for guess in Generator(Model.load()).generate(chinese)]


@pytest.mark.parametrize(
    ("chinese", "english"),
    [
        ("成都云溪矿泉水业有限公司", "Chengdu Yunxi Mineral Water Co., Ltd."),
        ("上海云溪装潢装饰有限公司", "Shanghai Yunxi Decoration Co., Ltd."),
        ("桃園市桃園區衛生所", "Taoyuan District Public Health Center"),
        ("百色市百色中学", "Baise Middle School"),
        ("吉林市公路路政管理局", "Jilin Highway Administration"),
    ],
)
def test_a_word_that_two_neighbours_give_is_said_once(chinese, english):
    assert names_for(chinese)[0] == english


def test_no_alternative_doubles_a_word_either():
    assert not [name for name in names_for("云南外事外语职业学院") if "Foreign Foreign" in name]


def test_a_brand_may_repeat_itself():
    assert names_for("鑫鑫鑫鑫商店")[0] == "Xinxin Xinxin Store"


def test_a_brand_that_only_sounds_like_its_city_stays():
    assert names_for("东莞市东冠五金店")[0] == "Dongguan Dongguan Hardware Store"
