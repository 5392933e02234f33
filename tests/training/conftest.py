"""Invented training material."""

from itertools import product

import pytest

PLACES = {"杭州": "Hangzhou", "成都": "Chengdu", "陕西": "Shaanxi", "青岛": "Qingdao", "武汉": "Wuhan"}
BRANDS = {
    "云溪": "Yunxi",
    "青岚": "Qinglan",
    "松涧": "Songjian",
    "竹海": "Zhuhai",
    "岚峰": "Lanfeng",
    "溪源": "Xiyuan",
}
TRADES = {"电子": "Sparkware", "食品": "Food", "化工": "Chemical", "纺织": "Textile", "机械": "Machinery"}


def _pairs():
    for (place, city), (brand, mark), (trade, word) in product(
        PLACES.items(), BRANDS.items(), TRADES.items()
    ):
        yield f"{place}{brand}{trade}有限公司", f"{city} {mark} {word} Co., Ltd."
        yield f"{place}{brand}{trade}研究所", f"{city} {mark} Institute of {word}"
        yield f"{place}{brand}大学{trade}学院", f"School of {word}, {city} {mark} University"


@pytest.fixture(scope="session")
def pairs():
    return list(_pairs())
