"""What speaks against a window. Most objections refuse it, however the ranker might like it."""

from collections.abc import Iterable, Iterator
from enum import Enum

from webon.extract.links import WEAK_LINK, NameLinks
from webon.extract.page.layout import Layout
from webon.extract.page.mentions import Edge
from webon.extract.page.ties import Tie
from webon.extract.vocabulary import Vocabulary
from webon.extract.windows import Window
from webon.model.lexicon import Lexicon
from webon.model.sounds import letters_of
from webon.names.chunker import Label
from webon.names.english import LEGAL_WORDS, STOP_WORDS, stem
from webon.names.numbers import english_number
from webon.names.pinyin import is_pinyin, romanize
from webon.names.segmenter import Word
from webon.names.tables import word_set
from webon.names.terms import has_head_noun

_FOREIGN, _HEADS, _HOLDING = (word_set("english_words", kind) for kind in ("foreign", "head", "holding"))
_WELL_KNOWN = 20  # times seen in training
_COMMON_CHARACTERS = set("大学院科")
_NUMERALS = set("一二三四五六七八九十〇零百千0123456789")


class Objection(Enum):
    ANOTHERS = "it is given as the English of something else"
    CUT = "the snippet cuts it off"
    RAGGED = "it is no whole name"
    NUMBER = "its number differs"
    LONGER_CHINESE = "it is given for a longer name"
    PARENT = "it names the parent"
    NO_NAME = "it looks like no name"
    RELATIVE = "it names a parent, branch or sibling"
    LONGER_ENGLISH = "it belongs to a longer name"

    @property
    def feature(self) -> str:
        return f"objection: {self.name.lower()}"


# A ranker that was trained with this weighs it itself; for an older one it refuses, as the others do.
# Left to weigh relatives and longer names too, the ranker found no more names, and took siblings.
WEIGHED = (Objection.NO_NAME,)


class Guards:
    def __init__(self, links: NameLinks, vocabulary: Vocabulary, lexicon: Lexicon, is_company: bool) -> None:
        self._links, self._vocabulary, self._lexicon, self._is_company = (
            links,
            vocabulary,
            lexicon,
            is_company,
        )
        self._longer_names: dict[int, set[str]] = {}

    def objections(self, window: Window) -> Iterator[Objection]:
        """What speaks against the window, the gravest first."""
        layout = window.sentence.layout
        if window.tie == Tie.OTHER or (not window.is_offered and window.key in layout.given_to_others):
            yield Objection.ANOTHERS
        if self._is_cut(window):
            yield Objection.CUT
        if self._is_ragged(window):
            yield Objection.RAGGED
        if self._has_another_number(window):
            yield Objection.NUMBER
        if self._is_for_a_longer_name(window):
            yield Objection.LONGER_CHINESE
        if self._names_the_parent(window):
            yield Objection.PARENT
        if self._is_no_name(window):
            yield Objection.NO_NAME
        if self._is_a_relative(window):
            yield Objection.RELATIVE
        if self._is_of_a_longer_name(window):
            yield Objection.LONGER_ENGLISH

    def _is_cut(self, window: Window) -> bool:
        """Whether a snippet's ellipsis touches the window, so that the name may go on beyond it."""
        sentence, (start, end) = window.sentence, window.span
        if window.token_span[0] == 1 and window.begin == 1 and window.tokens[0].gap == " ":
            start = sentence.tokens[0].start  # that word may be the stump of the name's first
        if self._links.parent_mask and not self._links.parent_mask & window.mask:
            end = sentence.tokens[-1].end  # the parent may be what is cut off
        is_closed = window.tokens[-1].lower in LEGAL_WORDS - {"co", "company"}
        return sentence.layout.is_cut_before(start) or (not is_closed and sentence.layout.is_cut_after(end))

    def _is_ragged(self, window: Window) -> bool:
        tokens, unlinked = window.tokens, window.unlinked
        depth = 0
        for token in tokens[1:]:
            for char in token.gap:
                depth += (char == "(") - (char == ")")
                if depth < 0:
                    return True
        after = window.sentence.layout.text[tokens[-1].end : tokens[-1].end + 2]
        if (depth and ")" not in after) or not any(token.text[:2].isalpha() for token in tokens):
            return True
        if any(word in _FOREIGN or (word.isdigit() and len(word) > 3) for word in unlinked):
            return True
        words = [token.lower for token in tokens]
        runs = list(zip(words, words[1:], words[2:], words[3:], strict=False))
        if len(set(runs)) < len(runs) and "and" not in words and "&" not in words:
            return True  # the name printed twice
        last, is_last_linked = tokens[-1], window.units[-1].link.weight > 0
        set_apart = len(tokens) > 1 and bool(set(last.gap) & set("(,")) and last.lower not in LEGAL_WORDS
        return set_apart and not is_last_linked and (last.text.isupper() or last.text.isdigit())

    def _has_another_number(self, window: Window) -> bool:
        tokens = window.tokens
        numbers = {
            english_number(token.lower)
            for at, token in enumerate(tokens)
            if not token.text.isdigit() or (at and tokens[at - 1].lower == "no")
        } - {None}
        ours = self._links.ordinals
        if ours and numbers:
            return numbers != ours
        if numbers:
            is_explained = not any(map(english_number, window.unlinked))
            return not (is_explained or _NUMERALS & set(self._links.key) or window.is_offered)
        return bool(ours) and not window.is_offered and not any(token.text.isdigit() for token in tokens)

    def _is_no_name(self, window: Window) -> bool:
        """Layout alone offers menus, tickers and cities too."""
        words, tokens = window.unlinked, window.tokens
        if window.tie in (Tie.LABEL, Tie.FIELD, Tie.FORMER) or tokens[-1].lower in LEGAL_WORDS:
            return False
        if len(tokens) == 1 and len(self._links.words) > 1:
            is_acronym = tokens[0].text.isupper() and len(tokens[0].text) < 7
            return is_acronym or self._vocabulary.is_place(tokens[0].lower) or not window.is_offered
        return len(words) == len(window.units) and not window.is_offered

    def _is_a_relative(self, window: Window) -> bool:
        links = self._links
        if window.is_offered or window.tie == Tie.FORMER:
            return False
        missing = links.missing(window.mask)
        if links.aside_mask & ~window.mask or self._has_a_substitute(window, missing):
            return True
        if window.tie != Tie.NONE:
            return False
        if _HEADS.intersection(window.unlinked) and not any(word.label == Label.KEYWORD for word in missing):
            return self._is_company or not links.parent_mask
        if self._is_company and any(
            word in _HOLDING or self._vocabulary.is_place(word) for word in window.unlinked
        ):
            return True
        # A unit's English is often loose, but one word more or less makes another university or company.
        drops_a_word = any(map(self._is_well_known, missing)) and not window.unlinked
        return not links.parent_mask and (drops_a_word or (not missing and self._has_spare_word(window)))

    def _is_well_known(self, word: Word) -> bool:
        is_ordinary = len(word.text) > 1 and word.label in (Label.MODIFIER, Label.KEYWORD)
        return is_ordinary and sum(sense.count for sense in self._lexicon.senses(word.text)) >= _WELL_KNOWN

    def _has_a_substitute(self, window: Window, missing: list[Word]) -> bool:
        """Whether a word of ours is missing, and one that plainly means something else is there instead."""
        vocabulary, unlinked = self._vocabulary, window.unlinked
        if any(word.label in (Label.LOCATION, Label.NAME) for word in missing) and any(
            vocabulary.is_place(word)
            or (len(word) > 4 and is_pinyin(word) and not vocabulary.is_ordinary(word))
            for word in unlinked
        ):
            return True
        ours = set(self._links.key) - _COMMON_CHARACTERS
        meanings = (vocabulary.chinese(word) for word in unlinked if vocabulary.is_ordinary(word))
        return any(map(self._is_well_known, missing)) and any(
            text and not ours & set(text) for text in meanings
        )

    def _has_spare_word(self, window: Window) -> bool:
        """Whether an ordinary word, such as the Normal of a normal university, has no Chinese of its own."""
        matched = {column for _, column in window.matching.links}
        spare = (
            unit for at, unit in enumerate(window.units) if at not in matched and unit.link.weight < WEAK_LINK
        )
        return any(self._vocabulary.is_ordinary(window.sentence.tokens[unit.first].lower) for unit in spare)

    def _names_the_parent(self, window: Window) -> bool:
        """Or anything else that our name only opens with. A company, though, may go by its brand alone."""
        links = self._links
        if links.parent_mask & window.mask and not self._names_the_unit(window):
            return True
        missing = links.missing(window.mask)
        lacks_the_end = (
            bool(missing) and missing == links.words[-len(missing) :] and missing[-1].label == Label.KEYWORD
        )
        has_head = has_head_noun(" ".join(token.text.title() for token in window.tokens))
        return lacks_the_end and not (window.unlinked or has_head or self._is_company)

    def _names_the_unit(self, window: Window) -> bool:
        """Whether a nested name's window has more in it than the parent's words."""
        links = self._links
        parent_words = sum(bool(mask & links.parent_mask) for mask in links.word_masks)
        own = links.mask & ~links.parent_mask
        only_own = any(
            unit.link.mask & own and not unit.link.mask & links.parent_mask for unit in window.units
        )
        return only_own or len(window.units) > parent_words

    def _is_for_a_longer_name(self, window: Window) -> bool:
        """Whether the English is tied to a name that only ends in ours."""
        sentence, mention = window.sentence, window.sentence.tied_to
        if not (mention and mention.edge and window.is_within_tie):
            return False
        if mention.edge == Edge.JOINED:
            return True
        added = self._stems_of(mention.left[-length:] for length in (2, 3, 4))
        words = (
            sentence.tokens[unit.first].lower
            for unit in sentence.units[: sentence.tie_reach]
            if not unit.link.weight
        )
        return any(stem(word) in added for word in words)

    def _is_of_a_longer_name(self, window: Window) -> bool:
        sentence = window.sentence
        if window.is_offered:
            return False
        neighbours = self._fused_neighbours(window)
        if any(self._vocabulary.is_ordinary(word) and word not in _FOREIGN for word in neighbours):
            return True
        if self._vocabulary.is_place(neighbours[0]) and not self._links.parent_mask:
            return True
        longer = self._words_of_longer_names(sentence.layout)
        return any(stem(word) in longer for word in (*window.unlinked, *neighbours[:1]) if word)

    @staticmethod
    def _fused_neighbours(window: Window) -> tuple[str, str]:
        """The capitalized words that the window runs on from and into, without any punctuation between."""
        tokens, (first, stop) = window.sentence.tokens, window.token_span
        left = right = ""
        if first and tokens[first].gap == " " and tokens[first - 1].text[0].isupper():
            left = tokens[first - 1].lower
        if tokens[stop - 1].lower not in LEGAL_WORDS:
            at = stop + (stop + 1 < len(tokens) and tokens[stop].lower in ("of", "&"))
            if (
                at < len(tokens)
                and tokens[at].text[0].isupper()
                and not (tokens[stop].gap + tokens[at].gap).strip(" ")
            ):
                right = tokens[at].lower
        elif stop + 1 < len(tokens) and tokens[stop + 1].lower == "branch":
            right = "branch"
        return ("" if left in STOP_WORDS else left), right

    def _words_of_longer_names(self, layout: Layout) -> set[str]:
        """Stems of what the page adds to our name, if it never has our name by itself."""
        if id(layout) not in self._longer_names:
            additions = []
            if not any(mention.stands_alone for mention in layout.mentions):
                for mention in layout.mentions[:6]:
                    additions += [mention.left[-length:] for length in (1, 2, 3) if mention.left]
                    additions += [mention.right[at : at + 2] for at in range(len(mention.right) - 1)]
            self._longer_names[id(layout)] = self._stems_of(additions)
        return self._longer_names[id(layout)]

    def _stems_of(self, texts: Iterable[str]) -> set[str]:
        return {
            stem(word)
            for text in texts
            for word in (letters_of(romanize(text)), *self._lexicon.translations(text))
        }
