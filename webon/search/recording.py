"""Recordings: a readable file for each name, with everything that its look-up saw.

A file is found by the name alone and keeps the snippets in their order, so a replay ranks the same
evidence whatever clue words the model picks by then.
"""

import hashlib
import json
import os
import re
import threading
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from webon.errors import WebonError
from webon.names.normalize import HAN_RANGES, normalize
from webon.search.protocol import Query, Round, Snippet
from webon.search.stored import snippets_from_json, snippets_to_json

FORMAT_VERSION = 2  # 1 has neither variants nor pages
_LONGEST_STEM = 50  # at four bytes a character, still a legal file name


class IncompleteRecordingError(WebonError):
    """The recorded look-up had failures, which a replay must not turn into misses."""

    def __init__(self, recorded: Round) -> None:
        super().__init__("; ".join(recorded.failures))
        self.recorded = recorded


@dataclass(frozen=True)
class Recording:
    """`variants` are by their spelling, and `pages` by the spelling that they were read for and their URL."""

    as_written: Round = field(default_factory=Round)
    variants: Mapping[str, Round] = field(default_factory=dict)
    pages: Mapping[tuple[str, str], Snippet] = field(default_factory=dict)

    @property
    def failed(self) -> bool:
        return any(one.failures for one in (self.as_written, *self.variants.values()))


def file_for(folder: Path, name: str) -> Path:
    name = normalize(name)
    stem = re.sub(f"[^{HAN_RANGES}0-9A-Za-z]", "_", name)[:_LONGEST_STEM]
    if stem != name or re.search("[A-Za-z]", name):  # some file systems ignore case
        stem += "-" + hashlib.sha256(name.encode()).hexdigest()[:10]
    return folder / f"{stem}.json"


def refuse_newer(file: Path, version: int, readable: int) -> None:
    if version > readable:
        raise WebonError(
            f"{file}: recording format {version} is newer than this webon reads ({readable}); upgrade webon"
        )


def read_recording(file: Path) -> Recording | None:
    """None if there is no such file."""
    try:
        content = json.loads(file.read_bytes())
        version = content.get("format") if isinstance(content, dict) else None
        if type(version) is not int:
            raise ValueError("it has no format version")
        refuse_newer(file, version, FORMAT_VERSION)
        variants = {normalize(item["name"]): _round_from(item) for item in _named(content, "variants")}
        pages = {}
        for item in _named(content, "pages"):
            name = normalize(item.pop("name"))
            (page,) = snippets_from_json([item])
            pages[name, page.url] = page
        return Recording(_round_from(content), variants, pages)
    except FileNotFoundError:
        return None
    except OSError as error:
        raise WebonError(f"{file}: cannot read the recording: {error.strerror}") from None
    except (ValueError, RecursionError) as error:
        raise WebonError(f"{file}: not a webon recording: {error}") from None


def _round_from(part: dict[str, Any]) -> Round:
    failures = part.get("failures", [])
    if not isinstance(failures, list) or not all(isinstance(failure, str) for failure in failures):
        raise ValueError("failures must be a list of strings")
    return Round(snippets_from_json(part.get("snippets")), tuple(failures))


def _named(content: dict[str, Any], key: str) -> list[dict[str, Any]]:
    items = content.get(key, [])
    if isinstance(items, list) and all(type(one) is dict and type(one.get("name")) is str for one in items):
        return items
    raise ValueError(f"{key} must be a list of objects with a name")


class Recorder:
    """Writes into one folder, leaving out the results of the `withheld` backends."""

    def __init__(self, folder: Path, withheld: Collection[str], say: Callable[[str], None]) -> None:
        self.folder, self.withheld, self.say = folder, withheld, say
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            reason = "it is a file" if isinstance(error, FileExistsError) else error.strerror
            raise WebonError(f"cannot record into {folder}: {reason}") from None
        if not os.access(folder, os.W_OK | os.X_OK):
            raise WebonError(f"cannot record into {folder}: it is not writable")
        for name in sorted(withheld):
            say(f"{name}'s results are not recorded; if your plan allows it, set store in [backend.{name}]")

    def start(self, name: str) -> "Take":
        return Take(self, name)


class Take:
    """The recording of one look-up. It is saved after every round, since any round may be the last."""

    def __init__(self, recorder: Recorder, name: str) -> None:
        self._recorder, self._name = recorder, name
        self._file = file_for(recorder.folder, name)
        earlier = read_recording(self._file)  # refuses to overwrite a file that is not ours
        self._earlier = self._file.read_bytes() if earlier and not earlier.failed else None
        self._rounds: list[Round] = []
        self._pages: dict[tuple[str, str], Snippet] = {}

    def add(self, found: Round) -> None:
        self._rounds.append(found)
        self._save()

    def add_page(self, query: Query, page: Snippet) -> None:
        if page.backend not in self._recorder.withheld:
            self._pages[query.name, page.url] = page
            self._save()

    def _part(self, name: str, rounds: list[Round]) -> dict[str, Any]:
        snippets = [snippet for one in rounds for snippet in one.snippets]
        failures = [failure for one in rounds for failure in one.failures]
        withheld = sorted({one.backend for one in snippets if one.backend in self._recorder.withheld})
        return {
            "name": name,
            "clues": [" ".join(query.clues) for query in dict.fromkeys(one.query for one in rounds)],
            "snippets": snippets_to_json(one for one in snippets if one.backend not in withheld),
            "failures": [*failures, *(f"{backend}'s results were not recorded" for backend in withheld)],
        }

    def _save(self) -> None:
        if self._earlier and any(one.failures for one in self._rounds):
            self._recorder.say("where a search failed, the earlier recording of that name was kept")
            self._write(self._earlier)
            return
        variants: dict[str, list[Round]] = {}
        for one in self._rounds:
            if one.query.is_variant:
                variants.setdefault(one.query.name, []).append(one)
        later = {
            "variants": [self._part(name, rounds) for name, rounds in variants.items()],
            "pages": [{"name": key[0], **snippets_to_json([page])[0]} for key, page in self._pages.items()],
        }
        content = {
            "format": FORMAT_VERSION if any(later.values()) else 1,  # the oldest that can hold it
            **self._part(self._name, [one for one in self._rounds if not one.query.is_variant]),
            **{key: items for key, items in later.items() if items},
        }
        text = json.dumps(content, ensure_ascii=False, indent=2) + "\n"
        self._write(text.encode(errors="backslashreplace"))

    def _write(self, content: bytes) -> None:
        draft = self._file.with_name(f".{os.getpid()}-{threading.get_ident()}.part")
        try:
            draft.write_bytes(content)
            draft.replace(self._file)
        except OSError as error:
            draft.unlink(missing_ok=True)
            raise WebonError(f"cannot write the recording {self._file}: {error.strerror}") from None
