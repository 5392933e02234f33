"""Everyday names, kind by kind. The right values are model-labelled."""

import pytest

from webon import Options, Translator
from webon.dictionary import editing
from webon.dictionary.store import Dictionary


@pytest.fixture
def look_up():
    with Translator(Options()) as translator:
        yield translator.lookup


@pytest.mark.parametrize(
    ("name", "english"),
    [
        # shops, cooperatives and partnerships
        ("青岚文具店", "Qinglan Stationery Store"),
        ("晋江市岚溪鞋厂", "Jinjiang Lanxi Shoe Factory"),
        ("仙居县青岚茶叶专业合作社", "Xianju County Qinglan Tea Specialized Cooperative"),
        ("宁波松涧投资合伙企业（有限合伙）", "Ningbo Songjian Investment Partnership (Limited Partnership)"),
        # branch chains
        ("中国银行股份有限公司无锡分行", "Bank of China Limited Wuxi Branch"),
        ("招商银行南京分行营业部", "China Merchants Bank Nanjing Branch Business Department"),
        ("松涧保险有限公司衢州支公司青岚营销服务部",
         "Songjian Insurance Co., Ltd. Quzhou Sub-branch, Qinglan Marketing Service Department"),
        # courts
        ("绍兴市中级人民法院", "Shaoxing Intermediate People's Court"),
        ("上海市第二中级人民法院", "Shanghai No. 2 Intermediate People's Court"),
        ("河北省迁安市人民法院", "Qian'an People's Court, Hebei Province"),
        # party organs and offices
        ("中共湖南省委", "Hunan Provincial Committee of the Communist Party of China"),
        ("中共绍兴市委宣传部",
         "Publicity Department of the Shaoxing Municipal Committee of the Communist Party of China"),
        ("绍兴市人民政府办公室", "Office of the Shaoxing Municipal People's Government"),
        ("衢州市安监局", "Quzhou Work Safety Administration"),
        # units, whose head word depends on the parent
        ("衢州市人民医院骨科", "Department of Orthopedics, Quzhou People's Hospital"),
        ("衢州市财政局人事科", "Personnel Section, Quzhou Finance Bureau"),
        # numbered bodies
        ("衢州二中", "Quzhou No. 2 Middle School"),
        ("衢州市第三医院", "Quzhou Third Hospital"),
        # Taiwan
        ("新北市立青嵐國民中學", "New Taipei Municipal Qinglan Junior High School"),
        ("臺中市西屯區衛生所", "Taichung Xitun District Public Health Center"),
        ("財團法人松嵐教育基金會", "Songlan Education Foundation"),
        # places that look like words, or have foreign and postal spellings
        ("开封市鼓楼区人民法院", "Kaifeng Gulou District People's Court"),
        ("枣庄市市中区人民法院", "Zaozhuang Shizhong District People's Court"),
        ("马鞍山市水利局", "Ma'anshan Water Resources Bureau"),
        ("呼和浩特市民政局", "Hohhot Civil Affairs Bureau"),
    ],
)  # fmt: skip
def test_a_name_reads_as_a_translator_would_put_it(look_up, name, english):
    answer = look_up(name)
    assert (answer.english, answer.origin, answer.doubts) == (english, "generated", ())


@pytest.mark.parametrize(
    ("name", "opening"),
    [
        ("深圳市众联汇讯科技有限公司", "Shenzhen Zhonglian Huixun "),
        ("杭州金鹿食品有限公司", "Hangzhou Jinlu "),
        ("广州丹妮服饰有限公司", "Guangzhou Danni "),
        ("中车青岚机械有限公司", "CRRC Qinglan "),
    ],
)
def test_a_brand_is_pinyin_unless_it_is_well_known(look_up, name, opening):
    answer = look_up(name, top=40)
    assert answer.english.startswith(opening)
    assert not any("ZLHX" in other.english for other in answer.alternatives)


@pytest.mark.parametrize("name", ["西华盛顿大学", "剑桥大学彭布罗克学院"])
def test_a_foreign_name_is_not_read_as_a_chinese_place_and_brand(look_up, name):
    assert any(word in look_up(name).english for word in ("Washington", "Pembroke"))


@pytest.mark.parametrize(
    ("name", "english"),
    [
        ("兴业银行", "Industrial Bank"),
        ("兴业银行股份有限公司", "Industrial Bank Co., Ltd."),
        ("興業銀行廈門分行", "Industrial Bank Xiamen Branch"),
        ("商务部", "Ministry of Commerce"),
        ("中华人民共和国商务部", "Ministry of Commerce of the People's Republic of China"),
        ("苏州大学", "Soochow University"),
    ],
)
def test_a_well_known_body_has_one_name_whatever_a_gloss_says(look_up, name, english):
    answer = look_up(name)
    assert (answer.english, answer.origin, answer.evidence) == (english, "generated", ())
    assert not any(other.origin == "found" for other in answer.alternatives)


def test_a_well_known_body_is_sure_and_keeps_its_name_as_a_parent(look_up):
    assert look_up("苏州大学").confidence >= 0.8
    assert look_up("苏州大学化学系").english == "Department of Chemistry, Soochow University"


@pytest.mark.parametrize("name", ["燕京大学", "红楼梦", "孙悟空"])
def test_a_gloss_that_is_not_the_whole_name_of_a_body_is_not_found(look_up, name):
    answer = look_up(name)
    assert answer.origin == "generated" or "University" in answer.english


@pytest.mark.parametrize(
    ("entry", "name", "english"),
    [
        (("云溪科技有限公司", "Cloudbrook Inc."), "云溪科技", "Cloudbrook"),
        (("云溪科技有限公司", "Cloudbrook Inc."), "云溪科技股份有限公司", "Cloudbrook Inc."),
        (
            ("云溪科技有限公司", "Cloudbrook Inc."),
            "云溪科技有限公司上海分公司",
            "Cloudbrook Inc. Shanghai Branch",
        ),
        (("云溪科技有限公司", "Cloudbrook Inc."), "云溪科技上海分公司", "Cloudbrook Shanghai Branch"),
        (("云溪科技", "Cloudbrook"), "云溪科技有限公司", "Cloudbrook Co., Ltd."),
        (("云溪有限公司", "Cloudbrook Ltd."), "云溪文具店", "Yunxi Stationery Store"),
        (("店", "Boutique"), "云溪文具店", "Yunxi Stationery Boutique"),
        (("云", "Cloud"), "云溪文具店", "Yunxi Stationery Store"),
        (("兴业银行", "CIB"), "兴业银行厦门分行", "CIB Xiamen Branch"),
        (("兴业", "Xingye"), "兴业银行", "Xingye Bank"),
    ],
)
def test_the_users_entry_names_the_same_body_everywhere(entry, name, english):
    with Translator(Options(no_search=True)) as translator:
        dictionary = Dictionary()
        editing.add(dictionary, *entry)
        dictionary.close()
        answer = translator.lookup(name)
    assert (answer.english, answer.origin) == (english, "generated")


@pytest.mark.parametrize(
    ("name", "stretch", "why"),
    [
        ("杭州云溪机械簋簠有限公司", "簋簠", "pinyin"),
        ("杭州云溪機械簋簠廠", "簋簠", "pinyin"),
        ("杭州云溪食品鹦鹉厂", "鹦鹉", "gloss"),
        ("布雷斯福德大学", "布雷斯福德", "sound"),
    ],
)
def test_a_guessed_stretch_is_a_doubt(look_up, name, stretch, why):
    answer = look_up(name)
    assert "".join(doubt.zh for doubt in answer.doubts) == stretch
    assert all(doubt.en in answer.english and why in doubt.why for doubt in answer.doubts)


def test_a_parents_doubts_carry_over(look_up):
    assert [doubt.zh for doubt in look_up("杭州云溪机械簋簠有限公司上海分公司").doubts] == ["簋簠"]


def test_doubts_reach_lookup_mining_and_the_review_sheet(webon, tmp_path):
    name = "杭州云溪机械簋簠有限公司"
    assert "check 簋簠 = Guifu" in webon("lookup", name).stdout
    (tmp_path / "names.csv").write_text(f"name,doubts\n{name},mine\n", encoding="utf-8")
    webon("mine", "names.csv", "-o", "out.csv")
    webon("dict", "export", "review.csv", "--review")
    for file, last in (
        ("out.csv", ",warnings,webon_doubts,generator"),
        ("review.csv", ",exported,doubts,generator"),
    ):
        header, row = (tmp_path / file).read_text(encoding="utf-8-sig").splitlines()
        assert header.endswith(last)
        assert "簋簠 = Guifu (" in row


def test_a_rare_trade_word_inside_a_brand_is_a_doubt():
    with Translator(Options(no_search=True)) as translator:
        assert [doubt.zh for doubt in translator.lookup("苏州市青禾绣绷有限公司").doubts] == ["青禾绣绷"]
        assert translator.lookup("苏州市青禾华瑞有限公司").doubts == ()
