"""`webon lookup`, `index build` and `eval` as released."""

import gzip
import json
from pathlib import Path

import pytest

CHOICE = {"english": str, "origin": str, "confidence": float | int, "evidence": list}


def assert_fields(record, kinds):
    for field, kind in kinds.items():
        assert isinstance(record[field], kind), field


@pytest.fixture
def answer(objects):
    return lambda *arguments, **keywords: objects("lookup", "--json", *arguments, **keywords)[0]


def test_json_fields(objects):
    answers = objects("lookup", "中国农业银行", "雲溪大學", "--json", "--explain", "--top", 2)
    assert [(one["name"], one["origin"]) for one in answers] == [
        ("中国农业银行", "found"),
        ("雲溪大學", "generated"),
    ]
    for one in answers:
        assert_fields(one, {**CHOICE, "alternatives": list, "warnings": list, "explanation": list})
        (other,) = one["alternatives"]
        assert_fields(other, CHOICE)
    assert_fields(answers[0]["evidence"][0], {"url": str, "text": str, "backend": str})


def test_plain_output_and_direction(run, answer):
    assert "Agricultural Bank of China" in run("lookup", "中国农业银行")
    assert answer("--to", "zh", "Hunan Normal University")["english"] == "湖南师范大学"


@pytest.mark.parametrize(
    ("region", "legal_form"), [("cn", "Co., Ltd."), ("hk", "Limited"), ("tw", "Co., Ltd.")]
)
def test_region(answer, region, legal_form):
    english = answer("永昌貿易有限公司", "--no-search", "--region", region)["english"]
    assert english.endswith(legal_form)
    assert english.startswith("Yongchang") == (region == "cn")


@pytest.mark.parametrize("method", ["structure", "joint"])
def test_method(answer, method):
    assert answer("云溪大学", "--no-search", "--method", method)["english"] == "Yunxi University"


def test_under_the_bar_a_find_is_an_alternative(answer, stored):
    stored("recordings")
    under = answer("云溪大学", "--backend", "recorded:recordings", "--min-confidence", 1)
    assert under["origin"] == "generated"
    assert ("Cloudbrook University", "found") in [
        (one["english"], one["origin"]) for one in under["alternatives"]
    ]


def test_where_to_search(answer, searxng, monkeypatch):
    monkeypatch.setenv("WEBON_WEB_BACKENDS", "searxng")

    def look(*flags, status=0):
        searxng.asked.clear()
        return answer("云溪大学", *flags, status=status)["origin"], bool(searxng.asked)

    assert look() == look("--web", "--offline") == look("--web", "--no-search") == ("generated", False)
    assert look("--web", "--max-queries", 0, status=3) == ("generated", False)
    assert look("--web") == look("--web", "--refresh") == ("found", True)
    assert (
        look("--web") == look("--backend", "cedict", "--backend", "searxng", "--offline") == ("found", False)
    )


def test_record_and_replay(answer, searxng):
    live = answer("云溪大学", "--backend", "searxng", "--record", "recorded")
    assert answer("云溪大学", "--backend", "recorded:recorded", "--offline")["evidence"] == live["evidence"]
    (file,) = Path("recorded").glob("*.json")
    recording = json.loads(file.read_bytes())
    assert_fields(recording, {"format": int, "name": str, "clues": list, "snippets": list, "failures": list})
    assert_fields(recording["snippets"][0], dict.fromkeys(("url", "title", "text", "backend"), str))


def test_index_build_reads_every_kind_of_page(run, objects, write):
    write("pages/about.txt", "云溪大学（Yunxi University）位于杭州。", encoding="gbk")
    link = '<link rel="canonical" href="https://example.org/html">'
    write(
        "pages/about.html", f"<html><head>{link}</head><p>青岚大学（Qinglan University）位于成都。</p></html>"
    )
    page = {"url": "https://example.org/json", "title": "简介", "text": "松涧大学（Songjian University）"}
    Path("more.jsonl.gz").write_bytes(gzip.compress(json.dumps(page).encode()))
    run("index", "build", "index", "pages", "more.jsonl.gz")
    answers = objects("lookup", "云溪大学", "青岚大学", "松涧大学", "--backend", "local:index", "--json")
    assert [one["evidence"][0]["url"].rpartition("/")[2] for one in answers] == ["about.txt", "html", "json"]
    assert "format" in json.loads(Path("index/webon-index.json").read_bytes())
    run("index", "build", "index", write("broken.jsonl", json.dumps(page), "{"), status=3)
    run("index", "build", "pages", "more.jsonl.gz", status=2)


def test_eval(run, objects, write):
    gold = write(
        "gold.tsv",
        "zh\ten\tgroup",
        "中国农业银行\tABC | Agricultural Bank of China\tbanks",
        "云溪大学\tSomething Else\tschools",
    )
    rows = {row["group"]: row for row in objects("eval", gold, "--json", "--dictionary", "new.sqlite")}
    assert {group: row["names"] for group, row in rows.items()} == {"all": 2, "banks": 1, "schools": 1}
    for measure, value in {"match": 50, "exact": 50, "top5": 50, "precision": 100, "recall": 50}.items():
        figure = rows["all"][measure]
        assert figure["low"] <= figure["value"] == value <= figure["high"]
    assert rows["schools"]["precision"] is None
    assert_fields(rows["all"], {"calibration_error": float | int, "signature": str})
    assert "banks" in run("eval", gold, "--no-search")
