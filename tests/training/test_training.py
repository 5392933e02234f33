import json
from itertools import product

import numpy as np
import pytest

from webon.generate.model import Model
from webon.generate.network import Network
from webon.training.alignment import align
from webon.training.anchors import Anchors
from webon.training.chunks import chunk_tags
from webon.training.corpus import prepare
from webon.training.folds import split
from webon.training.network import Choice, Recipe, fit_network

PLACES = {"杭州": "Hangzhou", "成都": "Chengdu", "陕西": "Shaanxi", "青岛": "Qingdao", "武汉": "Wuhan"}
BRANDS = {
    "云溪": "Yunxi",
    "青岚": "Qinglan",
    "松涧": "Songjian",
    "竹海": "Zhuhai",
    "岚峰": "Lanfeng",
    "溪源": "Xiyuan",
}
TRADES = {"电子": "Sparkware", "食品": "Food", "化工": "Chemical", "纺织": "Textile", "机械": "Machinery"}


def invented_pairs():
    for (place, city), (brand, mark), (trade, word) in product(
        PLACES.items(), BRANDS.items(), TRADES.items()
    ):
        yield f"{place}{brand}{trade}有限公司", f"{city} {mark} {word} Co., Ltd."
        yield f"{place}{brand}{trade}研究所", f"{city} {mark} Institute of {word}"
        yield f"{place}{brand}大学{trade}学院", f"School of {word}, {city} {mark} University"


def write_pairs(path, pairs):
    path.write_text("".join(f"{zh}\t{en}\n" for zh, en in pairs), encoding="utf-8")


@pytest.fixture(scope="module")
def examples():
    prepared, model = (
        prepare([*invented_pairs(), ("杭州岚涧食品有限公司", "HANGZHOU MISTRAL FOOD LTD")]),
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


def test_folds_keep_variants_together():
    pairs = [
        *invented_pairs(),
        ("云溪大学", "Yunxi University"),
        ("云溪大学", "Cloud College"),
        ("云大", "Cloud College"),
    ]
    for fold in split(prepare(pairs), 4, 0):
        assert ("云溪大学" in fold.held_out) == ("云大" in fold.held_out)
        assert not {example.key for example in fold.training} & fold.held_out.keys()


def test_network_learns_when_none_is_right():
    rows = np.random.default_rng(0).uniform(-1, 1, (400, 2, 1))
    network = Network(
        fit_network([Choice(row, (), row[:, 0] > 0.5) for row in rows], Recipe(with_none=True), 0)
    )
    low, high = network.scores([[-0.5], [0.9]])
    assert low < 0 < high


def test_training_is_repeatable_and_the_model_is_used(webon, tmp_path):
    pairs = list(invented_pairs())
    write_pairs(tmp_path / "pairs.tsv", pairs)
    pages = (
        {"url": f"u{n}", "title": "", "text": f"{zh}（{en}）成立了。"}
        for n, (zh, en) in enumerate(pairs[::5])
    )
    (tmp_path / "pages.jsonl").write_text("\n".join(map(json.dumps, pages)))
    for folder, jobs in (("one", 1), ("two", 2)):
        result = webon("train", "pairs.tsv", "-o", folder, "--pages", "pages.jsonl", "--jobs", jobs)
        assert result.returncode == 0, result.stderr
    assert "training the ranker" in result.stderr
    assert (tmp_path / "one/model.json").read_text() == (tmp_path / "two/model.json").read_text()
    answer = json.loads(webon("lookup", "成都松溪电子有限公司", "--model", "one", "--json").stdout)
    assert answer["english"] == "Chengdu Songxi Sparkware Co., Ltd."


def test_a_handful_of_pairs_is_enough(webon, tmp_path):
    write_pairs(
        tmp_path / "pairs.tsv", [("云溪大学", "Yunxi University"), ("松涧大学", "Songjian University")]
    )
    result = webon("train", "pairs.tsv", "-o", "model")
    assert "kept from the bundled model" in result.stderr
    assert "Qinglan University" in webon("lookup", "青岚大学", "--model", "model").stdout
    assert webon("lookup", "--to", "zh", "Yunxi University", "--model", "model").returncode == 0


def test_a_file_without_pairs_is_an_error(webon, tmp_path):
    (tmp_path / "pairs.tsv").write_text("zh\ten\n")
    result = webon("train", "pairs.tsv", "-o", "model")
    assert (result.returncode, "no pair" in result.stderr, (tmp_path / "model").exists()) == (2, True, False)
