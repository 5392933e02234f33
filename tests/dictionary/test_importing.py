import csv
import json
import zipfile

import openpyxl
import pytest

from webon.dictionary import editing
from webon.dictionary.entries import ORIGINS, entries, entry_for
from webon.dictionary.exporting import ExportOptions, export
from webon.dictionary.importing import ImportOptions, import_file
from webon.dictionary.store import Dictionary
from webon.errors import WebonError


@pytest.fixture
def imported(dictionary, tmp_path):
    """Import a file, first written if `content` is given. Gives the outcomes and the messages."""

    def run(name, content=None, **options):
        if content is not None:
            (tmp_path / name).write_text(content, encoding="utf-8")
        messages = []
        return import_file(dictionary, tmp_path / name, ImportOptions(**options), messages.append), messages

    return run


def own(dictionary):
    return {entry.name: entry.english for entry in entries(dictionary, origins=["dictionary"])}


def test_an_import_respects_the_users_entries_and_rejections(dictionary, imported):
    editing.add(dictionary, "乐金", "LG")
    editing.reject(dictionary, "云溪大学", "Cloud University")
    content = "乐金\tLucky Goldstar\n云溪大学\tCloud University\n云溪大学\tYunxi University\n青禾\t\n"
    outcomes, messages = imported("glossary.tsv", content)
    assert own(dictionary) == {"乐金": "LG", "云溪大学": "Yunxi University"}
    assert (outcomes["refused"], "--replace" in messages[0], "line 4" in messages[1]) == (1, True, True)
    imported("glossary.tsv", replace=True)
    assert dictionary.own_name("乐金") == "Lucky Goldstar"


def test_of_several_pairs_for_a_name_the_first_counts(dictionary, imported):
    rows = [
        ("云溪", "Yunxi", "LOC", 9, 0.9),
        ("云溪", "Cloud", "LOC", 1, 0.1),
        ("青禾", "Qinghe", "ORG", 1, 0.3),
    ]
    keys = ("zh", "en", "type", "count", "probability")
    content = "".join(json.dumps(dict(zip(keys, row, strict=True))) + "\n" for row in rows)
    imported("pairs.jsonl", content, min_probability=0.05, types=("loc",))
    assert own(dictionary) == {"云溪": "Yunxi"}


def test_a_file_that_breaks_off_changes_nothing(dictionary, imported):
    unit = '<tu><tuv xml:lang="zh-CN"><seg>云溪</seg></tuv><tuv xml:lang="en"><seg>Yunxi</seg></tuv></tu>'
    with pytest.raises(WebonError, match="not readable"):
        imported("cut.tmx", f"<tmx><body>{unit * 500}<tu>")
    assert own(dictionary) == {}


def test_review_through_a_workbook(dictionary, mined, imported, tmp_path):
    for name in ("甲公司", "乙公司", "丙公司", "丁公司", "戊公司"):
        mined(name, "Doubtful Ltd", "found", 0.6)
    mined("云溪大学", "Yunxi University", "found", 0.99)
    assert export(dictionary, tmp_path / "review.xlsx", ExportOptions(review=True), print) == 5
    book = openpyxl.load_workbook(tmp_path / "review.xlsx")
    rows = {row[0].value: row for row in book.active.iter_rows(min_row=2)}
    assert rows["甲公司"][6].value == "甲公司 <Doubtful Ltd>"
    rows["甲公司"][2].value = "Approve"
    rows["乙公司"][2].value = "否"
    rows["丙公司"][1].value = "Bing Ltd"
    rows["戊公司"][2].value = "maybe"
    book.save(tmp_path / "review.xlsx")

    outcomes, messages = imported("review.xlsx")
    assert outcomes == dict.fromkeys(("approved", "rejected", "corrected", "left undecided", "refused"), 1)
    assert "'maybe'" in messages[0]
    assert own(dictionary) == {"甲公司": "Doubtful Ltd", "丙公司": "Bing Ltd"}
    assert entry_for(dictionary, "甲公司").evidence
    assert dictionary.rejected("乙公司") == {"doubtful"}
    assert entry_for(dictionary, "丁公司").origin == "found"


def test_an_old_export_undoes_no_later_decision(dictionary, imported, tmp_path):
    editing.add(dictionary, "乐金", "Lejin")
    editing.reject(dictionary, "乐金", "LG")
    export(dictionary, tmp_path / "old.csv", ExportOptions(), print)
    editing.add(dictionary, "乐金", "LG")
    assert (imported("old.csv")[0], own(dictionary)) == ({"unchanged": 2}, {"乐金": "LG"})


def test_a_review_saved_again_as_gbk_with_semicolons(dictionary, mined, imported, tmp_path):
    mined("甲公司", "@Home Co., Ltd.", "generated", 0.2)
    path = tmp_path / "review.csv"
    export(dictionary, path, ExportOptions(review=True), print)
    rows = list(csv.reader(path.read_text("utf-8-sig").splitlines()))
    rows[1][2] = "y"
    with path.open("w", encoding="gbk", newline="") as stream:
        csv.writer(stream, delimiter=";").writerows(rows)
    assert imported("review.csv")[0] == {"approved": 1}
    assert own(dictionary) == {"甲公司": "@Home Co., Ltd."}


@pytest.mark.parametrize("name", ["all.csv", "all.xlsx", "all.jsonl", "all.tmx", "all.tbx"])
def test_a_round_trip_never_promotes_a_mined_name(dictionary, mined, tmp_path, name):
    editing.add(dictionary, "乐金", "L&G")
    editing.reject(dictionary, "乐金", "Lejin")
    mined("云溪大学", "Yunxi University", "generated")
    export(dictionary, tmp_path / name, ExportOptions(generated=True), print)
    with Dictionary(tmp_path / "other.sqlite") as other:
        import_file(other, tmp_path / name, ImportOptions(), print)
        rejections = [] if name.endswith(("tmx", "tbx")) else [("Lejin", "rejected")]
        restored = sorted((entry.english, entry.origin) for entry in entries(other, origins=ORIGINS))
        assert restored == [("L&G", "dictionary"), *rejections]
        import_file(other, tmp_path / name, ImportOptions(approve_all=True), print)
        assert other.own_name("云溪大学") == "Yunxi University"


def ror_record(number, *names, country="CN", status="active"):
    return {
        "id": f"https://ror.org/0example{number}",
        "status": status,
        "locations": [{"geonames_details": {"country_code": country, "country_name": "China"}}],
        "names": [{"value": value, "lang": lang, "types": kinds.split()} for value, lang, kinds in names],
    }


def test_the_ror_dump(dictionary, imported, tmp_path):
    shown = "ror_display label"
    records = [
        ror_record(
            1, ("Yunxi University", "en", shown), ("云溪大学", "zh", "label"), ("云溪学院", "zh", "alias")
        ),
        ror_record(2, ("Qinghe (China)", None, shown), ("青禾集团", None, "label")),
        ror_record(3, ("Unkei University", "en", shown), ("雲渓大学", None, "label"), country="JP"),
        ror_record(4, ("Gone Institute", "en", shown), ("白石研究所", "zh", "label"), status="withdrawn"),
        ror_record(5, ("Institut Baishi", "fr", shown), ("白石学院", "zh", "label")),
        ror_record(6, ("North Hospital", "en", shown), ("人民医院", "zh", "label")),
        ror_record(7, ("South Hospital", "en", shown), ("人民医院", "zh", "label")),
        ror_record(8, ("Lucky Goldstar", "en", shown), ("乐金", "zh", "label")),
    ]
    with zipfile.ZipFile(tmp_path / "v9-ror-data.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("v9-ror-data.json", "[]")
        archive.writestr("v9-ror-data_schema_v2.json", json.dumps(records, indent=2))
    imported("mine.tsv", "乐金\tLG\n")
    imported("v9-ror-data.zip")
    assert own(dictionary) == {"云溪大学": "Yunxi University", "青禾集团": "Qinghe", "乐金": "LG"}
    assert entry_for(dictionary, "云溪大学").evidence[0]["url"] == "https://ror.org/0example1"


def test_the_first_ror_schema(dictionary, imported):
    labels = [{"label": "云溪大学", "iso639": "zh"}]
    imported(
        "ror.json", json.dumps([{"id": "https://ror.org/0x", "name": "Yunxi University", "labels": labels}])
    )
    assert own(dictionary) == {"云溪大学": "Yunxi University"}


def test_the_command_reports_bad_rows_and_goes_on(webon, dictionary):
    result = webon("dict", "import", "-", input="zh,en\nLG,LG\n云溪大学,Yunxi University\n")
    assert (result.returncode, "line 2" in result.stderr, "1 added" in result.stderr) == (3, True, True)
    assert own(dictionary) == {"云溪大学": "Yunxi University"}
