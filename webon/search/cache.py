"""The snippet cache. It holds JSON text only, and trouble with it never fails a look-up."""

import json
import sqlite3
import time
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

import diskcache
from diskcache.core import DBNAME, MODE_RAW
from filelock import FileLock

from webon.config import CacheSettings
from webon.errors import WebonError
from webon.search.protocol import Snippet
from webon.search.stored import snippets_from_json, snippets_to_json

FORMAT_VERSION = 1
_DAY = 86400
_LOCK_WAIT = 30
_NOTE = "note:"  # so that no note can pass for an entry
_NOT_DAMAGE = ("BUSY", "LOCKED", "READONLY", "FULL", "CANTOPEN", "IOERR", "PERM", "PROTOCOL")
# diskcache trusts the settings that it reads back, so damage to them shows as any of these.
_TROUBLE = (OSError, diskcache.Timeout, sqlite3.Error, ValueError, TypeError, LookupError, AssertionError)

T = TypeVar("T")


class TextDisk(diskcache.Disk):
    """Keeps text in the database and nothing else: diskcache's own classes would unpickle a planted row."""

    def put(self, key: str) -> tuple[str, bool]:
        return key, True

    def get(self, key: Any, raw: bool) -> str:
        return key if raw and isinstance(key, str) else ""

    def store(self, value: str, read: bool, key: Any = None) -> tuple[int, int, None, str]:
        return 0, MODE_RAW, None, value

    def fetch(self, mode: int, filename: str | None, value: Any, read: bool) -> str:
        return value if mode == MODE_RAW and isinstance(value, str) else ""

    def remove(self, file_path: str) -> None:
        """We store no files, so one that a row names is not ours to delete."""


@dataclass
class CacheStats:
    """Live entries by backend."""

    hits: Counter[str] = field(default_factory=Counter)
    misses: Counter[str] = field(default_factory=Counter)
    size: int = 0


class SnippetCache:
    """Opened on first use. `say` hears of damage and of a folder that cannot be used."""

    def __init__(self, folder: Path, settings: CacheSettings, say: Callable[[str], None]) -> None:
        self._folder, self._settings, self._say = folder, settings, say
        self._file = folder / DBNAME
        self._store: diskcache.Cache | None = None
        self._inode = 0
        self._unusable = False

    def get(self, key: str) -> tuple[Snippet, ...] | None:
        entry = self._entry(self._use(lambda store: store.get(key)))
        return entry["snippets"] if entry else None

    def put(self, key: str, backend: str, snippets: Sequence[Snippet], *, miss: bool) -> None:
        entry = {"backend": backend, "at": time.time(), "miss": miss, "snippets": snippets_to_json(snippets)}
        text, lifetime = json.dumps(entry, ensure_ascii=False), self._lifetime(miss)
        if lifetime:
            self._use(lambda store: store.set(key, text, expire=lifetime), create=True)
        else:
            self.forget(key)

    def mark(self, key: str, seconds: float) -> None:
        """Remember a bare fact for a while."""
        self._use(lambda store: store.set(key, "marked", expire=seconds), create=True)

    def is_marked(self, key: str) -> bool:
        return bool(self._use(lambda store: store.get(key)))

    def put_note(self, key: str, text: str, seconds: float) -> None:
        """Keep text that is no search result, for no longer than results are kept."""
        if seconds := min(seconds, self._lifetime(miss=False)):
            self._use(lambda store: store.set(key, _NOTE + text, expire=seconds), create=True)

    def note(self, key: str) -> str | None:
        text = self._use(lambda store: store.get(key)) or ""
        return text.removeprefix(_NOTE) if text.startswith(_NOTE) else None

    def forget(self, key: str) -> None:
        self._use(lambda store: store.delete(key))

    def stats(self) -> CacheStats:
        def count(store: diskcache.Cache) -> CacheStats:
            stats = CacheStats(size=store.volume())
            for entry in filter(None, (self._entry(store.get(key)) for key in store)):
                (stats.misses if entry["miss"] else stats.hits)[entry["backend"]] += 1
            return stats

        return self._use(count) or CacheStats()

    def clear(self) -> int:
        """Remove every entry, of any format, and say how many there were."""
        if self._stored_version() > FORMAT_VERSION:
            for file in (*self._folder.glob(f"{DBNAME}*"), self._folder / "format"):
                file.unlink(missing_ok=True)
        removed = self._use(lambda store: store.clear(retry=True))
        if self._unusable:
            raise WebonError(f"the cache in {self._folder} could not be cleared")
        (self._folder / f"{DBNAME}.damaged").unlink(missing_ok=True)
        return removed or 0

    def close(self) -> None:
        store, self._store = self._store, None
        if store is not None:
            with suppress(sqlite3.Error):
                store.close()

    def _lifetime(self, miss: bool) -> float:
        return _DAY * (min(self._settings.miss_days, self._settings.days) if miss else self._settings.days)

    def _entry(self, text: str | None) -> dict[str, Any] | None:
        """None for one that is unreadable, or stale by today's settings."""
        try:
            entry = json.loads(text or "")
            if time.time() - entry["at"] < self._lifetime(entry["miss"]):
                return {
                    **entry,
                    "backend": str(entry["backend"]),
                    "snippets": snippets_from_json(entry["snippets"]),
                }
        except (ValueError, TypeError, KeyError, RecursionError):
            pass
        return None

    def _use(self, action: Callable[[diskcache.Cache], T], *, create: bool = False) -> T | None:
        """The action's result, or None where there is no cache to do it on."""
        for may_repair in (True, False):
            try:
                if self._unusable or (self._store is None and not create and not self._file.exists()):
                    return None
                return action(self._opened())
            except _TROUBLE as error:
                if not (may_repair and _is_damage(error) and self._discard_damaged()):
                    self._unusable = True
                    reason = getattr(error, "strerror", None) or str(error) or "it is locked"
                    self._say(f"the cache in {self._folder} cannot be used ({reason}); going on without it")
        return None

    def _opened(self) -> diskcache.Cache:
        if self._store is None:
            self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            with self._lock():
                if (version := self._stored_version()) > FORMAT_VERSION:
                    raise WebonError(
                        f"the cache in {self._folder} has format {version}, newer than this webon reads "
                        f"({FORMAT_VERSION}); upgrade webon or run `webon cache clear`"
                    )
                if not version:
                    (self._folder / "format").write_text(f"{FORMAT_VERSION}\n", encoding="ascii")
                if not self._file.exists():  # touching an open database would drop SQLite's locks on it
                    self._file.touch(mode=0o600)
                self._inode = self._file.stat().st_ino
                self._store = diskcache.Cache(
                    self._folder,
                    timeout=_LOCK_WAIT,
                    disk=TextDisk,
                    size_limit=int(self._settings.size_mb * 1e6),
                )
        return self._store

    def _discard_damaged(self) -> bool:
        try:
            with self._lock():
                self.close()
                # Another process may have started afresh already.
                if self._file.exists() and self._file.stat().st_ino == self._inode:
                    self._file.replace(self._folder / f"{DBNAME}.damaged")
                    for journal in ("-wal", "-shm"):
                        (self._folder / f"{DBNAME}{journal}").unlink(missing_ok=True)
                    self._say(f"the cache in {self._folder} was damaged, and has been started afresh")
        except OSError:
            return False
        return True

    def _lock(self) -> FileLock:
        return FileLock(self._folder / "open.lock", timeout=_LOCK_WAIT)

    def _stored_version(self) -> int:
        try:
            return int((self._folder / "format").read_bytes())
        except (OSError, ValueError):
            return 0


def _is_damage(error: Exception) -> bool:
    if isinstance(error, OSError | diskcache.Timeout):
        return False
    return not any(code in (getattr(error, "sqlite_errorname", None) or "") for code in _NOT_DAMAGE)
