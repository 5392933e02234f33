"""Replays what `--record` saved."""

from pathlib import Path

from webon.errors import WebonError
from webon.names.normalize import other_script
from webon.search.protocol import Query, Snippet
from webon.search.recording import IncompleteRecordingError, file_for, read_recording


class RecordedBackend:
    name = "recorded"
    uses_clues = False

    def __init__(self, folder: str) -> None:
        self._folder = Path(folder)
        if not self._folder.is_dir():
            raise WebonError(f"there is no folder of recordings at {folder}; `--record DIR` makes one")

    def search(self, query: Query) -> list[Snippet]:
        recorded = read_recording(file_for(self._folder, query.name))
        recorded = recorded or read_recording(file_for(self._folder, other_script(query.name)))
        if recorded and recorded.failures:
            raise IncompleteRecordingError(recorded)
        return list(recorded.snippets) if recorded else []
