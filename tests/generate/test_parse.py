import pytest

from webon.generate.parse import parse
from webon.model.folder import Model


def test_a_brand_is_one_word():
    words = parse("杭州云溪岚精密仪器有限公司", Model.load()).words
    assert [(word.text, word.label) for word in words][:2] == [("杭州", "L"), ("云溪岚", "N")]


@pytest.mark.parametrize(
    ("name", "pieces"),
    [
        ("中国足球协会", "中国/opener 足球/term 协会/head"),  # though CC-CEDICT has 足球协会
        (
            "南昌市市政公用事业局",
            "南昌市/place 市政/term 公用事业/term 局/head",
        ),  # a tie, for the commoner words
        ("长沙市鑫达五金店", "长沙市/place 鑫达/brand 五金/term 店/head"),  # not the fifth jeweller's
    ],
)
def test_the_grammar_cuts(name, pieces):
    assert parse(name, Model.load()).explanation()[-1] == f"grammar: {pieces}"
