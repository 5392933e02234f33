"""Every word of the tables that describe names, for finding those that begin at a point."""

from functools import cache
from itertools import accumulate

from webon.names.anatomy import CONJUNCTIONS, DIVISIONS, KEYWORDS
from webon.names.tables import mapping, word_set
from webon.names.terms import head_words, term_words
from webon.names.well_known import group_brands


@cache
def table_words() -> frozenset[str]:
    mute, openers, places = word_set("grammar_words", "mute"), mapping("openers"), mapping("places")
    return KEYWORDS.union(
        DIVISIONS, CONJUNCTIONS, mute, openers, places, group_brands(), head_words(), term_words()
    )


def table_prefixes(text: str) -> frozenset[str]:
    return table_words().intersection(accumulate(text))
