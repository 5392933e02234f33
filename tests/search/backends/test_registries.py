"""A registry's answer counts only where its Chinese name is really ours."""

import pytest

from webon.config import load_config
from webon.search import Query
from webon.search.backends.wikipedia import WikipediaBackend

NAME = "云溪大学"


@pytest.fixture
def stated(serve, search):
    def run(backend, body, name=NAME):
        found = search(f"{backend}:{serve(body).url}", name=name)
        assert not found.failures
        assert all(one.stated and one.stated in one.text for one in found.snippets)
        return [one.stated for one in found.snippets]

    return run


def article(title, english, language="en", **more):
    page = {"title": title, "langlinks": [{"lang": language, "title": english}], **more}
    return {"query": {"pages": [page], "search": []}}


@pytest.mark.parametrize(
    ("body", "name", "expected"),
    [
        (article("雲溪大學", "Yunxi University"), NAME, ["Yunxi University"]),
        (article(NAME, "Yunxi University (China)"), NAME, ["Yunxi University"]),
        (
            article("云溪大学（北京）", "Yunxi University (Beijing)"),
            "云溪大学(北京)",
            ["Yunxi University (Beijing)"],
        ),
        (article("云溪(中国)公司", "Yunxi China (company)"), "云溪(中国)公司", ["Yunxi China"]),
        (article("青岚大学", "Qinglan University"), NAME, []),  # redirected to a successor
        (article(NAME, "Yunxi University"), "云溪大学医学院", []),  # redirected to a parent
        (article("云溪大学 (1921年)", "Old Yunxi University"), NAME, []),
        (article(NAME, "Yunxi University", pageprops={"disambiguation": ""}), NAME, []),
        (article(NAME, "Qinglan University#History"), NAME, []),
        (article(NAME, "List of universities in Yunxi"), NAME, []),
        (article(NAME, "Université du Yunxi", "fr"), NAME, []),
    ],
)
def test_wikipedia_language_links(stated, body, name, expected):
    assert stated("wikipedia", body, name) == expected


def redirect(name, title, english="Yunxi", lead="", **step):
    body = article(title, english, **({"extract": lead} if lead else {}))
    body["query"]["redirects"] = [{"from": name, "to": title, **step}]
    return body


@pytest.mark.parametrize(
    ("name", "title", "lead", "taken"),
    [
        ("云溪电器股份有限公司", "云溪电器", "", True),
        ("云溪技术有限公司", "云溪", "", True),
        ("云溪电器股份有限公司", "雲溪電器 (公司)", "雲溪電器是一家家電製造商。", True),
        ("杭州云溪网络有限公司", "云溪", "杭州雲溪網絡有限公司（英語：Yunxi），簡稱雲溪，總部在杭州。", True),
        ("杭州云溪网络有限公司", "云溪", "云溪，全称杭州云溪网络有限公司，是一家软件公司。", True),
        ("云溪终端有限公司", "云溪", "", False),
        ("云溪终端有限公司", "云溪", "云溪是一家电子公司，旗下有云溪终端有限公司。", False),
        ("云溪技术有限公司", "云溪", "云溪投资控股有限公司（简称云溪）是一家企业。", False),
        ("云溪石化股份有限公司", "云溪石化", "云溪石化集团有限公司是一家国有企业。", False),
        ("云溪电器有限公司", "云溪集团", "", False),
        ("云溪电器(上海)有限公司", "云溪电器", "", False),
        ("上海云溪电器有限公司", "云溪电器", "", False),
        ("云溪电器有限公司", "青岚电器", "青岚电器（前称云溪电器有限公司）是一家企业。", False),
        ("云溪电器有限公司", "云溪市企业列表", "", False),
        ("云溪科技有限公司", "云溪", "云溪是一款聊天软件。", False),
        ("云溪大学医学院", "云溪大学", "云溪大学是一所大学。", False),
        ("云溪大学", "云溪大学城", "云溪大学城是一所大学。", False),
    ],
)
def test_wikipedia_follows_a_redirect_only_to_the_same_body(stated, name, title, lead, taken):
    assert stated("wikipedia", redirect(name, title, lead=lead), name) == ["Yunxi"] * taken


def test_wikipedia_shows_a_redirect_and_takes_none_to_a_section_or_list(serve, search, stated):
    name = "云溪电器有限公司"
    (snippet,) = search(f"wikipedia:{serve(redirect(name, '云溪电器')).url}", name=name).snippets
    assert (snippet.title, snippet.text) == ("云溪电器", f"{name} → 云溪电器（Yunxi）")
    assert not stated("wikipedia", redirect(name, "云溪电器", tofragment="子公司"), name)
    assert not stated("wikipedia", redirect(name, "云溪电器", "List of Yunxi firms"), name)


def test_wikipedia_trusts_its_own_conversion(stated):
    body = article("雲溪資訊大學", "Yunxi Information University")
    assert not stated("wikipedia", body, "云溪信息大学")
    body["query"]["converted"] = [{"from": "云溪信息大学", "to": "雲溪資訊大學"}]
    assert stated("wikipedia", body, "云溪信息大学") == ["Yunxi Information University"]


@pytest.mark.parametrize(
    ("name", "lead", "category", "taken"),
    [
        ("青禾", "", "", False),
        ("青禾", "青禾（学名：Setaria ficta）是一种谷物。", "禾本科", False),
        ("青禾", "青禾是云溪公司推出的手机，产自云溪工厂。", "云溪公司", False),
        ("青禾", "青禾（1950年－），作家，毕业于云溪大学。", "云溪大学校友", False),
        ("青禾大学", "《青禾大学》是2013年的动画片。", "2013年电影", False),
        ("合作银行", "合作银行是一种金融机构。", "银行", False),
        ("青禾", "青禾（英語：Qinghe）是一家總部位於雲溪的電子公司，成立於2010年。", "", True),
        ("青禾", "青禾生产手机。", "2010年成立的公司", True),
        ("云溪市水务局", "云溪市水务局，是云溪市人民政府的工作部门。", "", True),
    ],
)
def test_wikipedia_takes_only_organizations(serve, search, name, lead, category, taken):
    body = article(name, "Qinghe", extract=lead, categories=[{"title": f"Category:{category}"}])
    body["query"]["search"] = [{"title": name, "snippet": f"{name}（Qinghe）"}]
    found = search(f"wikipedia:{serve(body).url}", name=name)
    assert not found.failures
    assert [one.stated for one in found.snippets] == ["Qinghe", ""] * taken


def test_wikipedia_searches_across_scripts_and_states_nothing_for_a_variant(serve, services):
    body = article(NAME, "Yunxi University")
    body["query"]["search"] = [{"title": NAME, "snippet": f"{NAME}是大学。"}]
    server = serve(body)
    backend = WikipediaBackend.configured(load_config(None), server.url)
    assert [one.stated for one in backend.search(Query(NAME))] == ["Yunxi University", ""]
    assert [one.stated for one in backend.search(Query(NAME, ("英文名称",), is_variant=True))] == [""]
    assert {request.params["srsearch"] for request in server.requests} == {f'"{NAME}"~'}
    backend.http.close()


def test_wikipedia_marks_the_cut_ends_of_snippets(serve, search):
    hit = {"title": "云溪 市", "snippet": '设有<span class="searchmatch">云溪</span>大学（Yunxi Univ'}
    (snippet,) = search(f"wikipedia:{serve({'query': {'search': [hit]}}).url}").snippets
    assert (snippet.text, snippet.stated) == ("... 设有云溪大学（Yunxi Univ ...", "")
    assert snippet.url == "https://zh.wikipedia.org/wiki/云溪_市"


def test_wikipedia_is_asked_for_no_other_title(serve, search):
    server = serve({"query": {"search": []}})
    search(f"wikipedia:{server.url}")
    search(f"wikipedia:{server.url}", name="云溪大学|青岚大学")
    assert [request.params.get("titles") for request in server.requests] == [NAME, None]


def test_wikipedia_retries_after_replication_lag(serve, search):
    server = serve({"error": {"code": "maxlag", "info": "lagged"}}, article(NAME, "Yunxi University"))
    assert search(f"wikipedia:{server.url}").snippets[0].stated == "Yunxi University"


def test_the_contact_goes_to_wikimedia_alone(serve, search, monkeypatch):
    wiki, other = serve({"search": []}), serve({})
    assert "WEBON_CONTACT" in search(f"wikidata:{wiki.url}").notices[0]
    monkeypatch.setenv("WEBON_CONTACT", "云 (ops@example.org)")
    assert not search(f"wikidata:{wiki.url}", f"ror:{other.url}", refresh=True).notices
    assert wiki.requests[-1].headers["User-Agent"].endswith(" (%E4%BA%91 %28ops@example.org%29)")
    assert "example.org" not in other.requests[0].headers["User-Agent"]


def item(description="", **labels):
    terms = {code.replace("_", "-"): text for code, text in labels.items()}
    entity = {
        "labels": {code: {"language": code, "value": text} for code, text in terms.items()},
        "descriptions": {"en": {"language": "en", "value": description}} if description else [],
    }
    return {
        "search": [{"id": "Q1", "label": "Fallback", "match": {"text": NAME}}],
        "entities": {"Q1": entity},
    }


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (item(zh_hant="雲溪大學", en="Yunxi University"), ["Yunxi University"]),
        (item(zh=NAME, mul="Yunxi University"), ["Yunxi University"]),
        (item(zh="青岚大学", en="Qinglan University"), []),  # ours is only an alias
        (item(zh=NAME, de="Universität Yunxi"), []),
        (item(zh=NAME, en=NAME), []),
        (item(zh=NAME, en="Yunxi Daxue"), []),
        (item("Wikimedia disambiguation page", zh=NAME, en="Yunxi University"), []),
    ],
)
def test_wikidata_labels(stated, body, expected):
    assert stated("wikidata", body) == expected


def test_wikidata_is_asked_in_the_other_script_after_a_miss(serve, search):
    hit = item(zh_hant="雲溪大學", en="Yunxi University")
    server = serve(lambda request: {"search": []} if request.params.get("search") == NAME else hit)
    assert search(f"wikidata:{server.url}").snippets[0].stated == "Yunxi University"
    assert [request.params.get("search") for request in server.requests] == [NAME, "雲溪大學", None]


@pytest.mark.parametrize(
    ("name", "description", "taken"),
    [
        ("青禾", "species of plant", False),
        ("青禾", "", False),
        ("青禾", "phone made by a Chinese company", False),
        ("青禾", "Chinese university teacher", False),
        ("青禾大学", "2013 animated film directed by Li Ming", False),
        ("青禾", "Chinese electronics company based in Yunxi", True),
    ],
)
def test_wikidata_takes_only_organizations(stated, name, description, taken):
    body = item(description, zh=name, en="Qinghe")
    body["search"][0]["match"]["text"] = name
    assert stated("wikidata", body, name) == ["Qinghe"] * taken


def organization(*names, status="active", kind="education"):
    entries = [{"value": value, "lang": lang, "types": types.split()} for value, lang, types in names]
    record = {"id": "https://example.org/ror", "status": status, "types": [kind], "names": entries}
    return {"number_of_results": 1, "items": [record]}


OURS = (NAME, "zh", "label")
DISPLAY = ("Yunxi University", "en", "ror_display label")


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (
            organization(("YU", "en", "acronym"), ("Yunxi U", "en", "label"), DISPLAY, OURS),
            ["Yunxi University"],
        ),
        (organization(("Yunxi (China)", "en", "ror_display"), (NAME, None, "label")), ["Yunxi"]),
        (organization(("Universidade", "pt", "ror_display"), ("Yunxi U", "en", "label"), OURS), ["Yunxi U"]),
        (organization(("Universidade de Yunxi", "pt", "ror_display"), OURS), []),
        (organization(DISPLAY, (NAME + "附属医院", "zh", "label")), []),
        (organization(DISPLAY, (NAME, "zh", "alias")), []),
        (organization(DISPLAY, OURS, status="withdrawn"), []),
        (organization(("Yunxi University", None, "ror_display"), OURS), ["Yunxi University"]),
        (organization(("Yunxi (China)", None, "ror_display"), OURS, kind="company"), ["Yunxi"]),
        (organization(("Yunxi College", None, "ror_display"), ("Yunxi U", "en", "label"), OURS), ["Yunxi U"]),
    ],
)
def test_ror_names(stated, body, expected):
    assert stated("ror", body) == expected


@pytest.mark.parametrize("foreign", ["Universidade de Yunxi", "Hospital de Yunxi", "Hochschule Yunxi"])
def test_a_ror_name_that_may_be_foreign_is_only_a_mention(serve, search, foreign):
    (snippet,) = search(f"ror:{serve(organization((foreign, None, 'ror_display'), OURS)).url}").snippets
    assert (snippet.text, snippet.stated) == (f"云溪大学（{foreign}）", "")


def test_ror_is_asked_for_both_scripts_and_closed_bodies(serve, search):
    server = serve(organization(DISPLAY, ("雲溪大學", "zh", "label"), status="inactive"))
    assert search(f"ror:{server.url}").snippets[0].stated == "Yunxi University"
    (request,) = server.requests
    assert (request.params["query"], request.params["all_status"]) == ('"云溪大学" OR "雲溪大學"', "true")


def test_ror_prefers_the_body_that_has_the_name_now(serve, search):
    closed = organization(("Yunxi College", "en", "ror_display"), OURS, status="inactive")
    server = serve({**closed, "number_of_results": 21}, organization(DISPLAY, OURS))
    assert [one.stated for one in search(f"ror:{server.url}").snippets] == ["Yunxi University"]


def test_registry_syntax_in_a_name_is_defused(serve, search):
    ror, gleif = serve({}), serve({})
    search(f"ror:{ror.url}", f"gleif:{gleif.url}", name='云溪" OR \\,大学')
    assert ror.requests[0].params["query"] == '"云溪\\" OR \\\\,大学" OR "雲溪\\" OR \\\\,大學"'
    assert "," not in gleif.requests[0].params["filter[entity.names]"]


FIRM, ENGLISH = "青岚科技有限公司", "Qinglan Technology Co., Ltd."
KINDS = {
    "legal": "ALTERNATIVE_LANGUAGE_LEGAL_NAME",
    "previous": "PREVIOUS_LEGAL_NAME",
    "preferred": "PREFERRED_ASCII_TRANSLITERATED_LEGAL_NAME",
    "auto": "AUTO_ASCII_TRANSLITERATED_LEGAL_NAME",
}


def entity(legal, other, kind, status="ISSUED"):
    def named(text):
        return {"name": text, "language": "en" if text.isascii() else "zh"}

    listed = "transliteratedOtherNames" if kind in ("preferred", "auto") else "otherNames"
    names = {"legalName": named(legal), listed: [{**named(other), "type": KINDS[kind]}]}
    record = {"id": "LEI1", "attributes": {"entity": names, "registration": {"status": status}}}
    return {"data": [record], "meta": {"pagination": {"lastPage": 1}}}


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (entity(FIRM, ENGLISH, "legal"), [ENGLISH]),
        (entity(FIRM, ENGLISH, "preferred"), [ENGLISH]),
        (entity(ENGLISH, "青嵐科技有限公司", "legal"), [ENGLISH]),
        (entity(FIRM, "qing lan ke ji you xian gong si", "preferred"), []),
        (entity(FIRM, ENGLISH, "auto"), []),
        (entity(FIRM, ENGLISH, "previous"), []),
        (entity(ENGLISH, FIRM, "previous"), []),
        (entity("上海" + FIRM, ENGLISH, "legal"), []),
        (entity(FIRM, ENGLISH, "legal", "ANNULLED"), []),
    ],
)
def test_gleif_names(stated, body, expected):
    assert stated("gleif", body, FIRM) == expected


@pytest.mark.parametrize(("listed", "requests"), [("青岚（中国）有限公司", 1), ("青岚(中国)有限公司", 2)])
def test_gleif_is_asked_with_either_kind_of_bracket(serve, search, listed, requests):
    hit = entity(listed, ENGLISH, "legal")
    server = serve(lambda request: hit if request.params["filter[entity.names]"] == listed else {"data": []})
    found = search(f"gleif:{server.url}", name="青岚(中国)有限公司")
    assert ([one.stated for one in found.snippets], found.queries) == ([ENGLISH], requests)
