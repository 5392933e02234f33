"""`webon dict` as released."""

import json
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest

OWN = {"乐金", "溪源食品有限公司", "嵐峰書院", "云溪大学"}
FOUND = {"松涧海洋研究所"}
GENERATED = {"竹海大学", "断桥大学"}
REVIEW_COLUMNS = (
    "chinese english decision origin confidence evidence_url evidence alternatives warnings note updated"
)


@pytest.fixture
def filled(stored, home):
    stored("dictionary.sqlite", to=home)


@pytest.fixture
def listed(objects):
    return lambda *flags: {one["name"]: one["english"] for one in objects("dict", "list", "--json", *flags)}


def test_add_list_and_remove(run, objects, listed):
    own = ("--dictionary", "own.sqlite")
    run("dict", "add", "乐金", "LG", "--note", "a brand", *own)
    run("dict", "add", "云溪", "Cloudbrook", *own)
    assert run("dict", "list", "lg", *own).rstrip("\n").split("\t")[:4] == [
        "乐金",
        "LG",
        "dictionary",
        "1.00",
    ]
    assert objects("dict", "list", "乐", "--json", *own)[0]["note"] == "a brand"
    assert (len(listed("--limit", 1, *own)), listed()) == (1, {})
    assert objects("lookup", "樂金", "--json", *own)[0]["origin"] == "dictionary"
    run("dict", "remove", "乐金", "云溪", *own)
    assert listed(*own) == {}


def test_approve_and_reject(filled, run, listed):
    run("dict", "approve", "竹海大学", "University of Zhuhai", "--note", "asked them")
    assert listed("竹海", "--origin", "dictionary") == {"竹海大学": "University of Zhuhai"}
    run("dict", "reject", "松涧海洋研究所")
    run("dict", "reject", "云溪大学", "Yunxi College")
    run("dict", "remove", "青岚大学", "--rejections")
    assert listed("--origin", "rejected") == {
        "松涧海洋研究所": "Songjian Institute of Oceanography",
        "云溪大学": "Yunxi College",
    }


@pytest.mark.parametrize(
    ("file", "flags", "sources"),
    [
        *((f"out.{ending}", (), OWN | FOUND) for ending in ("tsv", "utf8", "txt", "tab")),
        ("out.tsv", ("--generated",), OWN | FOUND | GENERATED),
        ("out.tsv", ("--origin", "found", "--origin", "generated"), FOUND | GENERATED),
        ("out.tsv", ("--min-confidence", 1), OWN),
        ("out.tsv", ("--reverse", "--origin", "found"), {"Songjian Institute of Oceanography"}),
    ],
)
def test_glossary(filled, run, file, flags, sources):
    run("dict", "export", file, *flags)
    assert dict(line.split("\t") for line in Path(file).read_text("utf-8").splitlines()).keys() == sources


@pytest.mark.parametrize("file", ["out.tmx", "out.tbx", "out.jsonl", "out.csv", "out.xlsx"])
def test_own_entries_survive_export_and_import(filled, run, listed, file):
    run("dict", "export", file)
    run("dict", "import", file, "--dictionary", "copy.sqlite")
    assert listed("--dictionary", "copy.sqlite") == listed("--origin", "dictionary")


def test_tmx_and_tbx(filled, run):
    for file in ("out.tmx", "out.tbx"):
        run("dict", "export", file, "--origin", "found")
    tmx, tbx = (ElementTree.parse(file).getroot() for file in ("out.tmx", "out.tbx"))
    properties = {one.get("type") for one in tmx.iter("prop")}
    assert properties >= {"x-origin", "x-confidence", "x-evidence", "x-evidence-url"}
    assert (tmx.get("version"), tbx.get("type"), tbx.get("style")) == ("1.4", "TBX-Basic", "dca")
    assert "Songjian" in tbx.findtext(".//{*}descrip[@type='context']")


def test_review(filled, run, table, listed):
    run("dict", "export", "review.csv", "--review")
    assert {row["chinese"] for row in table("review.csv")} == GENERATED
    run("dict", "export", "review.xlsx", "--review", "--below", 1)
    rows = table("review.xlsx")
    assert list(rows[0])[:11] == REVIEW_COLUMNS.split()
    assert "exported" in rows[0]
    edits = {
        "松涧海洋研究所": ("C", "通过"),
        "竹海大学": ("C", "reject"),
        "断桥大学": ("B", "Bridge University"),
    }
    book = openpyxl.load_workbook("review.xlsx")
    for number, row in enumerate(rows, 2):
        column, text = edits[row["chinese"]]
        book.active[f"{column}{number}"] = text
    book.save("review.xlsx")
    run("dict", "import", "review.xlsx", "--sheet", 1)
    assert listed("--origin", "dictionary").keys() == OWN | FOUND | {"断桥大学"}
    assert (listed()["断桥大学"], "竹海大学" in listed("--origin", "rejected")) == ("Bridge University", True)


def test_import_a_table(filled, run, write, listed):
    file = write("in.csv", "a,b,c", "乐金,Goldstar,Lucky", "竹海,Bamboo,Bamboo Sea", encoding="gbk")
    flags = ("--chinese-column", "a", "--english-column", "c", "--encoding", "gbk")
    run("dict", "import", file, *flags)
    assert (listed()["乐金"], listed()["竹海"]) == ("LG", "Bamboo Sea")
    run("dict", "import", file, *flags, "--replace")
    assert listed()["乐金"] == "Lucky"
    run("dict", "import", write("bad.tsv", "zh\ten", "岚峰\tMisty Peak", "none\tNone"), status=3)
    assert listed()["岚峰"] == "Misty Peak"


def test_import_mined_rows(run, write, listed):
    run("mine", write("in.txt", "中国农业银行"), "-o", "out.csv", "--dictionary", "other.sqlite")
    run("dict", "import", "out.csv")
    assert listed() == {}
    run("dict", "import", "out.csv", "--approve-all")
    assert listed() == {"中国农业银行": "Agricultural Bank of China"}


def test_import_pairs(run, write, listed):
    file = write(
        "pairs.csv",
        "zh,en,type,count,probability",
        "云溪大学,Yunxi University,ORG,2,1.0",
        "竹海大学,Zhuhai,ORG,1,0.5",
        "巴黎,Paris,LOC,2,1.0",
    )
    run("dict", "import", file, "--type", "ORG", "--min-probability", 0.6)
    assert listed() == {"云溪大学": "Yunxi University"}


def test_import_a_zipped_ror_dump_in_its_first_schema(run, listed):
    labels = [{"label": "云溪大学", "iso639": "zh"}]
    record = {"id": "https://ror.org/0example1", "name": "Cloudbrook University", "labels": labels}
    with zipfile.ZipFile("dump.zip", "w") as archive:
        archive.writestr("ror-data.json", json.dumps([record]))
    run("dict", "import", "dump.zip")
    assert listed() == {"云溪大学": "Cloudbrook University"}
