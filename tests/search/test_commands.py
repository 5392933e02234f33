"""Searching as the user meets it, through the command."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest
from typer.testing import CliRunner

from webon.cli.search import commands

pytestmark = pytest.mark.usefixtures("services")

ROOT = Path(__file__).parents[2]

# Ends the process at the first socket or name look-up, before it happens and past any `except`.
WATCHED = """
import os, sys

def watch(event, arguments):
    if event.startswith("socket.") and event != "socket.gethostname":
        os.write(2, event.encode())
        os._exit(99)

sys.addaudithook(watch)
from webon.cli import main
try:
    main()
finally:
    print("loaded:", sorted({"requests", "bs4", "diskcache"} & set(sys.modules)), file=sys.stderr)
"""


def watched(*arguments):
    command = [sys.executable, "-c", WATCHED, *arguments]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False)


def answers(result):
    return [json.loads(line) for line in result.stdout.splitlines()]


def test_the_default_opens_no_socket_and_loads_no_network_code(home):
    result = watched("lookup", "云溪大学")
    assert result.returncode == 0 and "loaded: []" in result.stderr, result.stderr
    assert not (home / "cache").exists()


def test_offline_opens_no_socket_where_online_would(serve, page, webon):
    lookup = ("lookup", "云溪大学", "青岚银行", "--json", "--backend", f"searxng:{serve(page).url}")
    assert watched(*lookup).returncode == 99
    webon(*lookup[:2], *lookup[3:])
    result = watched(*lookup, "--offline", "--web", "--backend", "brave")
    assert result.returncode == 0, result.stderr
    assert [answer["origin"] for answer in answers(result)] == ["found", "generated"]


def test_a_sure_answer_costs_one_query_and_replays_the_same(serve, results, webon):
    texts = (
        "云溪大学（Yunxi University）是一所综合性大学。",
        "中文名称：云溪大学 英文名称：Yunxi University",
    )
    server = serve(lambda request: results(*texts) if "云溪大学" in request.params["q"] else results())
    lookup = ("lookup", "云溪大学", "青岚银行", "--json")
    live = webon(*lookup, "--backend", f"searxng:{server.url}", "--record", "saved")
    assert live.returncode == 0 and answers(live)[0]["english"] == "Yunxi University"
    assert sum("云溪大学" in request.params["q"] for request in server.requests) == 1
    assert f"remote queries made: {len(server.requests)}" in live.stderr
    replayed = webon(*lookup, "--offline", "--backend", "recorded:saved")
    assert (replayed.returncode, replayed.stdout) == (0, live.stdout)


def test_with_no_network_the_answer_is_generated_with_warnings(webon):
    result = webon("lookup", "云溪大学", "--json", "--web")
    (answer,) = answers(result)
    assert (result.returncode, answer["origin"]) == (3, "generated")
    assert sum("cannot reach" in warning for warning in answer["warnings"]) == 4


def test_a_bad_key_is_said_once(serve, reply, webon, services):
    server = serve(reply({"message": f"Unknown key {services}"}, 403))
    result = webon("lookup", "云溪大学", "青岚银行", "--backend", f"serper:{server.url}")
    assert (result.returncode, result.stderr.count("key was refused"), len(server.requests)) == (3, 1, 1)
    assert services not in result.stdout + result.stderr


def test_the_flag_beats_the_environment_which_beats_the_file(serve, results, search, home, monkeypatch):
    servers = in_file, in_environment, in_flag = [serve(results()) for _ in range(3)]
    home.mkdir()
    (home / "config.toml").write_text(f'backends = ["searxng"]\n[backend.searxng]\nurl = "{in_file.url}"')
    monkeypatch.setenv("WEBON_SEARXNG_URL", in_environment.url)
    search(f"searxng:{in_flag.url}")
    search()
    assert [len(server.requests) for server in servers] == [0, 1, 1]
    monkeypatch.delenv("WEBON_SEARXNG_URL")
    search()
    assert len(in_file.requests) == 1


def test_the_sample_recordings_replay(webon):
    expected = {
        "云溪大学": "Yunxi University",
        "青岚精密仪器股份有限公司": "Cyanmist Precision Instruments Co., Ltd.",
        "松涧海洋研究所": "Songjian Institute of Oceanography",
        "云溪大学出版社": None,
    }
    result = webon("lookup", *expected, "--json", "--offline", "--backend", f"recorded:{ROOT / 'cache'}")
    found = {one["name"]: one["english"] if one["origin"] == "found" else None for one in answers(result)}
    assert (result.returncode, found) == (0, expected)


def test_backends_says_what_each_lacks(services, monkeypatch):
    monkeypatch.delenv("WEBON_SERPER_KEY")
    result = watched("backends")
    lines = {line.split()[0]: line for line in result.stdout.splitlines()}
    assert result.returncode == 0 and services not in result.stdout
    assert re.search("default +local +ready", lines["cedict"])
    assert re.search("not stored +ready", lines["brave"])
    assert "WEBON_SERPER_KEY" in lines["serper"] and "WEBON_CONTACT" in lines["wikipedia"]
    assert "local:INDEX" in lines["local"]


def test_cache_stats_and_clear(serve, page, search, home):
    def webon(*arguments):
        return CliRunner().invoke(commands, arguments, catch_exceptions=False)

    assert "entries: 0" in webon("cache", "stats").stdout and not home.exists()
    spec = f"searxng:{serve(page).url}"
    search(spec)
    search(spec, name="青岚银行")
    assert answers(webon("cache", "stats", "--json"))[0]["backends"] == {
        "searxng": {"entries": 2, "misses": 1}
    }
    assert webon("cache", "clear").stdout == "entries removed: 2\n"
    assert search(spec).queries == 1


def test_the_manuals_backend_works_as_a_plug_in_beside_a_broken_one(serve, webon, tmp_path, monkeypatch):
    manual = (ROOT / "docs" / "backends.md").read_text(encoding="utf-8")
    installed = tmp_path / "site" / "webon_acme-1.0.dist-info"
    installed.mkdir(parents=True)
    (installed / "METADATA").write_text("Name: webon-acme\nVersion: 1.0\n")
    (installed / "entry_points.txt").write_text(
        "[webon.backends]\nacme = webon_acme:AcmeBackend\nbad = gone:It\n"
    )
    (installed.parent / "webon_acme.py").write_text(re.search("```python\n(.*?)```", manual, re.DOTALL)[1])
    monkeypatch.setenv("PYTHONPATH", str(installed.parent))
    hit = {"url": "https://example.org/", "title": "简介", "text": "云溪大学（Yunxi University）是一所大学。"}
    server = serve({"hits": [hit]})
    (tmp_path / "acme.toml").write_text(f'[backend.acme]\nurl = "{server.url}"\nkey = "acme-key"')

    (answer,) = answers(webon("lookup", "云溪大学", "--json", "--backend", "acme", "--config", "acme.toml"))
    assert (answer["english"], answer["evidence"][0]["backend"]) == ("Yunxi University", "acme")
    assert (server.requests[0].path, server.requests[0].headers["X-Api-Key"]) == ("/v1/find", "acme-key")
    lacks = {state["name"]: state["lacks"] for state in answers(webon("backends", "--json"))}
    assert "WEBON_ACME_KEY" in lacks["acme"] and "cannot be loaded" in lacks["bad"]
