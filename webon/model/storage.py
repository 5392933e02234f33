"""The files of a model folder. All are plain data: JSON, arrays and tries, never a pickle."""

import json
import mmap
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import marisa_trie
import numpy as np


def write_json(path: Path, value: Any) -> None:
    path.write_bytes(_encode(value) + b"\n")


def read_json(path: Path) -> Any:
    # Stored weights are rounded, so a few hundred numbers serve for a hundred thousand.
    return json.loads(path.read_bytes(), parse_float=cache(float))


def read_array(path: Path) -> np.ndarray:
    return np.asarray(np.load(path, mmap_mode="r", allow_pickle=False))


def read_trie(path: Path) -> marisa_trie.Trie:
    return marisa_trie.Trie().mmap(str(path))


def _encode(value: Any) -> bytes:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"), sort_keys=True).encode()


class StoredMap:
    """A memory-mapped map from text to JSON values: a trie of keys, and a file of values in key order."""

    def __init__(self, path: Path) -> None:
        self._keys = read_trie(path.with_suffix(".keys"))
        with path.with_suffix(".values").open("rb") as file:
            self._values = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        self._ends = np.frombuffer(self._values, "<u4", len(self._keys) + 1)
        self._decode = json.JSONDecoder().raw_decode

    def get(self, key: str, default: Any = None) -> Any:
        index = self._keys.get(key)
        if index is None:
            return default
        start, end = self._ends[index : index + 2].tolist()
        return self._decode(self._values[start:end].decode())[0]

    def prefixes(self, text: str) -> list[str]:
        """The keys that the text starts with."""
        found: list[str] = self._keys.prefixes(text)
        return found

    @staticmethod
    def write(path: Path, items: Mapping[str, Any]) -> None:
        keys = marisa_trie.Trie(sorted(items))
        keys.save(str(path.with_suffix(".keys")))
        values = [_encode(items[keys.restore_key(index)]) for index in range(len(keys))]
        ends = np.cumsum([4 * (len(values) + 1), *map(len, values)]).astype("<u4")
        path.with_suffix(".values").write_bytes(ends.tobytes() + b"".join(values))
