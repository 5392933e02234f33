"""Replays what `--record` saved."""

from pathlib import Path

from webon.errors import WebonError
from webon.names.normalize import normalize, other_script
from webon.search.protocol import Query, Round, Snippet
from webon.search.recording import IncompleteRecordingError, Recording, file_for, read_recording


class RecordedBackend:
    name = "recorded"
    uses_clues = False

    def __init__(self, folder: str) -> None:
        self._folder = Path(folder)
        if not self._folder.is_dir():
            raise WebonError(f"there is no folder of recordings at {folder}; `--record DIR` makes one")

    def search(self, query: Query) -> list[Snippet]:
        recorded = self._recording(query.name).as_written
        if recorded.failures:
            raise IncompleteRecordingError(recorded)
        return list(recorded.snippets)

    def variant(self, name: str, query: Query) -> Round | None:
        """What the look-up of `name` got for this variant of it, if it asked."""
        return self._recording(name).variants.get(normalize(query.name))

    def page(self, name: str, url: str, query: Query) -> Snippet | None:
        """What the look-up of `name` read there."""
        pages = self._recording(name).pages
        spellings = (normalize(query.name), normalize(other_script(query.name)))
        return next((pages[spelling, url] for spelling in spellings if (spelling, url) in pages), None)

    def _recording(self, name: str) -> Recording:
        recorded = read_recording(file_for(self._folder, name))
        return recorded or read_recording(file_for(self._folder, other_script(name))) or Recording()
