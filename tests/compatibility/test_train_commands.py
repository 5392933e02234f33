"""`webon train` and `train-taggers` as released, on the least that they accept."""

import json
from pathlib import Path

from webon import Options, lookup


def test_train(webon, write):
    pairs = write("pairs.tsv", "云溪大学\tYunxi University", "松涧大学\tSongjian University")
    terms = ("--terms", write("places.tsv", "巴黎\tParis"), "--terms", write("people.tsv", "约翰\tJohn"))
    register = ("--register", write("register.tsv", "金利貿易有限公司\tKAM LEE TRADING LIMITED"))
    pages = ("--pages", write("page.txt", "云溪大学（Yunxi University）"))
    result = webon("train", pairs, "-o", "model", *terms, *register, *pages, "--seed", 3, "--jobs", 1)
    assert result.returncode == 0, result.stderr
    assert "format" in json.loads(Path("model/model.json").read_bytes())
    assert lookup("青岚大学", Options(model="model", no_search=True)).origin == "generated"


def test_train_taggers(run, objects, write):
    for language, text, end in (("zh", "王建国来了。", 3), ("en", "Wang Jianguo came home.", 12)):
        write(f"data/ner/{language}-own.jsonl", *[json.dumps({"text": text, "names": [[0, end, "PER"]]})] * 9)
    run("train-taggers", "data", "-o", "taggers", "--seed", 3)
    english = write("en.txt", "Wang Jianguo came home.")
    assert objects("score", "-r", english, english, "--taggers", "taggers", "--json")[0]["names"] == 1
