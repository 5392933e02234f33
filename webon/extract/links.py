"""Which English words may translate which words of one Chinese name."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from webon.generate.parse import Parse
from webon.model.folder import Model
from webon.model.phrases import Guess, Kind, Via
from webon.model.sounds import letters_of
from webon.names.anatomy import OPTIONAL_WORDS, final_keyword
from webon.names.chunker import Label
from webon.names.english import STOP_WORDS, content_words, stem, strip_legal_form
from webon.names.normalize import HAN, fold
from webon.names.numbers import chinese_numbers, english_number
from webon.names.pinyin import syllables
from webon.names.places import english_places
from webon.names.segmenter import Word
from webon.names.wade_giles import wade_giles

# All set by hand. A link's weight runs from 0 to 1.
WEAK_LINK = 0.5
_LONGEST_PART = 7
_LEAST_CHANCE, _LEAST_CHANCE_FOR_A_PART = 0.008, 0.08  # of a translation: for a word, and any other stretch
_LEAST_WEIGHT, _WEIGHT_SLOPE = 0.3, 0.85  # on the square root of that chance
_LONE_CHARACTER_WEIGHT, _INITIALS_WEIGHT, _ESTABLISHED_WEIGHT, _SOUND_WEIGHT = 0.6, 0.7, 0.8, 0.85
_HINT_WEIGHT = 0.45
_LEAST_SIMILARITY = 0.45  # in sound
_SEVERAL_WORDS = 1.3  # the expected number of English words above which a stretch is a phrase


@dataclass
class Link:
    """What one English word or phrase may stand for."""

    rows: dict[int, float] = field(default_factory=dict)  # by Chinese word, for the one-to-one matching
    weight: float = 0.0  # the best link to any stretch of the name, word or not
    mask: int = 0  # a bit for each character of those stretches


NO_LINK = Link()
# For each English text, the mask and weight of each stretch that it may stand for. Few are ever on a page.
_Table = dict[str, list[tuple[int, float]]]


def mask_of(start: int, end: int) -> int:
    return (1 << end) - (1 << start)


@lru_cache(maxsize=8192)
def _run_together(english: str) -> str:
    return letters_of("".join(content_words(english)[0]))


def _weight(chance: float) -> float:
    return min(1.0, _LEAST_WEIGHT + _WEIGHT_SLOPE * math.sqrt(chance))


class NameLinks:
    def __init__(self, parsed: Parse, guesses: Sequence[Guess], model: Model) -> None:
        self._model = model
        text, words = parsed.anatomy.stem, list(parsed.words)
        self.aside_mask = 0
        for aside in parsed.all_asides:
            label = Label.LOCATION if english_places(aside) else Label.MODIFIER
            words.append(Word(len(text), len(text) + len(aside), fold(aside), label))
            self.aside_mask |= mask_of(len(text), len(text) + len(aside)) * (label == Label.LOCATION)
            text += aside
        self.text, self.key = text, fold(text)
        self.words = [w for w in words if w.text not in OPTIONAL_WORDS and w.text.isalnum()] or words
        self.word_masks = [mask_of(word.start, word.end) for word in self.words]
        self.mask = sum(self.word_masks)
        self.parent_mask = self.mask & mask_of(0, parsed.parent_end)
        self.ordinals = {value for _, _, value, ordinal in chinese_numbers(self.key) if ordinal}
        self._sounds = [letters_of(syllable) for syllable in syllables(text)]
        self._by_stem: _Table = defaultdict(list)
        self._by_letters: _Table = defaultdict(list)  # spelled-out forms, and phrases run together
        self._heard: dict[str, Link] = {}
        self._numbers = {value: (start, end) for start, end, value, _ in chinese_numbers(self.key)}
        known = [model.lexicon.known_prefixes(self.key[at:]) for at in range(len(self.key))]
        for start, end in sorted(self._stretches(), key=lambda span: span[1] - span[0]):
            self._add_stretch(start, end, self.key[start:end] in known[start])
        ours = next((guess for guess in guesses if guess.generator == "webon"), None)
        for phrase in ours.draft.phrases if ours and ours.draft else ():
            if phrase.kind == Kind.PARENT or phrase.via == Via.USER:
                self._add_established(mask_of(phrase.start, phrase.end), phrase.target)
        for guess in guesses:
            if guess.generator == "llm":
                self._add_proposed(guess.english)

    def _stretches(self) -> Iterator[tuple[int, int]]:
        """Every short stretch, as the segmenter may be wrong, but no whole name: its words speak for it."""
        for start in range(len(self.key)):
            for end in range(start + 1, min(len(self.key), start + _LONGEST_PART) + 1):
                part = self.key[start:end]
                if len(part) < 4 or len(final_keyword(part)) < 2 or mask_of(start, end) in self.word_masks:
                    yield start, end
        yield from ((word.start, word.end) for word in self.words if len(word.text) > _LONGEST_PART)

    def _link(self, stretches: Iterable[tuple[int, float]]) -> Link:
        link = Link()
        for mask, weight in stretches:
            link.weight, link.mask = max(link.weight, weight), link.mask | mask
            for row, own in enumerate(self.word_masks):
                if own & mask:
                    share = (own & mask).bit_count() / (own | mask).bit_count()
                    link.rows[row] = max(link.rows.get(row, 0), weight * share)
        return link

    def _add_stretch(self, start: int, end: int, is_known: bool) -> None:
        part, lexicon = self.key[start:end], self._model.lexicon
        mask = mask_of(start, end)
        is_word = mask in self.word_masks
        doubt = 1.0 if is_word or end - start > 1 else _LONE_CHARACTER_WEIGHT
        if is_known:
            translations, least = (
                lexicon.translations(part),
                _LEAST_CHANCE if is_word else _LEAST_CHANCE_FOR_A_PART,
            )
            # Where a stretch takes several English words, none of them stands for all of it.
            is_phrase = not is_word and len(part) > 2 and sum(translations.values()) > _SEVERAL_WORDS
            for english, chance in translations.items():
                if chance > least and not (is_phrase and stem(english) in self._by_stem):
                    self._by_stem[stem(english)].append((mask, doubt * _weight(chance)))
        for sense in lexicon.senses(part) if is_word else ():
            self._by_letters[_run_together(sense.target)].append((mask, _weight(sense.share)))
        for place in english_places(part):
            self._by_letters[_run_together(place)].append((mask, 1.0))
        if end - start < 6 and (is_word or end - start > 1 or self._is_proper(mask)):
            spelled = {"".join(self._sounds[start:end])}
            if is_word and HAN.match(part):
                spelled.add(letters_of(wade_giles(self.text[start:end])))
                spelled.add("".join(lexicon.cantonese.get(char, "?")[0] for char in part).lower())
                spelled.add("".join(syllables(self.text[start:end])).replace("ü", "v"))
            for letters in filter(None, spelled):
                self._by_letters[letters].append((mask, doubt))

    def _is_proper(self, mask: int) -> bool:
        return any(
            own & mask and w.label in (Label.NAME, Label.LOCATION)
            for w, own in zip(self.words, self.word_masks, strict=True)
        )

    def _add_established(self, mask: int, english: str) -> None:
        """A known name for a part: its unlinked words stand for whatever its linked ones leave over."""
        words = content_words(english)[0]
        rest, unlinked = mask, [word for word in words if not self.of(word).mask & mask]
        for word in words:
            rest &= ~self.of(word).mask
        for word in unlinked:
            self._by_stem[stem(word.lower())].append((rest or mask & -mask, _ESTABLISHED_WEIGHT))
        if len(words) > 2:
            self._by_letters["".join(word[0] for word in words).lower()].append((mask, _INITIALS_WEIGHT))

    def _add_proposed(self, english: str) -> None:
        """An LLM's words may stand for Chinese that nothing else in its name does, but never for more."""
        words = content_words(strip_legal_form(english)[0])[0]
        said = 0
        for word in words:
            said |= self.of(word).mask
        if rest := sum(mask_of(word.start, word.end) for word in self.missing(said)):
            for word in [word for word in words if not self.of(word).mask]:
                self._by_stem[stem(word.lower())].append((rest, _ESTABLISHED_WEIGHT))

    def missing(self, mask: int) -> list[Word]:
        """The words that have no character in the mask."""
        return [word for word, own in zip(self.words, self.word_masks, strict=True) if not own & mask]

    def hints(self) -> set[str]:
        """Openings of linked words, for a quick test of whether a sentence is worth reading."""
        return {
            text[:5]
            for table in (self._by_stem, self._by_letters)
            for text, stretches in table.items()
            if len(text) > 3
            for _, weight in stretches
            if weight > _HINT_WEIGHT
        }

    def phrase(self, letters: str) -> Link | None:
        return self._link(self._by_letters[letters]) if letters in self._by_letters else None

    def of(self, word: str) -> Link:
        """The links of one word as it is written, by lexicon, romanization, number or initials."""
        lower = word.lower()
        if lower in STOP_WORDS:
            return NO_LINK
        if (value := english_number(lower)) in self._numbers:
            return self._new(*self._numbers[value], 1.0)
        by_stem = self._by_stem.get(stem(lower.replace("'", "")), [])
        if stretches := by_stem + self._by_letters.get(letters_of(lower), []):
            return self._link(stretches)
        if word.isupper() and 1 < len(word) < 7:
            start = "".join(sound[:1] or "?" for sound in self._sounds).find(lower)
            if start >= 0 and self._is_proper(mask_of(start, start + len(word))):
                return self._new(start, start + len(word), _INITIALS_WEIGHT)
        return NO_LINK

    def heard(self, word: str) -> Link:
        """The link of a word that only sounds like a brand, or like half of a long one."""
        if word not in self._heard:
            sounds, options = self._model.sounds, [(_LEAST_SIMILARITY, 0, 0)]
            for start, end, _, label in self.words:
                cuts = range(start + 2, end - 1) if end - start < 10 else ()
                stretches = [(start, end), *((start, cut) for cut in cuts), *((cut, end) for cut in cuts)]
                for left, right in stretches if label in (Label.NAME, Label.LOCATION) else ():
                    if sounds.may_start_alike(self.text[left:right], word):
                        options.append((sounds.similarity(self.text[left:right], word), left, right))
            similarity, start, end = max(options)
            self._heard[word] = self._new(start, end, _SOUND_WEIGHT * similarity) if end else NO_LINK
        return self._heard[word]

    def _new(self, start: int, end: int, weight: float) -> Link:
        return self._link([(mask_of(start, end), weight)])
