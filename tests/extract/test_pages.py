"""Pages as sites, filings, news and tables really have them. All are invented."""

import re
from random import Random

import pytest

from webon import Options, Translator
from webon.files.pages import Page
from webon.search.index import build_index

ROBOTS, ISLE = "北京青屿科技有限公司", "Beijing BlueIsle Technology Co., Ltd."
BANKS = (
    "| Name | 名稱 | Code |\n| --- | --- | --- |\n"
    "| Bank of Songjian (Hong Kong) Limited | 松澗銀行（香港）有限公司 | bsj |\n"
    "| {} | 海燕銀行（香港）有限公司 | ptl |\n"
    "| Hoi Fung Bank (Hong Kong) Limited | 海豐銀行（香港）有限公司 | hfb |\n"
)


@pytest.fixture
def index(tmp_path):
    def open_on(*texts):
        build_index(
            tmp_path / "index", [Page(f"https://example.org/{n}", "", text) for n, text in enumerate(texts)]
        )
        return Translator(Options(backends=[f"local:{tmp_path / 'index'}"]))

    return open_on


@pytest.mark.parametrize(
    ("name", "page", "english"),
    [
        (ROBOTS, f"关于我们\n{ROBOTS}（{ISLE}）专注于家庭机器人。", ISLE),
        (ROBOTS, f"记者昨日走访了{ROBOTS} ({ISLE}) 的工厂。", ISLE),
        (
            "青屿远航汽车有限公司",
            "青屿集团 (Qingyu Group) 旗下子公司青屿远航汽车有限公司 (Farsail Motor Co.) 降价。",
            "Farsail Motor Co.",
        ),
        (ROBOTS, f"It was sold to {ISLE}* (北京青屿科\n技有限公司), a listed company.", ISLE),
        (ROBOTS, f"{ROBOTS}（Beijing BlueIsle\n\nTechnology Co., Ltd.）成立了。", ISLE),
        (ROBOTS, f"Tern Foods Ltd. (松涧食品有限公司), {ISLE} ({ROBOTS}) and others signed.", ISLE),
        (ROBOTS, f"Copyright 2019 © Isleworks Co., Ltd. {ROBOTS}版权所有", "Isleworks Co., Ltd."),
        (ROBOTS, f"{ROBOTS} 版权所有 © 2019 Isleworks Co., Ltd. All Rights Reserved", "Isleworks Co., Ltd."),
        (ROBOTS, f"{ROBOTS} (aka Isleworks Co., Ltd.) 发布了新品。", "Isleworks Co., Ltd."),
        (
            ROBOTS,
            f"1. Ternet 松涧网络有限公司\n2. ISLEWORKS {ROBOTS}\n3. Novarc 云溪软件有限公司",
            "ISLEWORKS",
        ),
        (
            "松涧测控中心",
            "The Songjian Tracking Center (STC, 松涧测控中心) runs it.",
            "The Songjian Tracking Center",
        ),
        (
            "珠海青屿投资合伙企业（有限合伙）",
            "Held by Zhuhai Qingyu Investment\nPartnership (Limited Partnership)* "
            "(珠海青屿投资合伙企业（有限合伙）).",
            "Zhuhai Qingyu Investment Partnership (Limited Partnership)",
        ),
        (
            "海燕銀行（香港）有限公司",
            BANKS.format("Petrel (Hong Kong) Limited"),
            "Petrel (Hong Kong) Limited",
        ),
        (ROBOTS, f"松涧食品有限公司\t{ROBOTS}\nTern Foods Ltd.\t{ISLE}", ISLE),
        (
            ROBOTS,
            f"母公司\tParent\t公司\tEnglish\n松涧集团有限公司\tTern Group Ltd.\t{ROBOTS}\t{ISLE}",
            ISLE,
        ),
    ],
)
def test_the_name_is_found(index, name, page, english):
    with index(page) as translator:
        answer = translator.lookup(name)
    assert (answer.english, answer.origin) == (english, "found")


@pytest.mark.parametrize(
    ("name", "page"),
    [
        ("海燕銀行（香港）有限公司", BANKS.format("")),
        ("洛川大学", "西洛川大学（West Luochuan University）位于河谷。"),
        ("洛川大学", "西洛川大学（Occidental College）位于河谷。"),
        ("松涧电信软件研究院", "| 17 | 松涧电信软件研究院 | Songjian Telecom | 中国 |"),
        (
            ROBOTS,
            f"北京青岚科技有限公司\nBeijing Cyanmist Technology Co., Ltd.\n{ROBOTS}\n"
            "北京云溪科技有限公司\nBeijing Brook Technology Co., Ltd.",
        ),
        (
            ROBOTS,
            f"{ROBOTS}是供应商。北京青宇科技有限公司（Beijing Qingyu Technology Co., Ltd.）不是。"
            "详见 Beijing Qingyu Technology Co., Ltd. 年报。",
        ),
        (
            ROBOTS,
            f"| {ROBOTS} | https://bank.qingyu.com/about |\n| 松涧食品有限公司 | https://www.tern.com |",
        ),
        (ROBOTS, f"主要客户\t{ROBOTS}Helix Ltd/Helix Solar PtyARC + PARTS (DTC)Voltis Europe Ltd.\t12.50"),
    ],
)
def test_nothing_is_found(index, name, page):
    with index(page) as translator:
        assert translator.lookup(name).origin == "generated"


BRANDS = {
    "青屿": "Qingyu",
    "青岚": "Qinglan",
    "云溪": "Yunxi",
    "云屿": "Yunyu",
    "松涧": "Songjian",
    "松岚": "Songlan",
}
INVENTED = ["Novarc", "Petrel", "Isleworks", "Brookline", "Ternet", "Cyanix"]
TRADES = {"科技": "Technology", "银行": "Bank", "食品": "Food", "物流": "Logistics"}


def look_alikes(random):
    """Rows that share their place and trade, with half of the brands invented and some cells missing."""
    trade = random.choice(list(TRADES))
    rows = []
    for brand, invented in zip(
        random.sample(list(BRANDS), random.randint(3, 6)), random.sample(INVENTED, 6), strict=False
    ):
        english = f"Hangzhou {random.choice([BRANDS[brand], invented])} {TRADES[trade]} Co., Ltd."
        cells = [f"杭州{brand}{trade}有限公司", english]
        if random.random() < 0.3:
            cells[random.randrange(2)] = ""
        rows.append(cells)
    return rows


def as_table(rows, random):
    order = random.sample(range(4), 4)
    lines = [[[*row, str(number), "Hangzhou"][at] for at in order] for number, row in enumerate(rows, 1)]
    lines[:0] = [[["名称", "English", "No.", "City"][at] for at in order]] * random.randrange(2)
    mark = random.choice(["\t", " | "])
    return "\n".join(mark.join(line) if mark == "\t" else f"| {mark.join(line)} |" for line in lines)


def as_list(rows, random):
    inner, outer = random.choice([(" ", "\n"), ("\n", "\n"), ("\n", "\n\n"), (" / ", "\n"), (" ", "；")])
    step, marker = random.choice([1, -1]), random.choice(["", "{}. ", "- "])
    return outer.join(
        marker.format(n) + inner.join(filter(None, row[::step])) for n, row in enumerate(rows, 1)
    )


def _has_marks(page):
    return bool(re.search(r"\n\n|[；/]|(?m:^(?:-|\d\.) )|[司.] [H杭]", page))


def is_decidable(rows, page):
    """One item without its English and one without its Chinese can read just like a whole list."""
    halves = [bool(zh) - bool(en) for zh, en in rows]
    return "\t" in page or "|" in page or not {1, -1} <= set(halves) or _has_marks(page)


@pytest.mark.parametrize("layout", [as_table, as_list])
def test_a_found_name_is_always_the_rows_own(index, layout):
    wrong, found, wanted = [], 0, 0
    for seed in range(80):
        random = Random(seed)
        rows = look_alikes(random)
        page = layout(rows, random)
        with index(page) as translator:
            for chinese, english in (row for row in rows if row[0] and is_decidable(rows, page)):
                answer = translator.lookup(chinese)
                wanted, found = wanted + bool(english), found + (answer.origin == "found")
                if answer.origin == "found" and answer.english != english:
                    wrong.append((chinese, answer.english, page))
    assert wrong == []
    assert found > 0.85 * wanted
