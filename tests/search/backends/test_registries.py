"""A registry's answer counts only where its Chinese name is really ours."""

import pytest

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
    assert wiki.requests[1].headers["User-Agent"].endswith(" (%E4%BA%91 %28ops@example.org%29)")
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


def organization(*names, status="active"):
    entries = [{"value": value, "lang": lang, "types": types.split()} for value, lang, types in names]
    record = {"id": "https://example.org/ror", "status": status, "names": entries}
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
    ],
)
def test_ror_names(stated, body, expected):
    assert stated("ror", body) == expected


def test_a_ror_name_of_unknown_language_is_only_a_mention(serve, search):
    server = serve(organization(("Yunxi University", None, "ror_display"), OURS))
    (snippet,) = search(f"ror:{server.url}").snippets
    assert (snippet.text, snippet.stated) == ("云溪大学（Yunxi University）", "")


def test_registry_syntax_in_a_name_is_defused(serve, search):
    ror, gleif = serve({}), serve({})
    search(f"ror:{ror.url}", f"gleif:{gleif.url}", name='云溪" OR \\,大学')
    assert ror.requests[0].params["query"] == '"云溪\\" OR \\\\,大学"'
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
