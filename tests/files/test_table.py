import csv
import datetime
import io
import json

import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.files.test_books import as_xlsx
from webon.errors import WebonError
from webon.files import limits
from webon.files.table import open_table

NAMES = ["云溪大学", "云溪精密机械有限公司", "青禾医院"]


def names_in(path, column=None, **keywords):
    with open_table(path, headings=[column] if column else (), **keywords) as table:
        at = table.name_column(column)
        return [row.cell(at) for row in table.rows]


def rows_in(path):
    with open_table(path) as table:
        return list(table.rows)


@pytest.fixture
def workbook(tmp_path):
    def save(**sheets):
        as_xlsx(tmp_path / "list.xlsx", sheets)
        return tmp_path / "list.xlsx"

    return save


@pytest.mark.parametrize(
    "layout",
    [
        "{}\n{}\n{}",
        "\n\n {} \n\n\u3000{}\n{}\t\n",
        "name\n{}\n{}\n{}\n",
        "二〇二四年客户名单\n\n单位名称\n{}\n{}\n{}\n",
        "# kept by the sales team\n{}\n{}\n{}\n",
        "1. {}\n2、{}\n3) {}\n",
        '"{}"\n"{}"\n"{}"\n',
        "1,{},杭州\n2,{},上海\n3,{},北京\n",
        "序号;公司名称;城市\n1;{};杭州\n;;\n2;{};上海\n3;{};北京\n",
        "sep=|\nid|org\n1|{}\n2|{}\n3|{}\n",
        "序号，名称\n1，{}\n2，{}\n3，{}\n",
        "合作伙伴,,\n制表：办公室,2024-01-02,\n\n編號,單位名稱,備註\n1,{},老客户\n2,{},\n3,{},新\n",
        "partner\tsince\n{}\t2001\n{}\t2002\n{}\t2003\n",
        "{}\tcompany\n{}\tcompany\n{}\tcompany\n",
        "{} Yunxi University\n{} 杭州\n{}\u3000310000\n",
        "id   name\n1    {}\n2    {}\n3    {}\n",
        '"id", "name"\n"1", "{}" \n"2", "{}"\n"3", "{}"\n',
    ],
)
@pytest.mark.parametrize("name", ["list.txt", "list.csv"])
def test_lists_as_people_save_them(saved, layout, name):
    assert names_in(saved(layout.format(*NAMES), name)) == NAMES


def test_a_comma_in_one_name_of_a_text_list_is_no_separator(saved):
    names = [*NAMES, "云溪银行,青禾支行"]
    assert names_in(saved("\n".join(names))) == names


def test_a_space_before_a_unit_is_no_separator(saved):
    names = ["云溪大学 医学院", "青禾银行 白石支行"]
    assert names_in(saved("\n".join(names))) == names


def test_short_names_are_not_taken_for_a_header(saved):
    assert names_in(saved("华为\n3M中国\n腾讯\n")) == ["华为", "3M中国", "腾讯"]


def test_two_columns_of_names_need_a_choice(saved):
    path = saved("买家,卖家,金额\n云溪大学,青禾医院,5\n青禾集团,云溪银行,7\n", "deals.csv")
    with pytest.raises(WebonError, match=r"(?s)--column.*1  买家: 云溪大学.*2  卖家: 青禾医院") as error:
        names_in(path)
    assert "金额" not in str(error.value)
    for column in ("卖家", "2", "b"):
        assert names_in(path, column) == ["青禾医院", "云溪银行"]
    with pytest.raises(WebonError, match="no column '客户'"):
        names_in(path, "客户")


@pytest.mark.parametrize(
    "content",
    [
        "id,公司名称,城市\n1,,杭州\n2,,上海\n",
        "id,城市\n1,杭州\n2,上海\n",
        "name,employer\n王伟,云溪大学\n李娜,青禾医院\n",
    ],
)
def test_cities_and_people_are_not_mined_unasked(saved, content):
    with pytest.raises(WebonError, match="--column"):
        names_in(saved(content, "list.csv"))


def test_the_user_can_overrule_the_header(saved):
    assert names_in(saved("名称\n云溪大学\n"), header=False) == ["名称", "云溪大学"]
    assert names_in(saved("伙伴\n云溪大学\n"), header=True) == ["云溪大学"]


def test_a_stray_quote_spoils_only_its_row(saved):
    rows = rows_in(
        saved('id,name\n1,"云溪大学\n2,青禾医院\n3,"云溪,银行"\n4,"两\n行"\n5,青禾集团\n', "list.csv")
    )
    assert [(row.line, bool(row.problem)) for row in rows] == [
        (2, True),
        (3, False),
        (4, False),
        (5, False),
        (7, False),
    ]
    assert [row.cell(1) for row in rows[1:]] == ["青禾医院", "云溪,银行", "两\n行", "青禾集团"]


def test_quotes_in_a_tab_separated_file(saved):
    plain = [["甲公司", '"A" Line'], ["乙公司", '"Bee'], ["丙公司", 'Sea"'], ["丁公司", '"Dee, Ltd"']]
    path = saved("".join("\t".join(cells) + "\n" for cells in plain), "plain.tsv")
    assert [row.cells for row in rows_in(path)] == plain
    from_excel = saved('甲公司\t"Ay Co., Ltd."\n乙公司\t"""B"" Line"\n', "excel.txt", "utf-16")
    assert [row.cell(1) for row in rows_in(from_excel)] == ["Ay Co., Ltd.", '"B" Line']


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(st.text('ab云, ;"\n', max_size=8).map(str.strip), min_size=2, max_size=6), st.sampled_from(",;")
)
def test_what_the_csv_module_writes_is_read_back(saved, notes, separator):
    table = [[str(number), "云溪大学", note] for number, note in enumerate(notes)]
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows([["id", "name", "note"], *table])
    assert [row.cells for row in rows_in(saved(text.getvalue(), "list.csv"))] == table


def test_an_overlong_cell_spoils_only_its_row(saved):
    rows = rows_in(saved(f"name,note\n云溪大学,{'x' * 200_000}\n青禾医院,fine\n", "list.csv"))
    assert "the limit is 32,767" in rows[0].problem
    assert rows[1][1:3] == (["青禾医院", "fine"], "")


def test_json_lines_keep_types_late_keys_and_bad_lines(saved):
    path = saved(
        '{"id": 1, "name": "云溪大学"}\n{broken\n\n{"name": "青禾医院", "tags": ["a"]}\n', "list.jsonl"
    )
    with open_table(path) as table:
        first, broken, last = table.rows
        assert (table.header, table.name_column()) == (["id", "name", "tags"], 1)
    assert (first.values, last.values, last.line) == ([1, "云溪大学", None], [None, "青禾医院", ["a"]], 4)
    assert (broken.line, "not valid JSON" in broken.problem) == (2, True)


def test_a_json_array_larger_than_one_read(saved):
    records = [{"name": f"云溪第{number}中学", "note": "长" * 500} for number in range(1000)]
    text = json.dumps(records, ensure_ascii=False, indent=1)
    assert names_in(saved(text, "list.json")) == [record["name"] for record in records]
    with pytest.raises(WebonError, match="cut short"):
        names_in(saved(text[:-1], "cut.json"))


def test_a_workbook_with_a_cover_a_title_and_typed_cells(workbook):
    day = datetime.date(2024, 1, 2)
    path = workbook(说明=[["内部资料"]], 名单=[["伙伴"], [], ["代码", "名称", "日期"], [7, "云溪大学", day]])
    book = openpyxl.load_workbook(path)
    book["名单"]["A4"].number_format = "000000"
    book.save(path)
    [row] = rows_in(path)
    assert (row.line, row.values) == (4, ["000007", "云溪大学", day])


def test_two_sheets_of_names_need_a_choice(workbook):
    path = workbook(north=[["云溪大学"]], south=[["青禾医院"]])
    with pytest.raises(WebonError, match="--sheet: 'north', 'south'"):
        names_in(path)
    assert names_in(path, sheet="South") == names_in(path, sheet="2") == ["青禾医院"]


def test_broken_and_oversized_workbooks(workbook, saved, monkeypatch):
    path = workbook(names=[["云溪大学"]])
    with pytest.raises(WebonError, match=r"not a readable \.xlsx"):
        names_in(saved(path.read_bytes()[:900], "cut.xlsx"))
    monkeypatch.setattr(limits, "MAX_WORKBOOK_BYTES", 1000)
    with pytest.raises(WebonError, match="larger than the limit"):
        names_in(path)
