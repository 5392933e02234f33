"""CC-CEDICT's entries as snippets. It needs no set-up and no network."""

from webon.names import cedict
from webon.names.english import exact_key
from webon.search.protocol import Query, Snippet


class CedictBackend:
    name = "cedict"
    uses_clues = False

    def search(self, query: Query) -> list[Snippet]:
        # A town, a person or a book may share the name, but is not the organization asked for.
        if cedict.place_names(query.name) or cedict.meanings(query.name):
            return []
        entries = [entry for entry in cedict.entries(query.name) if not cedict.is_person(entry)]
        snippets = []
        for english in cedict.proper_names(query.name):
            source = next((entry for entry in entries if exact_key(english) in exact_key(entry.line)), None)
            if source:
                snippets.append(Snippet(source.url, "CC-CEDICT", source.line, self.name, english))
        return snippets
