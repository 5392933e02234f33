import json
import sys

import pytest

from webon.text.translate.senses import kind_in

ECHO = f"command:{sys.executable} -c 'import sys; sys.stdout.buffer.write(sys.stdin.buffer.read())'"
TEXT = "王建国在美国会见了布罗斯基维奇，随后访问了杭州云溪精密机械有限公司和中国农业银行。"


@pytest.fixture
def names(run, write):
    def read(*lines):
        out = run("translate", write("in.txt", *lines), "--json").out
        return {term["name"]: (term["english"], term["origin"]) for term in map(json.loads, out.splitlines())}

    return read


def test_only_sure_names_are_protected_and_the_rest_are_listed(run, write):
    result = run("translate", write("in.txt", TEXT), "--engine", ECHO, "--json")
    line = json.loads(result.out)
    assert [one["name"] for one in line["names"]] == ["王建国", "杭州云溪精密机械有限公司", "中国农业银行"]
    assert [(one["name"], one["why"]) for one in line["left"]] == [
        ("美国", "every engine knows it"),
        ("布罗斯基维奇", "it has doubts"),
    ]
    assert "美国" in line["english"] and "Wang Jianguo" in line["english"]
    assert "left to the engine, as unsure or well known: 美国; 布罗斯基维奇" in result.err


def test_the_user_can_protect_one_name_or_all(run, write):
    def left(*flags):
        line = json.loads(run("translate", write("in.txt", TEXT), "--engine", ECHO, "--json", *flags).out)
        return [one["name"] for one in line["left"]]

    assert left("--protect-all") == []
    run("dict", "add", "美国", "the USA")
    assert left() == ["布罗斯基维奇"]


def test_a_place_is_not_found_in_another_sense(names):
    found = names("他從廣州出發，前往深圳。", "他住在福田。", "内地和港澳台的游客都来了。")
    assert (found["廣州"], found["福田"]) == (("Guangzhou", "found"), ("Futian", "found"))
    assert not {"Japan", "Hong Kong"} & {english for english, _ in found.values()}


def test_an_ordinary_word_is_a_county_only_where_the_text_says_so():
    assert [kind_in("人民渴望和平与富裕。", word, "LOC") for word in ("和平", "富裕")] == ["", ""]
    assert kind_in("齐齐哈尔的富裕下雪了。", "富裕", "LOC") == "LOC"


def test_a_dateline_names_nobody(names):
    assert "日电" not in "".join(names("新华社北京8月9日电 今天下雨。", "中新网八月九日电法国医院表示满意。"))
