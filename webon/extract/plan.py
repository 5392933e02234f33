"""Which queries to send for a name, in which order.

An engine may demand every word, and then one wrong clue loses the page; without a clue, its snippet shows
the Chinese alone. The orders below did best on a simulated engine of that kind (docs/figures.md).
"""

from collections.abc import Sequence

from webon.extract.clues import ClueChooser
from webon.generate.parse import Parse
from webon.model.folder import Model
from webon.model.phrases import Guess
from webon.names.anatomy import dissect
from webon.names.english import content_words, strip_legal_form
from webon.names.normalize import is_traditional, other_script
from webon.search.protocol import Query

_GUESSES_COMPARED = 6
_HINTS, _PROPOSED_CLUES = 4, 2
_SHORTEST_STEM = 6  # a shorter one may be another firm's too
# What filings and encyclopedias call the field, in simplified and in traditional script.
_COMPANY_LABELS, _OTHER_LABELS = ("英文名称", "英文名稱"), ("外文名", "英文")


class QueryPlanner:
    def __init__(self, model: Model) -> None:
        self._chooser = ClueChooser(model)

    def queries(self, name: str, parsed: Parse, guesses: Sequence[Guess]) -> list[Query]:
        """For the name as written, the likeliest to show its English first."""
        clues, agreed = self._chooser.clues(parsed.words), _agreed_words(guesses)
        safe = [clue for clue in clues if clue in agreed][:2]
        script = is_traditional(name)
        if parsed.anatomy.legal_form:
            plan = [[], [_COMPANY_LABELS[script]], safe]
        elif parsed.parent:  # a unit's English stands in papers, far from its Chinese and beside other units'
            own = self._chooser.clues([word for word in parsed.words if word.start >= parsed.parent_end])
            plan = [agreed, own[:1], own[:2], []]
        else:
            plan = [[_OTHER_LABELS[script]], safe, []]
        return list(dict.fromkeys(Query(name, tuple(words), hints=tuple(clues[:_HINTS])) for words in plan))

    @staticmethod
    def for_proposal(name: str, proposed: str, earlier: Sequence[Query]) -> Query:
        """The words of an LLM's name that no query has had, such as a brand."""
        words = [word for word in content_words(strip_legal_form(proposed)[0])[0] if word.isalpha()]
        tried = {word.lower() for query in earlier for word in (*query.clues, *query.hints)}
        fresh = [word for word in dict.fromkeys(words) if word.lower() not in tried]
        return Query(name, tuple(fresh[:_PROPOSED_CLUES]), hints=tuple([*fresh, *words][:_HINTS]))

    @staticmethod
    def variants(query: Query) -> list[Query]:
        """For a name that no page has as written."""
        anatomy, names = dissect(query.name), [other_script(query.name)]
        if anatomy.legal_form and not anatomy.afterword and len(anatomy.stem) >= _SHORTEST_STEM:
            names.append(query.name[: -len(anatomy.legal_form)])
        return [Query(name, is_variant=True, hints=query.hints) for name in names if name != query.name]


def _agreed_words(guesses: Sequence[Guess]) -> list[str]:
    """The words that all of our best guesses have."""
    full = (guess.english for guess in guesses[:_GUESSES_COMPARED] if not guess.omits)
    first, *others = [content_words(strip_legal_form(english)[0])[0] for english in full] or [[]]
    return [
        word for word in dict.fromkeys(first) if word.isalpha() and all(word in other for other in others)
    ]
