"""Windows that must never be reported, however the ranker might like them."""

from webon.extract.layout import STRONG_TIES, Layout, Tie
from webon.extract.links import NameLinks
from webon.extract.vocabulary import Vocabulary
from webon.extract.windows import Window
from webon.generate.lexicon import Lexicon
from webon.generate.sounds import letters_of
from webon.names.chunker import KEYWORD, LOCATION
from webon.names.english import LEGAL_WORDS, STOP_WORDS, stem
from webon.names.numbers import english_number
from webon.names.pinyin import romanize
from webon.names.tables import word_set

_FOREIGN, _HEADS, _HOLDING = (word_set("english_words", kind) for kind in ("foreign", "head", "holding"))
_NUMERALS = set("一二三四五六七八九十〇零百千0123456789")


class Guards:
    def __init__(self, links: NameLinks, vocabulary: Vocabulary, lexicon: Lexicon, is_company: bool) -> None:
        self._links, self._vocabulary, self._lexicon, self._is_company = (
            links,
            vocabulary,
            lexicon,
            is_company,
        )
        self._longer_names: dict[int, set[str]] = {}

    def objection(self, window: Window) -> str:
        """Why the window cannot be the name, or "" if it may be."""
        if window.tie == Tie.OTHER:
            return "it is given as the English of something else"
        if window.sentence.layout.is_cut(*window.span):
            return "the snippet cuts it off"
        if self._is_ragged(window):
            return "it is no whole name"
        if self._has_another_number(window):
            return "its number differs"
        if self._is_a_relative(window):
            return "it names a parent, branch or sibling"
        return "it belongs to a longer name" if self._is_of_a_longer_name(window) else ""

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
        runs = list(zip(*([token.lower for token in tokens[at:]] for at in range(4)), strict=False))
        if len(set(runs)) < len(runs) and not any(token.lower in ("and", "&") for token in tokens):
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
            return not (is_explained or _NUMERALS & set(self._links.key) or window.tie in STRONG_TIES)
        return (
            bool(ours) and window.tie not in STRONG_TIES and not any(token.text.isdigit() for token in tokens)
        )

    def _is_a_relative(self, window: Window) -> bool:
        links = self._links
        if links.parent_mask and window.mask & links.parent_mask and not self._names_the_unit(window):
            return True
        if window.tie in STRONG_TIES:
            return False
        missing = [
            word for word, mask in zip(links.words, links.word_masks, strict=True) if not mask & window.mask
        ]
        other_place = any(map(self._vocabulary.is_place, window.unlinked))
        if (
            other_place and any(word.label == LOCATION for word in missing)
        ) or links.aside_mask & ~window.mask:
            return True
        if (
            window.tie == Tie.NONE
            and _HEADS.intersection(window.unlinked)
            and not any(w.label == KEYWORD for w in missing)
        ):
            return self._is_company or not links.parent_mask
        if window.tie == Tie.NONE and not missing and not links.parent_mask and self._has_spare_word(window):
            return True
        if self._is_company and window.tie == Tie.NONE:
            drops_group = any(word.text in ("集团", "控股") for word in missing)
            return drops_group or other_place or bool(_HOLDING.intersection(window.unlinked))
        return False

    def _has_spare_word(self, window: Window) -> bool:
        """Whether an ordinary word, such as the Normal of a normal university, has no Chinese of its own."""
        matched = {column for _, column in window.matching.links}
        spare = (unit for at, unit in enumerate(window.units) if at not in matched and unit.link.weight < 0.5)
        return any(self._vocabulary.is_ordinary(window.sentence.tokens[unit.first].lower) for unit in spare)

    def _names_the_unit(self, window: Window) -> bool:
        """Whether a nested name's window has more in it than the parent's words."""
        links = self._links
        parent_words = sum(bool(mask & links.parent_mask) for mask in links.word_masks)
        own = links.mask & ~links.parent_mask
        only_own = any(
            unit.link.mask & own and not unit.link.mask & links.parent_mask for unit in window.units
        )
        return only_own or len(window.units) > parent_words

    def _is_of_a_longer_name(self, window: Window) -> bool:
        sentence = window.sentence
        if window.is_within_tie and sentence.tied_to and sentence.tied_to.left:
            # The Chinese may be the end of a longer name; then the English has a word more than ours.
            piece = sentence.units[: max(window.stop, self._first_comma(window))]
            if any(not unit.link.weight for unit in piece):
                return True
        if window.tie in STRONG_TIES:
            return False
        neighbours = self._fused_neighbours(window)
        if any(self._vocabulary.is_ordinary(word) and word not in _FOREIGN for word in neighbours):
            return True
        longer = self._words_of_longer_names(sentence.layout)
        return any(stem(word) in longer for word in (*window.unlinked, *neighbours[:1]) if word)

    @staticmethod
    def _first_comma(window: Window) -> int:
        tokens, units = window.sentence.tokens, window.sentence.units[: window.sentence.tie_reach]
        return next((at for at, unit in enumerate(units) if at and "," in tokens[unit.first].gap), len(units))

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
            self._longer_names[id(layout)] = {
                stem(word)
                for text in additions
                for word in (letters_of(romanize(text)), *self._lexicon.translations(text))
            }
        return self._longer_names[id(layout)]
