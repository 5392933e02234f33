"""The backends' specs, `webon backends` and `webon cache` as released."""

import pytest

from webon import Options, lookup

NAME, ENGLISH = "云溪大学", "Yunxi University"
URL, TEXT = "https://example.org/", f"{NAME}（{ENGLISH}）位于杭州。"
LABELS = {"zh": NAME, "en": ENGLISH}
REPLIES = {
    "wikipedia": {
        "query": {"search": [], "pages": [{"title": NAME, "langlinks": [{"lang": "en", "title": ENGLISH}]}]}
    },
    "wikidata": {
        "search": [{"id": "Q1", "match": {"text": NAME}}],
        "entities": {
            "Q1": {"labels": {code: {"language": code, "value": text} for code, text in LABELS.items()}}
        },
    },
    "ror": {
        "number_of_results": 1,
        "items": [
            {
                "id": URL,
                "names": [{"value": text, "lang": code, "types": ["label"]} for code, text in LABELS.items()],
            }
        ],
    },
    "gleif": {
        "data": [
            {
                "id": "1",
                "attributes": {
                    "entity": {
                        "legalName": {"name": NAME, "language": "zh"},
                        "otherNames": [
                            {"name": ENGLISH, "language": "en", "type": "ALTERNATIVE_LANGUAGE_LEGAL_NAME"}
                        ],
                    }
                },
            }
        ]
    },
    "searxng": {"results": [{"url": URL, "title": "简介", "content": TEXT}]},
    "brave": {
        "query": {"original": NAME},
        "web": {"results": [{"url": URL, "title": "简介", "description": TEXT}]},
    },
    "serper": {"organic": [{"link": URL, "title": "简介", "snippet": TEXT}]},
    "bocha": {"code": 200, "data": {"webPages": {"value": [{"url": URL, "name": "简介", "snippet": TEXT}]}}},
}
KEYED = ("ror", "brave", "serper", "bocha")


@pytest.mark.parametrize("backend", REPLIES)
def test_remote_backend(serve, monkeypatch, objects, backend):
    server = serve(REPLIES[backend])
    monkeypatch.setenv(f"WEBON_{backend.upper()}_REQUESTS_PER_MINUTE", "60000")
    if backend in KEYED:
        monkeypatch.setenv(f"WEBON_{backend.upper()}_KEY", "not-a-real-key")
    answer = lookup(NAME, Options(backends=[f"{backend}:{server.url}"]))
    assert (answer.english, answer.origin, answer.evidence[0].backend) == (ENGLISH, "found", backend)
    assert ("not-a-real-key" in str(server.asked[0].headers)) == (backend in KEYED)
    assert (backend in objects("cache", "stats", "--json")[0]["backends"]) == (backend != "brave")


def test_backends_command(run, objects):
    states = {state["name"]: state for state in objects("backends", "--json")}
    assert states.keys() >= {"cedict", "local", "recorded", "ddgs", *REPLIES}
    for state in states.values():
        assert state.keys() >= {"name", "used", "remote", "cached", "lacks", "advice", "ready"}
    for name, expected in {
        "cedict": ("default", False, False, True),
        "ror": ("--web", True, True, True),
        "brave": ("--backend", True, False, False),
    }.items():
        assert tuple(states[name][field] for field in ("used", "remote", "cached", "ready")) == expected
    assert "WEBON_BRAVE_KEY" in states["brave"]["lacks"]
    assert "cedict" in run("backends")


def test_cache_commands(run, objects, searxng, home):
    lookup(NAME, Options(backends=["searxng"]))
    (stats,) = objects("cache", "stats", "--json")
    assert stats["bytes"] > 0
    assert stats["entries"] == stats["backends"]["searxng"]["entries"] == len(searxng.asked)
    assert stats["backends"]["searxng"]["misses"] == 0
    assert (home / "cache" / "format").read_text().strip().isdigit()
    assert stats["folder"] in run("cache", "stats")
    run("cache", "clear")
    assert objects("cache", "stats", "--json")[0]["entries"] == 0
