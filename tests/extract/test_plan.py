import pytest

from webon.extract.plan import QueryPlanner
from webon.generate.generator import Generator
from webon.model.folder import Model
from webon.search import Query


def plan(name):
    model = Model.load()
    generator = Generator(model)
    return QueryPlanner(model).queries(name, generator.parse(name), generator.generate(name))


def test_hints_are_the_most_informative_words_and_never_a_brand():
    hints = plan("天津青岚摩托车制造有限公司")[0].hints
    assert hints[0].startswith("Motor")
    assert not any("Qinglan" in hint for hint in hints)


@pytest.mark.parametrize(
    ("name", "label"),
    [
        ("天津青岚摩托车制造有限公司", "英文名称"),
        ("天津青嵐摩托車製造有限公司", "英文名稱"),
        ("青岚师范学院", "外文名"),
    ],
)
def test_the_bare_name_and_a_label_word_are_both_tried(name, label):
    assert {(), (label,)} <= {query.clues for query in plan(name)}


def test_a_unit_is_asked_for_with_the_words_that_all_guesses_share_then_with_its_own():
    first, second, *_, last = plan("清华大学化学系")
    assert {"Tsinghua", "University"} <= set(first.clues)
    assert (len(second.clues), last.clues) == (1, ())
    assert "Tsinghua" not in second.clues


@pytest.mark.parametrize(
    ("name", "variants"),
    [
        ("青岚精密仪器有限公司", ["青嵐精密儀器有限公司", "青岚精密仪器"]),
        ("青岚有限公司", ["青嵐有限公司"]),
        ("山川日本", []),
    ],
)
def test_variants_are_the_other_script_and_a_long_enough_stem(name, variants):
    assert [query.name for query in QueryPlanner.variants(Query(name))] == variants
