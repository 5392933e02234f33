"""docs/configuration.md as released: each setting works from the file and from the environment."""

import json
import sys
import time
from pathlib import Path

import pytest

from webon import Options, Translator, WebonError, lookup

VARIABLES = {
    "backends": "WEBON_BACKENDS",
    "web_backends": "WEBON_WEB_BACKENDS",
    "contact": "WEBON_CONTACT",
    "max_queries": "WEBON_MAX_QUERIES",
    "min_confidence": "WEBON_MIN_CONFIDENCE",
    "model": "WEBON_MODEL",
    "network.connect_timeout": "WEBON_CONNECT_TIMEOUT",
    "network.timeout": "WEBON_TIMEOUT",
    "network.retries": "WEBON_RETRIES",
    "network.max_reply_mb": "WEBON_MAX_REPLY_MB",
    "network.proxy": "WEBON_PROXY",
    "cache.days": "WEBON_CACHE_DAYS",
    "cache.miss_days": "WEBON_CACHE_MISS_DAYS",
    "cache.size_mb": "WEBON_CACHE_SIZE_MB",
    "backend.searxng.url": "WEBON_SEARXNG_URL",
    "backend.brave.key": "WEBON_BRAVE_KEY",
    "backend.brave.pages": "WEBON_BRAVE_PAGES",
    "backend.brave.requests_per_minute": "WEBON_BRAVE_REQUESTS_PER_MINUTE",
    "backend.brave.store": "WEBON_BRAVE_STORE",
}
NAME = "云溪大学"
REMOTE = Options(backends=["searxng"])


@pytest.fixture(params=["file", "environment"])
def configure(request, home, monkeypatch):
    def apply(settings):
        if request.param == "file":
            home.mkdir(exist_ok=True)
            lines = (f"{key} = {json.dumps(value)}\n" for key, value in settings.items())
            (home / "config.toml").write_text("".join(lines))
            return
        for key, value in settings.items():
            text = ",".join(value) if isinstance(value, list) else json.dumps(value).strip('"')
            monkeypatch.setenv(VARIABLES[key], text)

    return apply


def test_backends_and_the_bar(configure, searxng):
    configure({"backends": ["cedict", "searxng"]})
    assert lookup(NAME).origin == "found"
    configure({"backends": ["cedict"], "web_backends": ["searxng"]})
    assert (lookup(NAME).origin, lookup(NAME, Options(web=True)).origin) == ("generated", "found")
    configure({"min_confidence": 1})
    assert lookup("中国农业银行").origin == "generated"


def test_model(configure, stored, tmp_path):
    stored("model")
    configure({"model": (tmp_path / "model").as_posix()})
    assert "Sparkware" in lookup("成都青岚电子有限公司").english


def test_contact(configure, serve):
    server = serve({"query": {"search": []}})
    configure({"contact": "you@example.org"})
    lookup(NAME, Options(backends=[f"wikipedia:{server.url}"]))
    assert "you@example.org" in str(server.asked[0].headers)


@pytest.mark.parametrize(
    ("settings", "status", "requests"),
    [
        ({"max_queries": 0}, 200, 0),
        ({"network.retries": 0}, 503, 1),
        ({"network.max_reply_mb": 0.001}, 200, 1),
    ],
)
def test_limits(configure, searxng, settings, status, requests):
    searxng.reply, searxng.status = {"results": [], "padding": "x" * 2000}, status
    configure(settings)
    assert (lookup(NAME, REMOTE).search_failed, len(searxng.asked)) == (True, requests)


def test_timeouts(configure, searxng):
    searxng.reply = lambda request: time.sleep(2) or {"results": []}
    configure({"network.connect_timeout": 0.05, "network.timeout": 0.05})
    assert lookup(NAME, REMOTE).search_failed


@pytest.mark.parametrize("key", ["network.connect_timeout", "cache.size_mb"])
def test_settings_with_no_quick_effect_are_read(configure, key):
    configure({key: 8})
    lookup(NAME)
    configure({key: "much"})
    with pytest.raises(WebonError, match=f"{key}|{VARIABLES[key]}"):
        lookup(NAME)


def test_proxy(configure, searxng, serve, monkeypatch):
    proxy = serve(searxng.reply)
    configure({"network.proxy": proxy.url})
    lookup(NAME, REMOTE)
    assert (bool(proxy.asked), bool(searxng.asked)) == (True, False)
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    lookup("竹海大学", REMOTE)
    assert searxng.asked


@pytest.mark.parametrize(("key", "name"), [("cache.days", NAME), ("cache.miss_days", "竹海大学")])
def test_cache_days(configure, searxng, objects, key, name):
    configure({key: 0})
    lookup(name, REMOTE)
    assert searxng.asked
    assert objects("cache", "stats", "--json")[0]["entries"] == 0


def test_a_backends_table(configure, serve, objects):
    hit = {"url": "https://example.org/", "title": "简介", "description": f"{NAME}（Yunxi University）"}
    server = serve({"query": {"more_results_available": True}, "web": {"results": [hit]}})
    table = {"key": "abc", "pages": 2, "requests_per_minute": 6000, "store": True}
    configure({f"backend.brave.{key}": value for key, value in table.items()})
    assert next(one for one in objects("backends", "--json") if one["name"] == "brave")["cached"]
    with Translator(Options(backends=[f"brave:{server.url}"])) as translator:
        assert translator.lookup(NAME).origin == "found"
    assert {request.fields["offset"] for request in server.asked} == {"0", "1"}
    assert server.asked[0].headers["X-Subscription-Token"] == "abc"


def test_a_backends_address(configure, serve):
    """With searxng, which has no public address to fall back on."""
    server = serve({"results": []})
    configure({"backend.searxng.url": server.url})
    lookup(NAME, Options(backends=["searxng"], max_queries=1))
    assert server.asked


def test_a_flag_overrides_the_environment_and_that_the_file(write, monkeypatch):
    def origin(**options):
        return lookup("中国农业银行", Options(**options)).origin

    monkeypatch.setenv("WEBON_CONFIG", write("strict.toml", "format = 1", "min_confidence = 1"))
    monkeypatch.setenv("WEBON_MIN_CONFIDENCE", "")
    assert (origin(), origin(config=write("empty.toml"))) == ("generated", "found")
    monkeypatch.setenv("WEBON_MIN_CONFIDENCE", "0.1")
    assert (origin(), origin(min_confidence=1)) == ("found", "generated")


def test_files_under_webon_home(home, run, objects):
    run("dict", "add", "乐金", "LG")
    assert (home / "dictionary.sqlite").is_file()
    assert Path(objects("cache", "stats", "--json")[0]["folder"]) == home / "cache"


@pytest.mark.skipif(sys.platform != "linux", reason="other systems have other folders")
def test_files_without_webon_home(tmp_path, monkeypatch, run, objects, write):
    for variable in ("WEBON_HOME", "XDG_CONFIG_HOME", "XDG_CACHE_HOME", "XDG_DATA_HOME"):
        monkeypatch.delenv(variable, raising=False)
    monkeypatch.setenv("HOME", str(tmp_path))
    assert Path(objects("cache", "stats", "--json")[0]["folder"]) == tmp_path / ".cache/webon"
    run("dict", "add", "乐金", "LG")
    assert (tmp_path / ".local/share/webon/dictionary.sqlite").is_file()
    write(".config/webon/config.toml", "min_confidence = 1")
    assert lookup("中国农业银行").origin == "generated"
