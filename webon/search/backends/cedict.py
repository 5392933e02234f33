"""CC-CEDICT's entries as snippets. It needs no set-up and no network."""

from webon.names.glossed_bodies import glossed_names, source_entry
from webon.search.protocol import Query, Snippet


class CedictBackend:
    name = "cedict"
    uses_clues = False

    def search(self, query: Query) -> list[Snippet]:
        names = glossed_names(query.name)
        entries = (source_entry(query.name, english) for english in names)
        return [
            Snippet(entry.url, "CC-CEDICT", entry.line, self.name, english)
            for english, entry in zip(names, entries, strict=True)
        ]
