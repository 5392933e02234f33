import json
import shutil

import pytest

from webon import WebonError
from webon.model.folder import BUNDLED, Model
from webon.model.model1 import train_model1
from webon.model.storage import StoredMap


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
    StoredMap.write(tmp_path / "t", {"云": [1, "a"], "云溪": {"b": 2}})
    table = StoredMap(tmp_path / "t")
    assert (table.get("云溪"), table.get("溪"), table.prefixes("云溪大学")) == (
        {"b": 2},
        None,
        ["云", "云溪"],
    )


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
