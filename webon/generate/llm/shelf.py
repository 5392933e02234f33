"""Where the LLM's replies are kept: in the cache, and in recordings."""

import json
from pathlib import Path
from typing import Any

from webon.errors import WebonError
from webon.files.atomic import atomic_text
from webon.generate.llm.messages import Language, Proposal
from webon.names.normalize import normalize
from webon.search.catalog import split_spec
from webon.search.gate import Run
from webon.search.protocol import Snippet
from webon.search.recording import Recorder, file_for, refuse_newer

FORMAT_VERSION = 1  # in each recording, and in the cache's keys; a new instruction needs a new one
_LABEL = "llm"  # in `webon cache stats`, and the folder inside a recording's


class ReplyShelf:
    """A reply is `{"english": ..., "known": ...}`, and empty if the LLM had no usable name."""

    def __init__(self, run: Run, address: str, model: str) -> None:
        self._run, self._address, self._model = run, address, model
        specs = map(split_spec, run.options.backends or run.config.backends)
        self._replayed = [Path(folder).expanduser() / _LABEL for name, folder in specs if name == "recorded"]
        record = run.options.record
        self._recording = None if record is None else Recorder(Path(record) / _LABEL, (), run.say).folder

    def get(self, name: str, language: Language) -> dict[str, Any] | None:
        for folder in self._replayed:
            recorded = _read(self._file(folder, name, language))
            if recorded and recorded.get("model") == self._model:
                return dict(recorded["reply"] or {})
        if self._run.refreshes:
            return None
        cached = self._run.cache.get(self._key(name, language))
        return None if cached is None else _reply_in(cached)

    def put(self, name: str, language: Language, proposal: Proposal | None) -> None:
        kept = [_as_snippet(proposal)] if proposal else []
        self._run.cache.put(self._key(name, language), _LABEL, kept, miss=not kept)

    def record(self, name: str, language: Language, proposal: Proposal | None) -> None:
        if self._recording:
            file = self._file(self._recording, name, language)
            _read(file)  # refuses to overwrite a file that is not ours
            reply = proposal and {"english": proposal.text, "known": proposal.known}
            content = {"format": FORMAT_VERSION, "name": name, "model": self._model, "reply": reply}
            with atomic_text(file) as stream:
                stream.write(json.dumps(content, ensure_ascii=False, indent=2) + "\n")

    def _key(self, name: str, language: Language) -> str:
        return json.dumps(
            [f"{_LABEL}{FORMAT_VERSION}", self._address, self._model, language, normalize(name)]
        )

    @staticmethod
    def _file(folder: Path, name: str, language: Language) -> Path:
        return file_for(folder, name).with_suffix(f".{language}.json")


def _as_snippet(proposal: Proposal) -> Snippet:
    """The cache holds only snippets, so a title stands for `known`."""
    return Snippet("", "known" if proposal.known else "", proposal.text)


def _reply_in(cached: tuple[Snippet, ...]) -> dict[str, Any]:
    return {"english": cached[0].text, "known": bool(cached[0].title)} if cached else {}


def _read(file: Path) -> dict[str, Any] | None:
    try:
        content = json.loads(file.read_bytes())
    except FileNotFoundError:
        return None
    except (ValueError, RecursionError):
        content = None
    version = content.get("format") if isinstance(content, dict) else None
    if type(version) is int:
        refuse_newer(file, version, FORMAT_VERSION)
    if type(version) is not int or not isinstance(content.get("reply", 0), dict | None):
        raise WebonError(f"{file}: not a webon recording of an LLM's reply")
    return dict(content)
