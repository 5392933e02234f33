import pytest

from webon.names.cells import read_cell
from webon.names.strangers import personal_name, stranger_warning
from webon.names.variants import standard_characters


@pytest.mark.parametrize(
    ("text", "first", "others"),
    [
        ("云溪大学、青禾医院", "云溪大学", ["青禾医院"]),
        ("云溪科技;青岚贸易；", "云溪科技", ["青岚贸易"]),
        ("云溪科技、青岚贸易", "云溪科技", ["青岚贸易"]),
        ("云溪大学\n青禾医院", "云溪大学", ["青禾医院"]),
        ("云溪大学<br>青禾医院", "云溪大学", ["青禾医院"]),
        ("云溪科技有限公司，青岚贸易有限公司", "云溪科技有限公司", ["青岚贸易有限公司"]),
        ("云溪大学 Yunxi University；青禾医院 Qinghe Hospital", "云溪大学", ["青禾医院"]),
    ],
)
def test_several_names(text, first, others):
    cell = read_cell(text)
    assert (cell.name, list(cell.further_names)) == (first, others)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("杭州云溪科技\n有限公司", "杭州云溪科技有限公司"),
        ("杭州云溪集团\r\n有限公司", "杭州云溪集团有限公司"),
        ("云溪大学\n医学院", "云溪大学医学院"),
        ("云溪大学\n附属青禾医院", "云溪大学附属青禾医院"),
        ("云溪银行股份有限公司\n无锡分行", "云溪银行股份有限公司无锡分行"),
        ("云溪县委教育、科技工作部", "云溪县委教育、科技工作部"),
        ("云溪中心（青禾站、白石站）", "云溪中心（青禾站、白石站）"),
        ("TCL科技集团", "TCL科技集团"),
        ("云溪KTV", "云溪KTV"),
        ("Bank of Zork 上海分行", "Bank of Zork 上海分行"),
        ("ABC (中国)有限公司", "ABC (中国)有限公司"),
        ("<云溪大学>", "<云溪大学>"),
        ('<font color="#f00"><b>云溪</b>大学</font>&nbsp;', "云溪大学"),
        ("\x1b[1;31m云溪大学\x1b[0m", "云溪大学"),
        ("[color=red]云溪大学[/color]", "云溪大学"),
        ("**[云溪大学](https://example.org/)**", "云溪大学"),
        ("&#20113;溪大学", "云溪大学"),
    ],
)
def test_one_name(text, name):
    assert read_cell(text)[1:] == (name, "", ())


@pytest.mark.parametrize(
    "layout",
    [
        "{zh} {en}",
        "{zh}{en}",
        "{zh}（{en}）",
        "{zh}\n{en}",
        "{zh} / {en}",
        "{zh}；{en}",
        "{en} {zh}",
        "{en} ({zh})",
    ],
)
@pytest.mark.parametrize(
    ("zh", "en"),
    [("云溪大学", "Cloud Creek University"), ("云溪科技有限公司", "Winsee Technology (China) Co., Ltd.")],
)
def test_english_beside_the_name(layout, zh, en):
    assert read_cell(layout.format(zh=zh, en=en))[1:] == (zh, en, ())


@pytest.mark.parametrize(
    ("written", "standard"),
    [
        ("𠮷祥食品", "吉祥食品"),
        ("佐々木", "佐佐木"),
        ("髙山鉄道", "高山铁道"),
        ("乾安", "乾安"),
        ("雲溪大學", "雲溪大學"),
    ],
)
def test_variant_characters(written, standard):
    assert standard_characters(written) == standard


@pytest.mark.parametrize(
    ("name", "word"),
    [
        ("青岚建设株式会社", "Japanese"),
        ("大阪青岚大学", "Japanese"),
        ("さくら银行", "Japanese"),
        ("青岚大学校", "Korean"),
        ("王建国", "person"),
        ("张先生", "person"),
        ("约翰·史密斯", "person"),
    ],
)
def test_strangers_are_told_of(name, word):
    assert word in stranger_warning(name)


@pytest.mark.parametrize(
    "name", ["云溪大学", "王记", "李家村", "杨浦", "日本料理云溪有限公司", "奈雪の茶", "黄金"]
)
def test_chinese_bodies_are_not(name):
    assert (stranger_warning(name), personal_name(name)) == ("", "")
