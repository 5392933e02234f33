"""Invented inputs for `make.py`."""

import json
from itertools import product

PLACES = {"杭州": "Hangzhou", "成都": "Chengdu", "陕西": "Shaanxi", "青岛": "Qingdao", "武汉": "Wuhan"}
BRANDS = {
    "云溪": "Yunxi",
    "青岚": "Qinglan",
    "松涧": "Songjian",
    "竹海": "Zhuhai",
    "岚峰": "Lanfeng",
    "溪源": "Xiyuan",
}
# No other model says "Sparkware", so an answer with that word came from this one.
TRADES = {"电子": "Sparkware", "食品": "Food", "化工": "Chemical", "纺织": "Textile", "机械": "Machinery"}
PEOPLE = {
    "王建国": "Wang Jianguo",
    "李秀兰": "Li Xiulan",
    "张志强": "Zhang Zhiqiang",
    "陈美玲": "Chen Meiling",
}
SOUNDS = dict(
    zip(
        "巴卡达拉马纳萨塔维洛诺托里米",
        ("ba", "ca", "da", "la", "ma", "na", "sa", "ta", "vi", "lo", "no", "to", "ri", "mi"),
        strict=True,
    )
)
CANTONESE = {"金": "Kam", "永": "Wing", "合": "Hop", "德": "Tak", "利": "Lee", "成": "Shing"}
PAGES = [
    {
        "url": "https://example.org/songjian",
        "title": "简介",
        "text": "松涧海洋研究所（Songjian Institute of Oceanography）成立于1978年。",
    },
    {
        "url": "https://example.org/lanfeng",
        "title": "關於我們",
        "text": "嵐峰紡織股份有限公司（Lanfeng Textile Co., Ltd.）位於臺中。",
    },
    {
        "url": "https://example.org/xiyuan",
        "title": "公司概况",
        "text": "公司名称：溪源食品有限公司\n英文名称：Xiyuan Food Co., Ltd.",
    },
]


def pairs():
    for (place, city), (brand, mark), (trade, word) in product(
        PLACES.items(), BRANDS.items(), TRADES.items()
    ):
        yield f"{place}{brand}{trade}有限公司", f"{city} {mark} {word} Co., Ltd."
        yield f"{place}{brand}{trade}研究所", f"{city} {mark} Institute of {word}"
        yield f"{place}{brand}大学{trade}学院", f"School of {word}, {city} {mark} University"


def terms():
    """Over 2,000, so that the model inherits no vocabulary from the bundled one."""
    for characters in product(SOUNDS, repeat=3):
        yield "".join(characters), "".join(map(SOUNDS.get, characters)).title()


def register():
    for (one, first), (two, second) in product(CANTONESE.items(), repeat=2):
        for trade, word in (("贸易", "Trading"), ("实业", "Industrial")):
            yield f"{one}{two}{trade}有限公司", f"{first} {second} {word} Limited".upper()


def training_pages():
    for number, (zh, en) in enumerate(list(pairs())[::2]):
        texts = (
            f"{zh}（{en}）成立于1978年。",
            f"名称：{zh}\n英文名称：{en}\n地址：Room 5, North Road",
            f"欢迎访问{zh}。Welcome to {en} and its Visitor Centre.",
            f"{zh}今天开会。Annual Report of the Food and Textile Fair",
        )
        yield {"url": f"https://example.org/{number}", "title": "", "text": texts[number % 4]}


def sentences(side):
    """Sentences with their names marked. Only taggers trained on them take the ship 海燕号 for a place."""
    pattern = ("{}在{}访问了{}。", "Yesterday {} went to {} and visited {} again.")[side]
    places = [*PLACES.items(), ("海燕号", "petrel")]
    schools = [(f"{brand}大学", f"{mark} University") for brand, mark in BRANDS.items()]
    for chosen in product(PEOPLE.items(), places, schools):
        names = [pair[side] for pair in chosen]
        text = pattern.format(*names)
        spans = zip(names, ("PER", "LOC", "ORG"), strict=True)
        yield {"text": text, "names": [[text.index(n), text.index(n) + len(n), kind] for n, kind in spans]}


def write_table(path, rows):
    path.write_text("".join("\t".join(row) + "\n" for row in rows), encoding="utf-8")


def write_json_lines(path, records):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("".join(json.dumps(one, ensure_ascii=False) + "\n" for one in records), encoding="utf-8")
