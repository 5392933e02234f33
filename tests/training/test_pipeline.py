import json
from itertools import permutations, product

from webon.model.folder import Model

# Characters with the letters that they stand for in invented foreign names.
SOUNDS = {
    "巴": "ba",
    "卡": "ka",
    "洛": "lo",
    "米": "mi",
    "诺": "no",
    "塔": "ta",
    "维": "vi",
    "索": "so",
    "里": "ri",
    "德": "de",
    "古": "gu",
    "佩": "pe",
    "菲": "fi",
}
# Not how Hong Kong reads them, so that the bundled readings cannot pass for learnt ones.
CANTONESE = {"永": "Wong", "昌": "Chun", "泰": "Toi", "利": "Lau"}


def write_pairs(path, pairs):
    path.write_text("".join(f"{zh}\t{en}\n" for zh, en in pairs), encoding="utf-8")


def write_pages(path, pairs):
    pages = (
        {"url": f"u{n}", "title": "", "text": f"{zh}（{en}）成立了。"} for n, (zh, en) in enumerate(pairs)
    )
    path.write_text("\n".join(map(json.dumps, pages)))


def terms():
    for chars in product(SOUNDS, repeat=3):
        yield "".join(chars), "".join(map(SOUNDS.get, chars)).title()
    for chars in product("巴卡洛", repeat=2):
        yield f"{''.join(chars)}·灯笼", f"{''.join(map(SOUNDS.get, chars)).title()} Glowpod"


def register():
    for (one, two), trade in product(permutations(CANTONESE, 2), ("貿易", "實業", "發展")):
        yield f"{one}{two}{trade}有限公司", f"{CANTONESE[one]} {CANTONESE[two]} Trading Limited"


def test_terms_register_and_pages_each_teach_their_part(webon, tmp_path, pairs):
    for name, rows in (("pairs", pairs), ("terms", terms()), ("register", register())):
        write_pairs(tmp_path / f"{name}.tsv", rows)
    write_pages(tmp_path / "pages.jsonl", pairs[::3])
    material = ("--terms", "terms.tsv", "--register", "register.tsv", "--pages", "pages.jsonl")
    result = webon("train", "pairs.tsv", "-o", "model", *material, timeout=600)
    assert result.returncode == 0, result.stderr
    assert "kept from the bundled model" not in result.stderr

    model = Model.load(tmp_path / "model")
    assert model.speller.spell("菲佩古")[0].english == "Fipegu"
    assert model.lexicon.loose_senses("灯笼")[0][0] == "glowpod"
    assert model.lexicon.cantonese["昌"] == ["Chun"]
    assert model.sounds.similarity("诺基亚", "Nokia") > 0.5 > model.sounds.similarity("国信", "Nokia")
    (tmp_path / "page.txt").write_text("武汉松溪食品有限公司（Wuhan Songxi Food Co., Ltd.）成立了。", "utf-8")
    webon("index", "build", "index", "page.txt")
    result = webon("lookup", "武汉松溪食品有限公司", "--model", "model", "--backend", "local:index")
    assert "Wuhan Songxi Food Co., Ltd.  [found" in result.stdout


def test_training_is_repeatable_and_the_model_is_used(webon, tmp_path, pairs):
    write_pairs(tmp_path / "pairs.tsv", pairs)
    write_pages(tmp_path / "pages.jsonl", pairs[::5])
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
