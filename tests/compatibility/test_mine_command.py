"""`webon mine` as released."""

import codecs
import json
from pathlib import Path

import openpyxl
import pytest

COLUMNS = ["english", "origin", "confidence", "evidence_url", "evidence", "alternatives", "warnings"]
BANK = "Agricultural Bank of China"


@pytest.mark.parametrize("output", ["out.csv", "out.tsv", "out.xlsx"])
def test_columns(run, write, table, output):
    run(
        "mine",
        write("in.csv", "序号,单位名称", "1,中国农业银行", "2,云溪科技有限公司"),
        "-o",
        output,
        "--quiet",
    )
    found, generated = table(output)
    assert list(found)[:9] == ["序号", "单位名称", *COLUMNS]
    assert (found["english"], found["origin"], generated["origin"]) == (BANK, "found", "generated")
    assert 0 < float(found["confidence"]) <= 1
    assert (found["evidence_url"][:4], BANK in found["evidence"]) == ("http", True)
    assert " | " in generated["alternatives"]
    assert Path(output).read_bytes().startswith(codecs.BOM_UTF8) != output.endswith(".xlsx")


def test_a_taken_heading_prefixes_them_all(run, write, table):
    run("mine", write("in.csv", "zh,origin", "云溪大学,=web"), "--output", "out.csv")
    (row,) = table("out.csv")
    assert list(row)[:9] == ["zh", "origin", *(f"webon_{heading}" for heading in COLUMNS)]
    assert row["origin"] == "'=web"


def test_json_fields(run, write, table):
    run("mine", write("in.csv", "zh,city", "中国农业银行,北京", "none,杭州"), "-o", "out.jsonl", status=3)
    found, refused = table("out.jsonl")
    assert found.keys() >= {"name", "english", "origin", "confidence", "evidence", "alternatives", "warnings"}
    assert (found["english"], found["columns"]) == (BANK, {"city": "北京"})
    assert [refused[field] for field in ("english", "origin", "confidence")] == [None] * 3
    assert refused["warnings"]


@pytest.mark.parametrize(("sheet", "column"), [("second", "乙"), (2, 2), ("second", "B")])
def test_sheet_column_and_header(objects, sheet, column):
    book = openpyxl.Workbook()
    book.active.append(["竹海大学"])
    second = book.create_sheet("second")
    second.append(["甲", "乙"])
    second.append(["青岚大学", "云溪大学"])
    book.save("in.xlsx")
    rows = objects("mine", "in.xlsx", "-o", "-", "--sheet", sheet, "--column", column, "--header")
    assert [row["name"] for row in rows] == ["云溪大学"]


def test_encoding_and_no_header(objects, write):
    names = write("in.txt", "單位名稱", "雲溪大學", encoding="big5")
    rows = objects("mine", names, "-o", "-", "--encoding", "big5", "--no-header")
    assert [row["name"] for row in rows] == ["單位名稱", "雲溪大學"]


@pytest.mark.parametrize("text", ['{"zh": "云溪大学"}', '["云溪大学"]'])
def test_json_input(objects, write, text):
    assert [row["name"] for row in objects("mine", write("in.json", text), "-o", "-")] == ["云溪大学"]


def test_answers_are_reused_until_too_old(run, write, searxng, monkeypatch):
    monkeypatch.setenv("WEBON_CACHE_DAYS", "0")

    def asks(*flags):
        searxng.asked.clear()
        run("mine", write("in.txt", "云溪大学"), "-o", "out.csv", "--backend", "searxng", *flags)
        return bool(searxng.asked)

    assert [asks(), asks(), asks("--max-age", 0), asks("--refresh")] == [True, False, True, True]


def test_jobs(webon, write):
    result = webon("mine", write("in.txt", "云溪大学"), "-o", "-", "--jobs", 2, "--no-search")
    assert result.returncode == 0, result.stderr
    assert json.loads(result.stdout)["english"] == "Yunxi University"


def test_a_bad_scheduler_leaves_the_output_as_it_was(webon, write):
    output = write("out.csv", "old")
    result = webon("mine", write("in.txt", "云溪大学"), "-o", output, "--scheduler", "tcp://127.0.0.1:port")
    assert (result.returncode, "Usage" in result.stderr, Path(output).read_text()) == (2, False, "old\n")


def test_discover(run, objects, write):
    write("pages/news.txt", "王建国在杭州访问了中国农业银行。")
    run("mine", "--discover", "pages")
    assert BANK in [entry["english"] for entry in objects("dict", "list", "--json")]
