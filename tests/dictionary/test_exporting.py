import re
from xml.etree import ElementTree

import pytest

from webon.dictionary import editing
from webon.dictionary.exporting import ExportOptions, export
from webon.errors import WebonError

LANGUAGE = "{http://www.w3.org/XML/1998/namespace}lang"
TBX = {"": "urn:iso:std:iso:30042:ed-2"}


@pytest.fixture
def exported(dictionary, mined, tmp_path):
    editing.add(dictionary, "乐金", 'L&G "Life", Inc.')
    mined("云溪大学", "Yunxi\u2028University\x07")
    mined("青禾医院", "Qinghe Hospital", "generated", 0.4)
    mined("白石集团", "Wrong Group")
    editing.reject(dictionary, "白石集团")

    def run(name, **options):
        export(dictionary, tmp_path / name, ExportOptions(**options), print)
        return (tmp_path / name).read_bytes().decode()

    return run


def test_a_glossary_is_two_bare_columns_without_generated_names(exported):
    assert exported("terms.tsv") == '乐金\tL&G "Life", Inc.\n云溪大学\tYunxi University\n'
    assert exported("terms.utf8", generated=True).endswith("青禾医院\tQinghe Hospital\n")
    assert exported("terms.tsv", min_confidence=0.99).count("\n") == 1


def test_a_glossary_has_each_source_once_and_no_overlong_term(exported, dictionary, mined):
    editing.add(dictionary, "云大", "Yunxi University")
    mined("长名公司", "é" * 600)
    assert exported("terms.tsv", reverse=True) == 'L&G "Life", Inc.\t乐金\nYunxi University\t云大\n'


def test_tmx(exported):
    root = ElementTree.fromstring(exported("terms.tmx"))
    required = {"creationtool", "creationtoolversion", "segtype", "o-tmf", "adminlang", "srclang", "datatype"}
    assert (root.get("version"), set(root.find("header").attrib)) == ("1.4", required)
    own, found = root.find("body")
    assert [(tuv.get(LANGUAGE), tuv.findtext("seg")) for tuv in own.findall("tuv")] == [
        ("zh", "乐金"),
        ("en", 'L&G "Life", Inc.'),
    ]
    assert [child.tag for child in found] == ["prop"] * 4 + ["tuv"] * 2
    assert found.findtext("prop[@type='x-evidence-url']") == "https://example.org/?a=1&b=2"
    assert re.fullmatch(r"\d{8}T\d{6}Z", found.get("creationdate"))


def test_tbx(exported):
    root = ElementTree.fromstring(exported("terms.tbx"))
    assert (root.get("type"), root.get("style"), root.get(LANGUAGE)) == ("TBX-Basic", "dca", "en")
    assert root.findtext("tbxHeader/fileDesc/sourceDesc/p", namespaces=TBX)
    concepts = root.findall("text/body/conceptEntry[@id]", TBX)
    assert [one.findtext("langSec/termSec/term", namespaces=TBX) for one in concepts] == ["乐金", "云溪大学"]
    assert "云溪大学 <Yunxi" in concepts[1].findtext(
        "langSec/termSec/descrip[@type='context']", namespaces=TBX
    )


def test_tbx_version_2(webon, exported, tmp_path):
    assert webon("dict", "export", "old.tbx", "--tbx-version", 2).returncode == 0
    root = ElementTree.parse(tmp_path / "old.tbx").getroot()
    assert (root.tag, root.get("type"), root[0].tag) == ("martif", "TBX", "martifHeader")
    own, found = root.findall("text/body/termEntry[@id]")
    assert [(one.get(LANGUAGE), one.findtext("tig/term")) for one in own.findall("langSet")] == [
        ("zh", "乐金"),
        ("en", 'L&G "Life", Inc.'),
    ]
    assert found.findtext("langSet/tig/admin[@type='source']") == "https://example.org/?a=1&b=2"
    assert exported("new.tbx", tbx_version=3) == exported("default.tbx")


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("a.pdf", {}),
        ("a.tmx", {"tbx_version": 2}),
        ("a.tbx", {"tbx_version": 0}),
        ("a.tmx", {"review": True}),
        ("a.csv", {"reverse": True}),
        ("a.tsv", {"origins": ("rejected",)}),
    ],
)
def test_exports_that_make_no_sense_write_nothing(exported, tmp_path, name, options):
    with pytest.raises(WebonError):
        exported(name, **options)
    assert not (tmp_path / name).exists()


def test_a_mistyped_dictionary_does_not_blank_a_glossary(webon, exported, tmp_path):
    before = exported("terms.tsv")
    assert webon("dict", "export", "terms.tsv", "--dictionary", "typo.sqlite").returncode == 2
    assert webon("dict", "export", "again.tsv").returncode == 0
    assert (
        (tmp_path / "terms.tsv").read_text("utf-8") == (tmp_path / "again.tsv").read_text("utf-8") == before
    )
