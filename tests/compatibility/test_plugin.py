"""An installed plug-in of release 1.0.0 still works. Each test has a process, to find it afresh."""

import json
import os
import shutil
from pathlib import Path

import pytest

HITS = [
    {"url": "https://example.org/", "title": "简介", "text": "<b>云溪大学</b>（Yunxi University）位于杭州。"}
]


@pytest.fixture(autouse=True)
def installed(write, tmp_path, monkeypatch):
    write("site/webon_acme-1.dist-info/METADATA", "Metadata-Version: 2.1", "Name: webon-acme", "Version: 1")
    points = (f"{name} = webon_acme:{name.title()}Backend" for name in ("acme", "posting", "shelf"))
    write("site/webon_acme-1.dist-info/entry_points.txt", "[webon.backends]", *points)
    shutil.copy(Path(__file__).with_name("webon_acme.py"), "site")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "site"), prepend=os.pathsep)


def answers(result, status):
    assert result.returncode == status, result.stderr
    return list(map(json.loads, result.stdout.splitlines()))


def test_the_documented_example(webon, serve, write, objects, monkeypatch):
    server = serve(
        lambda request: {"hits": HITS} if "云溪" in request.fields["q"] else {"status": "no credit"}
    )
    monkeypatch.setenv("WEBON_ACME_KEY", "not-a-real-key")
    config = write("own.toml", "[backend.acme]", "requests_per_minute = 60000")
    flags = ("--backend", f"acme:{server.url}", "--config", config, "--json")
    result = webon("lookup", "云溪大学", "竹海大学", "青岚大学", *flags)
    found, refused, rested = answers(result, 3)
    assert (found["english"], found["evidence"][0]["backend"]) == ("Yunxi University", "acme")
    assert "<b>" not in found["evidence"][0]["text"]
    assert (bool(refused["warnings"]), bool(rested["warnings"])) == (True, True)
    assert "the quota is spent" in result.stderr
    first, last = server.asked[0], server.asked[-1]
    assert (first.path, first.headers["X-Api-Key"]) == ("/v1/find", "not-a-real-key")
    assert (first.fields["q"].split()[0], last.fields["q"].split()[0]) == ('"云溪大学"', '"竹海大学"')
    assert "acme" in objects("cache", "stats", "--json")[0]["backends"]


def test_posting_retrying_and_failing(webon, serve, objects, monkeypatch):
    replies = iter([{"status": "broken"}, {"status": "busy"}, {"hits": HITS}])
    server = serve(lambda request: next(replies))
    monkeypatch.setenv("WEBON_POSTING_PAGES", "3")
    result = webon("lookup", "竹海大学", "云溪大学", "--backend", f"posting:{server.url}", "--json")
    failed, found = answers(result, 3)
    assert "this search broke" in " ".join(failed["warnings"])
    assert (found["origin"], found["warnings"]) == ("found", [])
    assert [request.method for request in server.asked] == ["POST"] * 3
    assert server.asked[-1].fields == {"name": "云溪大学", "clues": [], "pages": 3}
    assert objects("cache", "stats", "--json")[0]["entries"] == 0


def test_a_backend_without_network(webon):
    flags = ("--backend", "shelf", "--backend", "shelf:top", "--offline", "--record", "recorded", "--json")
    (found,) = answers(webon("lookup", "云溪大学", *flags), 0)
    assert (found["origin"], found["evidence"][0]["backend"]) == ("found", "shelf")
    (file,) = Path("recorded").glob("*.json")
    urls = {snippet["url"] for snippet in json.loads(file.read_bytes())["snippets"]}
    assert urls == {"https://example.org/plain", "https://example.org/top"}
