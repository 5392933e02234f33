"""CC-CEDICT's entries as snippets. It needs no set-up and no network."""

from urllib.parse import quote

from webon.names import cedict
from webon.names.english import exact_key
from webon.search.protocol import Query, Snippet

_ENTRY_URL = "https://www.mdbg.net/chinese/dictionary?wdqb="


class CedictBackend:
    name = "cedict"
    uses_clues = False

    def search(self, query: Query) -> list[Snippet]:
        snippets = []
        for english in cedict.proper_names(query.name):
            for entry in cedict.entries(query.name):
                text = f"{entry.traditional} {entry.simplified} [{entry.reading}] /{'/'.join(entry.glosses)}/"
                # A town, a person or a book may share the name, but is not the organization asked for.
                is_other = (
                    cedict.place_names(query.name) or cedict.meanings(query.name) or cedict.is_person(entry)
                )
                if exact_key(english) in exact_key(text) and not is_other:
                    snippets.append(
                        Snippet(_ENTRY_URL + quote(entry.simplified), "CC-CEDICT", text, self.name, english)
                    )
                    break
        return snippets
