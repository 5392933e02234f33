"""Which English words may translate which words of one Chinese name."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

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


def mask_of(start: int, end: int) -> int:
    return (1 << end) - (1 << start)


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
        self._by_stem: dict[str, Link] = {}
        self._by_letters: dict[str, Link] = {}  # spelled-out forms, and phrases run together
        self._heard: dict[str, Link] = {}
        self._numbers = {value: (start, end) for start, end, value, _ in chinese_numbers(self.key)}
        for start, end in sorted(self._stretches(), key=lambda span: span[1] - span[0]):
            self._add_stretch(start, end)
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
                if mask_of(start, end) in self.word_masks or len(part) < 4 or not final_keyword(part)[1:]:
                    yield start, end
        yield from ((word.start, word.end) for word in self.words if len(word.text) > _LONGEST_PART)

    def _add(self, table: dict[str, Link], english: str, mask: int, weight: float) -> None:
        link = table.setdefault(english, Link())
        link.weight, link.mask = max(link.weight, weight), link.mask | mask
        for row, own in enumerate(self.word_masks):
            if own & mask:
                share = (own & mask).bit_count() / (own | mask).bit_count()
                link.rows[row] = max(link.rows.get(row, 0), weight * share)

    def _add_stretch(self, start: int, end: int) -> None:
        part, lexicon = self.key[start:end], self._model.lexicon
        mask = mask_of(start, end)
        is_word = mask in self.word_masks
        doubt = 1.0 if is_word or end - start > 1 else _LONE_CHARACTER_WEIGHT
        translations = lexicon.translations(part)
        # Where a stretch takes several English words, none of them stands for all of it.
        is_phrase = not is_word and len(part) > 2 and sum(translations.values()) > _SEVERAL_WORDS
        for english, chance in translations.items():
            if chance > (_LEAST_CHANCE if is_word else _LEAST_CHANCE_FOR_A_PART) and not (
                is_phrase and stem(english) in self._by_stem
            ):
                self._add(self._by_stem, stem(english), mask, doubt * _weight(chance))
        phrases = [(sense.target, _weight(sense.share)) for sense in lexicon.senses(part) if is_word]
        for english, weight in (*phrases, *((place, 1.0) for place in english_places(part))):
            self._add(self._by_letters, letters_of("".join(content_words(english)[0])), mask, weight)
        if end - start < 6 and (is_word or end - start > 1 or self._is_proper(mask)):
            spelled = {"".join(self._sounds[start:end])}
            if is_word and HAN.match(part):
                spelled.add(letters_of(wade_giles(self.text[start:end])))
                spelled.add("".join(lexicon.cantonese.get(char, "?")[0] for char in part).lower())
                spelled.add("".join(syllables(self.text[start:end])).replace("ü", "v"))
            for letters in sorted(spelled - {""}):
                self._add(self._by_letters, letters, mask, doubt)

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
            self._add(self._by_stem, stem(word.lower()), rest or mask & -mask, _ESTABLISHED_WEIGHT)
        if len(words) > 2:
            self._add(self._by_letters, "".join(word[0] for word in words).lower(), mask, _INITIALS_WEIGHT)

    def _add_proposed(self, english: str) -> None:
        """An LLM's words may stand for Chinese that nothing else in its name does, but never for more."""
        words = content_words(strip_legal_form(english)[0])[0]
        said = 0
        for word in words:
            said |= self.of(word).mask
        if rest := sum(mask_of(word.start, word.end) for word in self.missing(said)):
            for word in [word for word in words if not self.of(word).mask]:
                self._add(self._by_stem, stem(word.lower()), rest, _ESTABLISHED_WEIGHT)

    def missing(self, mask: int) -> list[Word]:
        """The words that have no character in the mask."""
        return [word for word, own in zip(self.words, self.word_masks, strict=True) if not own & mask]

    def hints(self) -> set[str]:
        """Openings of linked words, for a quick test of whether a sentence is worth reading."""
        strong = (
            text
            for table in (self._by_stem, self._by_letters)
            for text in table
            if table[text].weight > _HINT_WEIGHT
        )
        return {text[:5] for text in strong if len(text) > 3}

    def phrase(self, letters: str) -> Link | None:
        return self._by_letters.get(letters)

    def of(self, word: str) -> Link:
        """The links of one word as it is written, by lexicon, romanization, number or initials."""
        lower = word.lower()
        if lower in STOP_WORDS:
            return NO_LINK
        if (value := english_number(lower)) in self._numbers:
            return self._new(*self._numbers[value], 1.0)
        by_stem, by_letters = (
            self._by_stem.get(stem(lower.replace("'", ""))),
            self._by_letters.get(letters_of(lower)),
        )
        if by_stem and by_letters:
            rows = {
                row: max(by_stem.rows.get(row, 0), by_letters.rows.get(row, 0))
                for row in by_stem.rows | by_letters.rows
            }
            return Link(rows, max(by_stem.weight, by_letters.weight), by_stem.mask | by_letters.mask)
        if link := by_stem or by_letters:
            return link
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
        table: dict[str, Link] = {}
        self._add(table, "", mask_of(start, end), weight)
        return table[""]
