from webon.model.folder import Model
from webon.model.storage import StoredMap
from webon.training.align.alignment import align
from webon.training.align.anchors import Anchors
from webon.training.corpus import prepare
from webon.training.estimate.counts import write_phrase_table
from webon.training.estimate.rules import write_rules
from webon.training.estimate.samples import forward_samples


def test_spelling_variants_of_one_name_are_one_sighting(tmp_path, pairs):
    variants = [("岚涧食品研究所", f"Lanjian {end}") for end in ("Food Institute", "Institute of Food")]
    examples, model = prepare([*pairs, *variants]), Model.load()
    align(examples, Anchors(examples, model.speller, model.lexicon.cantonese))
    samples = forward_samples(examples)
    write_rules(samples, tmp_path)
    write_phrase_table(samples, tmp_path / "lexicon", vetted=True)

    rules = StoredMap(tmp_path / "rules")
    assert rules.get("X|食品|研究所|")
    assert not any(rules.get(key) for key in ("岚涧|||", "岚涧|X|研究所|", "岚涧|食品|X|"))
    assert StoredMap(tmp_path / "lexicon").get("岚涧")[0] == 1
