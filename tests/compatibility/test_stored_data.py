"""What release 1.0.0 wrote still opens, with all that it held. See format1/README.md."""

from pathlib import Path

import pytest

from webon import Options, Translator, lookup

UNIVERSITY = ("云溪大学", "Cloudbrook University", "https://ror.org/0example1", "ror")
COMPANY = (
    "青岚精密仪器有限公司",
    "Qinglan Precision Instruments Co., Ltd.",
    "https://example.org/qinglan",
    "searxng",
)
# The release gave over 0.96. With their features out of order the networks still pick these names,
# but with less confidence.
SURE = 0.92
EVERY_ORIGIN = [
    word for kind in ("dictionary", "found", "generated", "rejected") for word in ("--origin", kind)
]


def assert_found(translator, name, english, url, backend):
    answer = translator.lookup(name)
    assert (answer.english, answer.origin, answer.search_failed) == (english, "found", False)
    assert (answer.evidence[0].url, answer.evidence[0].backend) == (url, backend)
    assert english in answer.evidence[0].text


def holds(new, old):
    """Whether `new` is `old`, but for added fields."""
    if isinstance(old, dict):
        return all(key in new and holds(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


def test_dictionary_keeps_every_entry_with_its_evidence_and_dates(stored, objects, table):
    stored("dictionary.sqlite", "backup.jsonl")
    listed = objects("dict", "list", "--json", "--dictionary", "dictionary.sqlite", *EVERY_ORIGIN)
    entries = {entry["name"]: entry for entry in listed}
    assert {name: (entry["origin"], entry["source"]) for name, entry in entries.items()} == {
        "乐金": ("dictionary", "added"),
        "溪源食品有限公司": ("dictionary", "approved"),
        "嵐峰書院": ("dictionary", "imported"),
        "云溪大学": ("dictionary", "ror"),
        "松涧海洋研究所": ("found", "mined"),
        "竹海大学": ("generated", "mined"),
        "断桥大学": ("generated", "mined"),
        "青岚大学": ("rejected", "rejected"),
    }
    assert len(listed) == len(entries)
    for old in table("backup.jsonl"):
        assert holds(entries[old["name"]], old), old


def test_dictionary_still_decides_answers(stored, home):
    stored("dictionary.sqlite", to=home)
    with Translator(Options(no_search=True)) as translator:
        own = translator.lookup("岚峰书院")
        assert (own.english, own.origin) == ("Misty Peak Academy", "dictionary")
        assert translator.to_chinese("Cloudbrook University").english == "云溪大学"
        assert translator.lookup("乐金电子").english.startswith("LG ")
        rejected = translator.lookup("青岚大学")
        assert "Qinglan University" not in [one.english for one in (rejected, *rejected.alternatives)]


def test_dictionary_takes_changes(stored, home, run, objects, write):
    stored("dictionary.sqlite", to=home)
    run("dict", "approve", "松涧海洋研究所")
    run("dict", "remove", "乐金")
    run("dict", "remove", "青岚大学", "--rejections")
    run("mine", write("names.txt", "竹海大学", "杭州云溪科技有限公司"), "-o", "-", "--no-search")
    entries = {entry["name"]: entry for entry in objects("dict", "list", "--json", *EVERY_ORIGIN)}
    assert entries["松涧海洋研究所"]["origin"] == "dictionary"
    assert entries["松涧海洋研究所"]["evidence"][0]["url"] == "https://example.org/songjian"
    assert entries.keys() & {"乐金", "青岚大学", "杭州云溪科技有限公司"} == {"杭州云溪科技有限公司"}


def test_backup_and_review_sheet_import(stored, run, objects):
    stored("backup.jsonl", "review.csv")
    sheet = Path("review.csv")
    sheet.write_bytes(sheet.read_bytes().replace(b"Zhuhai University,,", b"Zhuhai University,approve,"))
    run("dict", "import", "backup.jsonl")
    run("dict", "import", "review.csv")
    assert {one["english"]: one["origin"] for one in objects("dict", "list", "--json", *EVERY_ORIGIN)} == {
        "LG": "dictionary",
        "Xiyuan Food Co., Ltd.": "dictionary",
        "Misty Peak Academy": "dictionary",
        "Cloudbrook University": "dictionary",
        "Zhuhai University": "dictionary",
        "Qinglan University": "rejected",
    }


def test_cache(stored, home, run, objects):
    stored("cache", to=home)
    stored("config.toml", "model")
    (stats,) = objects("cache", "stats", "--json", "--config", "config.toml")
    assert stats["entries"] == 4
    assert holds(stats["backends"], {name: {"entries": 2, "misses": 1} for name in ("ror", "searxng")})
    with Translator(Options(config="config.toml", backends=["ror", "searxng"], offline=True)) as translator:
        assert_found(translator, *UNIVERSITY)
        assert_found(translator, *COMPANY)
        assert translator.lookup("竹海大学").origin == "generated"
        assert translator.queries_made == 0
    run("cache", "clear")
    assert objects("cache", "stats", "--json", "--config", "config.toml")[0]["entries"] == 0


def test_recordings(stored):
    stored("recordings")
    with Translator(Options(backends=["recorded:recordings"], offline=True)) as translator:
        assert_found(translator, *UNIVERSITY)
        assert_found(translator, *COMPANY)
        miss, failure = translator.lookup("竹海大学"), translator.lookup("断桥大学")
    assert (miss.origin, miss.search_failed) == ("generated", False)
    assert failure.search_failed
    assert "HTTP 400" in " ".join(failure.warnings)


def test_index(stored):
    stored("index")
    with Translator(Options(backends=["local:index"])) as translator:
        for name, english, page in [
            ("松涧海洋研究所", "Songjian Institute of Oceanography", "songjian"),
            ("岚峰纺织股份有限公司", "Lanfeng Textile Co., Ltd.", "lanfeng"),
            ("溪源食品有限公司", "Xiyuan Food Co., Ltd.", "xiyuan"),
        ]:
            assert_found(translator, name, english, f"https://example.org/{page}", "local")


def test_model_ranks_found_names(stored, run, write):
    stored("index", "model")
    page = "欢迎访问成都青岚食品有限公司。Welcome to Chengdu Qinglan Food Co., Ltd. and its Visitor Centre."
    run("index", "build", "loose", write("page.txt", page))
    with Translator(Options(backends=["local:index", "local:loose"], model="model")) as translator:
        for name, english in [
            ("岚峰纺织股份有限公司", "Lanfeng Textile Co., Ltd."),
            ("溪源食品有限公司", "Xiyuan Food Co., Ltd."),
            ("成都青岚食品有限公司", "Chengdu Qinglan Food Co., Ltd."),
        ]:
            answer = translator.lookup(name)
            assert (answer.english, answer.origin) == (english, "found")
            assert answer.confidence > SURE


@pytest.mark.parametrize("method", [None, "structure", "joint"])
def test_model_generates_english(stored, method):
    stored("model")
    with Translator(Options(model="model", method=method, no_search=True)) as translator:
        for name, english in [
            ("成都青岚电子有限公司", "Chengdu Qinglan Sparkware Co., Ltd."),
            ("杭州云溪电子研究所", "Hangzhou Yunxi Institute of Sparkware"),
            ("武汉青岚大学食品学院", "School of Food, Wuhan Qinglan University"),
        ]:
            answer = translator.lookup(name)
            assert (answer.english, answer.origin) == (english, "generated")
            assert answer.confidence > SURE


def test_model_generates_chinese(stored):
    stored("model")
    with Translator(Options(model="model", no_search=True)) as translator:
        answer = translator.to_chinese("Hangzhou Yunxi Institute of Sparkware")
    assert answer.english == "杭州云溪电子研究所"
    assert answer.confidence > SURE


def test_taggers(stored, write, objects):
    stored("taggers", "model")
    chinese = "李秀兰在海燕号访问了云溪大学。"
    english = "Yesterday Li Xiulan went to Chengdu and visited Yunxi University again."
    flags = ("--taggers", "taggers", "--json")
    names = objects("translate", write("zh.txt", chinese), "--no-search", *flags)
    assert {one["name"]: one["type"] for one in names} == {
        "李秀兰": "PER",
        "海燕号": "LOC",
        "云溪大学": "ORG",
    }
    (score,) = objects("score", "-r", write("en.txt", english), "en.txt", *flags)
    assert holds(score, {"names": 3, "newa_by_type": {"PER": 100, "LOC": 100, "ORG": 100}})
    corpus = write("corpus.tsv", f"{chinese}\t{english}")
    pairs = objects("pairs", corpus, "--taggers", "taggers", "--model", "model")
    assert {("李秀兰", "Li Xiulan"), ("云溪大学", "Yunxi University")} <= {
        (one["zh"], one["en"]) for one in pairs
    }


def test_configuration_with_paths_that_start_at_its_folder(stored, tmp_path):
    stored("config.toml", "model", "index", "recordings", to=tmp_path / "settings")
    options = Options(config="settings/config.toml", web=True, offline=True)
    with Translator(options) as translator:
        assert_found(translator, *UNIVERSITY)
        assert translator.lookup("溪源食品有限公司").evidence[0].backend == "local"
    assert "Sparkware" in lookup("成都青岚电子有限公司", options).english
