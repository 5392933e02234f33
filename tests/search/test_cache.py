import pickle
import sqlite3
import subprocess
import sys
import time
from contextlib import closing

import pytest

from webon import WebonError
from webon.config import CacheSettings
from webon.search import Snippet
from webon.search.cache import SnippetCache

SNIPPETS = (
    Snippet("https://example.org/", "云溪大学", "云溪大学（Yunxi University）", "ror", "Yunxi University"),
)


WRITER = """
import sys
from pathlib import Path
from webon.config import CacheSettings
from webon.search.cache import SnippetCache

cache = SnippetCache(Path(sys.argv[1]), CacheSettings(), print)
for number in range(50):
    cache.put(f"{sys.argv[2]}{number}", sys.argv[2], [], miss=True)
"""


@pytest.fixture
def said():
    return []


@pytest.fixture
def cache(home, said):
    opened = []

    def make(**settings):
        opened.append(SnippetCache(home / "cache", CacheSettings(**settings), said.append))
        return opened[-1]

    yield make
    for one in opened:
        one.close()


@pytest.fixture
def database(cache, home):
    """The file of a closed cache that holds one entry."""
    with closing(cache()) as filled:
        filled.put("key", "ror", SNIPPETS, miss=False)
    return home / "cache" / "cache.db"


def edit(database, statement, *values):
    with closing(sqlite3.connect(database)) as connection, connection:
        connection.execute(statement, values)


def test_entries_outlive_the_process_in_a_private_folder(cache, database):
    assert cache().get("key") == SNIPPETS and cache().get("other") is None
    assert database.parent.stat().st_mode & 0o077 == database.stat().st_mode & 0o077 == 0


def test_a_miss_expires_before_a_hit(serve, page, results, search, monkeypatch):
    hit, empty, unrelated = (f"searxng:{serve(body).url}" for body in (page, results(), results("别的大学")))
    now = time.time()

    def queries_after(days):
        monkeypatch.setattr(time, "time", lambda: now + days * 86400)
        return [search(spec).queries for spec in (hit, empty, unrelated)]

    assert [queries_after(days) for days in (0, 2, 4, 31)] == [[1, 1, 1], [0, 0, 0], [0, 1, 1], [1, 1, 1]]


def test_a_shorter_setting_applies_to_old_entries(cache, database):
    assert cache(days=0).get("key") is None


def test_refresh_asks_again_and_keeps_the_old_entry_on_failure(serve, reply, results, search):
    spec = f"searxng:{serve(results('old'), results('new'), reply({}, 400)).url}"
    search(spec)
    assert search(spec, refresh=True).snippets[0].text == "new"
    assert search(spec, refresh=True).failures
    assert search(spec).snippets[0].text == "new"


def test_the_size_limit_drops_the_oldest(cache):
    small = cache(size_mb=0.2)
    for number in range(200):
        small.put(str(number), "ror", [Snippet("u", "t", "x" * 5000)], miss=False)
    assert small.stats().size < 0.25e6
    assert small.get("0") is None and small.get("199")


class Planted:
    """Unpickling this makes a file."""

    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return self.path.touch, ()


def test_a_planted_pickle_is_never_loaded(cache, database, tmp_path):
    payload = pickle.dumps(Planted(tmp_path / "loaded"))
    (tmp_path / "theirs").write_bytes(payload)
    edit(database, "UPDATE Cache SET mode = 4, value = ?", payload)
    edit(
        database,
        "INSERT INTO Cache (key, raw, mode, filename) VALUES (?, 0, 4, ?)",
        payload,
        str(tmp_path / "theirs"),
    )
    planted = cache()
    assert planted.get("key") is None and not planted.stats().hits
    assert planted.clear() == 2
    assert not (tmp_path / "loaded").exists() and (tmp_path / "theirs").exists()


@pytest.mark.parametrize(
    "damage",
    [
        lambda file: file.write_bytes(b"not a database" * 100),
        lambda file: file.write_bytes(file.read_bytes()[:5000]),
        lambda file: file.write_bytes(file.read_bytes()[:16384].ljust(file.stat().st_size, b"\xff")),
        lambda file: edit(file, "UPDATE Settings SET value = 'x' WHERE key = 'eviction_policy'"),
    ],
)
def test_a_damaged_file_is_replaced(cache, database, said, damage):
    damage(database)
    mended = cache()
    assert mended.get("key") is None
    mended.put("key", "ror", SNIPPETS, miss=False)
    assert cache().get("key") == SNIPPETS
    assert len(said) == 1 and "damaged" in said[0]


@pytest.mark.parametrize("value", ["{", "[]", '{"at": 1e12, "miss": false, "backend": "x", "snippets": [3]}'])
def test_a_damaged_entry_is_absent(cache, database, value):
    edit(database, "UPDATE Cache SET value = ?", value)
    assert cache().get("key") is None


def test_processes_that_meet_a_damaged_file_together_all_keep_their_entries(cache, database):
    database.write_bytes(b"not a database" * 100)
    command = [sys.executable, "-c", WRITER, str(database.parent)]
    writers = [subprocess.Popen([*command, name], stdout=subprocess.PIPE, text=True) for name in "abc"]
    assert "".join(writer.communicate()[0] for writer in writers).count("the cache in") == 1
    assert cache().stats().misses == {"a": 50, "b": 50, "c": 50}


def test_a_newer_format_is_refused_until_cleared(cache, database):
    (database.parent / "format").write_text("2")
    with pytest.raises(WebonError, match="format 2, newer"):
        cache().get("key")
    cache().clear()
    assert cache().get("key") is None


def test_searching_goes_on_without_a_usable_home(serve, page, search, home):
    home.touch()
    found = search(f"searxng:{serve(page).url}")
    assert found.snippets and not found.failures
    assert len(found.notices) == 1 and "going on without it" in found.notices[0]
