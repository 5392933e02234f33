"""Debian's searx, with an SQLite table of invented pages as its only engine."""

import json
import os
import shutil
import socket
import sqlite3
import subprocess
import time
from contextlib import closing

import pytest

pytestmark = pytest.mark.skipif(not shutil.which("searx-run"), reason="searx is not installed")

PAGES = [
    ("云溪大学", "<b>云溪大学</b>（Yunxi University）是一所位于云溪市的综合性大学。"),
    *(("青岚银行", f"青岚银行第{number}号公告") for number in range(13)),
]


def settings(port, database):
    engine = {
        "name": "pages",
        "shortcut": "p",
        "categories": "general",
        "engine": "sqlite",
        "database": str(database),
        "query_str": "SELECT url, title, content FROM pages WHERE instr(:query, title) ORDER BY rowid",
    }
    return {
        "general": {"debug": False, "instance_name": "test"},
        "brand": {},
        "search": {
            "safe_search": 0,
            "autocomplete": "",
            "default_lang": "",
            "ban_time_on_fail": 5,
            "max_ban_time_on_fail": 120,
        },
        "server": {
            "port": port,
            "bind_address": "127.0.0.1",
            "secret_key": os.urandom(16).hex(),
            "base_url": False,
            "image_proxy": False,
            "http_protocol_version": "1.0",
            "method": "GET",
        },
        "ui": {
            "static_path": "/usr/share/python3-searx/static",
            "templates_path": "/usr/share/python3-searx/templates",
            "default_theme": "oscar",
            "default_locale": "",
        },
        "outgoing": {"request_timeout": 10.0},
        "enabled_plugins": [],
        "locales": {"en": "English"},
        "doi_resolvers": {"example.org": "https://example.org/"},
        "default_doi_resolver": "example.org",
        "engines": [engine],
    }


@pytest.fixture
def searx(tmp_path):
    with closing(sqlite3.connect(tmp_path / "pages.db")) as pages, pages:
        pages.execute("CREATE TABLE pages (url, title, content)")
        rows = [(f"https://example.org/{number}", *page) for number, page in enumerate(PAGES)]
        pages.executemany("INSERT INTO pages VALUES (?, ?, ?)", rows)
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    file, log = tmp_path / "searx.yml", tmp_path / "searx.log"
    file.write_text(json.dumps(settings(port, tmp_path / "pages.db")))  # JSON is YAML
    with log.open("w") as output:
        environment = {"PATH": os.defpath, "SEARX_SETTINGS_PATH": str(file)}
        server = subprocess.Popen([shutil.which("searx-run")], env=environment, stdout=output, stderr=output)
    try:
        deadline = time.monotonic() + 120
        while not accepts(port):
            assert server.poll() is None and time.monotonic() < deadline, log.read_text()
            time.sleep(0.1)
        yield f"searxng:http://127.0.0.1:{port}"
    finally:
        server.terminate()
        server.wait()


def accepts(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def test_a_real_server_gives_hits_pages_and_misses(searx, webon, search, monkeypatch):
    result = webon("lookup", "云溪大学", "--json", "--backend", searx)
    assert result.returncode == 0, result.stderr
    answer = json.loads(result.stdout)
    assert (answer["english"], answer["origin"]) == ("Yunxi University", "found")
    assert (answer["evidence"][0]["url"], answer["evidence"][0]["backend"]) == (
        "https://example.org/0",
        "searxng",
    )

    monkeypatch.setenv("WEBON_SEARXNG_PAGES", "5")
    paged = search(searx, name="青岚银行")
    assert (len(paged.snippets), paged.failures, paged.queries) == (13, [], 3)

    missing = search(searx, name="松涧书院")
    assert (missing.snippets, missing.failures) == ([], [])
