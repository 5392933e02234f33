import json
import shutil
from itertools import pairwise, permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from webon import WebonError
from webon.generate.model import BUNDLED, Model
from webon.generate.model1 import train_model1
from webon.generate.parse import parse
from webon.generate.permutation import best_permutations
from webon.generate.storage import Table


@st.composite
def square(draw):
    size = draw(st.integers(2, 6))
    row = st.lists(st.integers(-9, 0).map(float), min_size=size, max_size=size)
    return draw(st.lists(row, min_size=size, max_size=size))


@given(square())
def test_pruned_search_finds_the_best_orders(scores):
    orders = permutations(range(1, len(scores)))
    totals = sorted(
        (sum(scores[i][j] for i, j in pairwise((0, *order, 0))) for order in orders), reverse=True
    )
    found = [score for score, _ in best_permutations(scores, 3)]
    assert found
    assert found == totals[: len(found)]


def test_model1_explains_words_away():
    table = train_model1(
        [["红", "花"], ["红", "叶"], ["花"]], [["red", "flower"], ["red", "leaf"], ["flower"]], 10
    )
    assert {word: max(table[word], key=table[word].get) for word in "红花叶"} == {
        "红": "red",
        "花": "flower",
        "叶": "leaf",
    }


def test_table_round_trip(tmp_path):
    Table.write(tmp_path / "t", {"云": [1, "a"], "云溪": {"b": 2}})
    table = Table(tmp_path / "t")
    assert (table.get("云溪"), table.get("溪"), table.prefixes("云溪大学")) == (
        {"b": 2},
        None,
        ["云", "云溪"],
    )


def test_a_brand_is_one_word():
    words = parse("杭州云溪岚精密仪器有限公司", Model.load()).words
    assert [(word.text, word.label) for word in words][:2] == [("杭州", "L"), ("云溪岚", "N")]


def test_sounds_tell_a_transliteration_from_an_unrelated_word():
    sounds = Model.load().sounds
    assert min(sounds.similarity("国信", "Guosen"), sounds.similarity("诺基亚", "Nokia")) > 0.6
    assert sounds.similarity("国信", "Nokia") < 0.2


def test_speller_recovers_an_original():
    assert Model.load().speller.spell("诺基亚")[0].english == "Nokia"


def test_damaged_newer_and_missing_models_are_refused(tmp_path):
    with pytest.raises(WebonError, match="not a webon model"):
        Model.load(tmp_path)
    folder = shutil.copytree(BUNDLED, tmp_path / "model")
    (folder / "chunker.crfsuite").write_bytes(b"lCRF")
    with pytest.raises(WebonError, match=r"chunker\.crfsuite"):
        Model.load(folder)
    (folder / "model.json").write_text(json.dumps({"format": 99, "files": {}, "fingerprint": ""}))
    with pytest.raises(WebonError, match="format 99"):
        Model.load(folder)
