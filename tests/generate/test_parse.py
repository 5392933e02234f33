from webon.generate.parse import parse
from webon.model.folder import Model


def test_a_brand_is_one_word():
    words = parse("杭州云溪岚精密仪器有限公司", Model.load()).words
    assert [(word.text, word.label) for word in words][:2] == [("杭州", "L"), ("云溪岚", "N")]
