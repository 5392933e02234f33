import openpyxl
import pytest

from tests.files.test_books import HEADER, as_xlsx


def test_titles_sections_and_sheets_come_through(webon, tmp_path):
    north = [["伙伴名单"], HEADER, ["北京市（2所）"], [1, "云溪\n大学"], [2, "青禾医院、白石银行"]]
    as_xlsx(tmp_path / "list.xlsx", {"北方": north, "南方": [HEADER, ["浙江省"], [3, "青岚大学"]]})
    result = webon("mine", "list.xlsx", "-o", "out.xlsx", "--no-search")
    assert (result.returncode, "0 refused" in result.stderr) == (0, True)
    rows = [row[:4] for row in openpyxl.load_workbook(tmp_path / "out.xlsx").active.values]
    assert rows == [
        ("伙伴名单", None, None, None),
        ("sheet", *HEADER, "english"),
        ("北方", "北京市（2所）", None, None),
        ("北方", 1, "云溪\n大学", "Yunxi University"),
        ("北方", 2, "青禾医院、白石银行", "Qinghe Hospital"),
        ("南方", "浙江省", None, None),
        ("南方", 3, "青岚大学", "Qinglan University"),
    ]
    assert webon("dict", "import", "out.xlsx", "--approve-all").returncode == 0
    entries = [line.split("\t")[::2] for line in webon("dict", "list").stdout.splitlines()]
    assert entries == [[name, "dictionary"] for name in ("云溪大学", "青岚大学", "青禾医院")]


@pytest.mark.parametrize("section", ["一、高等学校（2所）", "第二部分", "浙江省"])
def test_a_section_in_the_column_of_names(webon, tmp_path, answers, section):
    (tmp_path / "list.csv").write_text(
        f"单位名称,城市\n{section},\n云溪大学,杭州\n青禾医院,\n白石银行,宁波\n", "utf-8"
    )
    assert webon("mine", "list.csv", "-o", "out.jsonl", "--no-search").returncode == 0
    assert [row["origin"] for row in answers()] == [None, *["generated"] * 3]


def test_columns_past_excels_last_are_refused_before_any_look_up(webon, tmp_path):
    (tmp_path / "list.csv").write_text(f"name{',x' * 16_380}\n云溪大学{',1' * 16_380}\n", "utf-8")
    result = webon("mine", "list.csv", "-o", "out.xlsx", "--no-search")
    assert (result.returncode, "16,384" in result.stderr, (tmp_path / "out.xlsx").exists()) == (
        2,
        True,
        False,
    )
