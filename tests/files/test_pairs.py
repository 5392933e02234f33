import pytest

from webon.errors import WebonError
from webon.files.pairs import Pair, read_pairs


@pytest.mark.parametrize(
    "content",
    [
        "云溪大学\tYunxi University\n",
        "Yunxi University\t云溪大学\n",
        "zh\ten\n云溪大学\tYunxi University\n",
        "序号,英文名称,中文名称,城市\n1,Yunxi University,云溪大学,杭州\n",
        "source;target\n云溪大学;Yunxi University\n",
        '{"en": "Yunxi University", "zh": "云溪大学", "type": "ORG"}\n',
    ],
)
def test_the_two_columns_are_found(saved, content):
    assert [pair[1:3] for pair in read_pairs(saved(content, encoding="gbk"))] == [
        ("云溪大学", "Yunxi University")
    ]


def test_other_columns_come_by_heading(saved):
    path = saved("zh\tGroup\ten\n云溪大学\tcollege\tYunxi University\n")
    assert list(read_pairs(path)) == [Pair(2, "云溪大学", "Yunxi University", {"group": "college"})]


def test_a_first_pair_that_could_be_a_header_is_kept(saved):
    assert [pair.en for pair in read_pairs(saved("公司\tCompany\n云溪大学\tYunxi University\n"))] == [
        "Company",
        "Yunxi University",
    ]


def test_two_latin_columns_are_not_guessed_between(saved):
    with pytest.raises(WebonError, match="holds the English"):
        list(read_pairs(saved("云溪大学\tYXU\tYunxi University\n")))


def test_bad_rows_stop_the_reader_or_are_reported(saved):
    path = saved("zh,en\n云溪大学,\n青禾公司,Qinghe Co., Ltd.\n青禾医院,Qinghe Hospital\n", "pairs.csv")
    with pytest.raises(WebonError, match="line 2: the English is missing"):
        list(read_pairs(path))
    problems = []
    assert [pair.zh for pair in read_pairs(path, report=problems.append)] == ["青禾医院"]
    assert "line 3: it has 3 cells" in problems[1]
