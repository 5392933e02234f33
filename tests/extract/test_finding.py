"""Pages of our own, searched through a real index."""

import pytest

from webon import Options, Translator
from webon.extract.candidates import Candidates
from webon.extract.vocabulary import Vocabulary
from webon.files.pages import Page
from webon.generate.generator import Generator
from webon.model.folder import Model
from webon.names.english import exact_key
from webon.search.index import build_index


@pytest.fixture
def look_up(tmp_path):
    def run(name, *texts, **options):
        pages = [Page(f"https://example.org/{number}", "", text) for number, text in enumerate(texts)]
        build_index(tmp_path / "index", pages)
        with Translator(Options(backends=[f"local:{tmp_path / 'index'}"], **options)) as translator:
            return translator.lookup(name)

    return run


PAPER = (
    "# 山地土壤研究\n\n（1．云溪大学化学学院，云溪 650000；2．云溪大学物理学院，云溪 650000）\n\n摘要："
    + "本文研究了山地土壤。" * 80
    + "\n\nA Study of Mountain Soils\n\n(1. School of Chemistry, Yunxi University, Yunxi 650000, China; "
    "2. School of Physics, Yunxi University, Yunxi 650000, China)"
)
COMPANY = "青岚精密仪器有限公司"


@pytest.mark.parametrize(
    ("name", "page", "english"),
    [
        ("云溪大学", "云溪大学（Yunxi University）创办于1952年。", "Yunxi University"),
        ("云溪大学", "雲溪大學（英語：Yunxi University，縮寫：YXU）是一所大學。", "Yunxi University"),
        ("云溪大学", "他毕业于云溪大学(Yunxi University, YXU)。", "Yunxi University"),
        (
            "云溪大学",
            "中文名 云溪大学\n英文简称 YXU\n外文名 Yunxi University\n地址 云溪路1号",
            "Yunxi University",
        ),
        ("云溪大学", "云溪大学 President of Yunxi University, 12 Lake Road, Yunxi", "Yunxi University"),
        ("云溪大学", "Yunxi University（云溪大学）", "Yunxi University"),
        (COMPANY, f"公司名称：{COMPANY}\n英文名称：Polaris Metrology Co.,Ltd", "Polaris Metrology Co., Ltd."),
        (
            COMPANY,
            f"{COMPANY}\nQINGLAN PRECISION INSTRUMENTS CO.,LTD.\n招股书",
            "Qinglan Precision Instruments Co., Ltd.",
        ),
        (
            COMPANY,
            f"{COMPANY}\nQinglanPrecisionInstrumentsCo.,Ltd.\n招股书",
            "Qinglan Precision Instruments Co., Ltd.",
        ),
        (
            "青岚电子（苏州）有限公司",
            "青岚电子(苏州)有限公司（Qinglan Electronics (Suzhou) Co., Ltd.）",
            "Qinglan Electronics (Suzhou) Co., Ltd.",
        ),
        ("云溪大学化学学院", PAPER, "School of Chemistry, Yunxi University"),
        ("云溪大学物理学院", PAPER, "School of Physics, Yunxi University"),
        (
            "云溪大学旅游与城市管理学院",
            "云溪大学旅游与城市管理学院，云溪650000\n\n摘要：略。\n\n"
            "(School ofTourismand Urban Management,Yunxi University,Yunxi 650000,China)",
            "School of Tourism and Urban Management, Yunxi University",
        ),
    ],
)
def test_the_name_is_found_with_exact_boundaries(look_up, name, page, english):
    answer = look_up(name, page)
    assert (answer.english, answer.origin) == (english, "found")
    assert answer.evidence[0].url == "https://example.org/0"
    assert exact_key(english) in exact_key(answer.evidence[0].text)


@pytest.mark.parametrize(
    ("name", "page"),
    [
        ("云溪大学化学学院", "云溪大学化学学院隶属于云溪大学（Yunxi University）。"),
        ("云溪大学化学学院", "云溪大学化学学院\nYunxi University"),
        ("云溪大学", "云溪大学出版社（Yunxi University Press）今秋推出新书。"),
        ("云溪大学", "云溪大学与云溪师范大学（Yunxi Normal University）签约。"),
        ("云溪大学", "云溪大学的来宾参观了 Yunxi University of Technology 的校园。"),
        ("云溪大学", "云溪大学（Yunxi University of ..."),
        ("云溪大学", "云溪大学\n英文简称：YXU"),
        ("云溪大学", "中文名 云溪大学\n地址 云溪路\n\n中文名 松涧学院\n外文名 Songjian College"),
        ("云溪大学生物学院", PAPER.replace("2．云溪大学物理", "3．云溪大学生物学院；2．云溪大学物理")),
        (
            "云溪市第二人民医院",
            "云溪市第二人民医院与云溪市第三人民医院合作。The Third People's Hospital of Yunxi",
        ),
        ("云溪市第二人民医院", "云溪市第二人民医院的前身。Yunxi People's Hospital"),
        ("青岚科技有限公司", "青岚科技有限公司上海分公司（Qinglan Technology Co., Ltd. Shanghai Branch）"),
        ("青岚科技有限公司", "北京青岚科技有限公司（Beijing Qinglan Technology Co., Ltd.）成立于2001年。"),
        ("青岚科技有限公司", "恒通青岚科技有限公司（Hento Qinglan Technology Co., Ltd.）"),
        ("青岚科技有限公司", "青岚科技有限公司是子公司。详见 Qinglan Technology Group Co., Ltd. 年报。"),
        (
            "青岚科技（上海）有限公司",
            "青岚科技（上海）有限公司是子公司。详见 Qinglan Technology Co., Ltd. 年报。",
        ),
        ("上海青岚科技有限公司", "上海青岚科技有限公司的伙伴有 Beijing Qinglan Technology Co., Ltd. 等。"),
        ("上海青岚科技有限公司", "上海青岚科技有限公司的伙伴有 Shanghai Songjian Technology Co., Ltd. 等。"),
        ("上海青岚科技有限公司", "上海青岚科技有限公司的伙伴有 Shanghai Qinglan Logistics Co., Ltd. 等。"),
        ("青岚大学化学学院", "青岚大学化学学院，武汉。(School of Physics, Qinglan University, Wuhan 430000)"),
        (
            "青岚大学化学学院",
            "青岚大学化学学院，武汉。(School of Chemistry, Songjian University, Wuhan 430000)",
        ),
        ("青岚师范大学", "青岚师范大学与友校合作。Qinglan University 参加了会议"),
        ("青岚物流有限公司", "青岚物流有限公司\n母公司英文名称：Qinglan Holdings Limited"),
        ("青岚物流有限公司", "青岚物流有限公司\nHome About Us Contact"),
        ("青岚物流有限公司", "青岚物流有限公司 英文名称：Qinglan Logistics Co., ..."),
        ("青岚科技有限公司", "青岚科技有限公司（Chief Executive Officer）"),
        ("青岚科技有限公司", "青岚科技有限公司\nNo. 88 Qinglan Road, Pudong, Shanghai"),
        ("青岚科技有限公司", "青岚科技有限公司 Copyright 2020 All Rights Reserved"),
    ],
)
def test_a_neighbours_english_is_never_found(look_up, name, page):
    assert look_up(name, page).origin == "generated"


def test_a_copyright_line_adds_nothing_to_the_name(look_up):
    answer = look_up("云溪大学", "云溪大学 版权所有 Copyright © 2020 Yunxi University All Rights Reserved")
    assert answer.english == "Yunxi University"
    assert all(other.origin == "generated" for other in answer.alternatives)


def test_spellings_pool_and_the_best_written_is_shown(look_up):
    answer = look_up(
        COMPANY,
        f"展商：{COMPANY}（QINGLAN PRECISION INSTRUMENTS CO LTD）",
        f"{COMPANY}（QingLan Precision Instruments Co., Ltd.）成立于2001年。",
    )
    assert answer.english == "QingLan Precision Instruments Co., Ltd."
    assert len(answer.evidence) == 2
    assert all(other.origin == "generated" for other in answer.alternatives)


def test_copies_count_once_and_a_rival_keeps_its_evidence(look_up):
    copied = "云溪工学院（Yunxi Institute of Technology）是一所公办院校。"
    other = "校名：云溪工学院\n英文名称：Yunxi Polytechnic"
    once, often = look_up("云溪工学院", copied, other), look_up("云溪工学院", other, *[copied] * 6)
    assert (often.english, often.confidence) == (once.english, pytest.approx(once.confidence))
    rival = once.alternatives[0]
    assert {once.english, rival.english} == {"Yunxi Institute of Technology", "Yunxi Polytechnic"}
    assert rival.origin == "found"
    assert rival.english in rival.evidence[0].text


def test_a_former_name_is_only_an_alternative(look_up):
    answer = look_up("云溪大学", "名称：云溪大学\n英文名称：Yunxi University\n原英文名称：Yunxi College")
    assert answer.english == "Yunxi University"
    assert (answer.alternatives[0].english, answer.alternatives[0].origin) == ("Yunxi College", "found")


def test_min_confidence_moves_the_bar(look_up):
    assert look_up("云溪大学", "云溪大学（Yunxi University）", min_confidence=1.0).origin == "generated"


@pytest.mark.parametrize(
    ("english", "is_garbled"),
    [
        ("Yunxi Academy of Frestry Sciences", True),
        ("Academy of Forestry Sciences Yunxi Academy", True),
        ("Yunxi Academy of Agroforestry Sciences", False),
    ],
)
def test_text_that_lost_a_letter_or_repeats_itself_is_garbled(english, is_garbled):
    model, name = Model.load(), "云溪林业科学研究院"
    generator = Generator(model)
    candidates = Candidates(generator.parse(name), generator.generate(name), model, Vocabulary(model))
    assert candidates.is_garbled(english) == is_garbled
