import pytest

from webon.model.folder import Model
from webon.training.align.alignment import align
from webon.training.align.anchors import Anchors
from webon.training.corpus import prepare
from webon.training.estimate.chunks import chunk_tags


@pytest.fixture(scope="module")
def examples(pairs):
    prepared, model = (
        prepare([*pairs, ("杭州岚涧食品有限公司", "HANGZHOU MISTRAL FOOD LTD")]),
        Model.load(),
    )
    align(prepared, Anchors(prepared, model.speller, model.lexicon.cantonese))
    return prepared


def test_alignment_links_reordered_words(examples):
    example = next(one for one in examples if one.name == "陕西云溪大学电子学院")
    assert [example.phrase(link).token for link in example.links] == [
        "陕西|Shaanxi",
        "云溪|Yunxi",
        "大学|University",
        "电子|Sparkware",
        "学院|School",
    ]


def test_what_is_left_over_is_the_brand_and_labels_follow(examples):
    assert examples[-1].phrase(examples[-1].links[1]).token == "岚涧|Mistral"
    assert chunk_tags(examples[-1], {}) == ["BL", "IL", "BN", "IN", "BM", "IM"]
