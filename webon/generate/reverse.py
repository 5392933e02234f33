"""English to Chinese: the joint model run the other way."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import pairwise

from webon.generate.joint import JointDecoder
from webon.generate.reranker import rerank
from webon.model.features import Features, Measures
from webon.model.folder import Model
from webon.model.network import log_softmax
from webon.model.phrases import KINDS, Draft, Frame, Guess, Kind, Phrase, Setting, Via
from webon.model.sounds import letters_of
from webon.names import cedict
from webon.names.english import content_words, strip_legal_form
from webon.names.numbers import chinese_ordinal, english_number
from webon.names.pinyin import readings
from webon.names.tables import mapping, word_set

_LONGEST_PHRASE = 4
_DRAFTS = 20
_LIMITED_COMPANY = "有限公司"
_LOOSE = (Via.CEDICT, Via.ROMANIZED, Via.SOUND, Via.GLOSS)
# Set by hand, as a rough order of trust: a translation's chance among the unseen phrases of its kind.
_PLACE_CHANCE, _VERBATIM_CHANCE, _NAME_CHANCE, _GLOSS_CHANCE = 1e-2, 1e-3, 1e-4, 1e-5
_LETTER_COST = 2.2  # set by hand: stands for -log p(letter) in a foreign word
_LEGAL_FORM_CHANCE = 0.5  # with shares or without


def english_frame(glues: Sequence[str], is_company: bool) -> Frame:
    return Frame(
        len(glues), is_company, Setting.UNKNOWN, {at: glue for at, glue in enumerate(glues) if glue}, {}
    )


class ReverseGenerator:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._unknown = lru_cache(maxsize=4096)(self._guess_word)

    def generate(self, english: str) -> list[Guess]:
        """Distinct names in simplified Chinese, best first."""
        stem, legal_form = strip_legal_form(english)
        words, glues = content_words(stem)
        if not words:
            words, glues = [stem], [""]
        is_limited = any(mark in legal_form.lower() for mark in word_set("english_words", "limited"))
        ending = _LIMITED_COMPANY if is_limited else "公司" if legal_form else ""
        drafts, frame = self.drafts(words, glues, is_limited)
        ranked = rerank(describe_reverse(drafts, frame), self._model.to_chinese.reranker)
        # The legal form is a guess on top: English does not show whether the company has shares.
        doubt = _LEGAL_FORM_CHANCE if is_limited else 1.0
        return [Guess(drafts[at].chinese() + ending, chance * doubt, drafts[at]) for at, chance in ranked]

    def drafts(
        self, words: Sequence[str], glues: Sequence[str], is_company: bool
    ) -> tuple[list[Draft], Frame]:
        joint, frame = JointDecoder(self._model.to_chinese), english_frame(glues, is_company)
        mappings = joint.mappings([list(self._phrases(words, start)) for start in range(len(words))], frame)
        arcs = joint.arcs(list(dict.fromkeys(one for _, path in mappings for one in path)), frame)
        distinct: dict[str, Draft] = {}
        for draft in joint.drafts(mappings, arcs, _DRAFTS):
            distinct.setdefault(draft.chinese(), draft)
        return list(distinct.values()), frame

    def _phrases(self, words: Sequence[str], start: int) -> Iterator[Phrase]:
        table = self._model.reverse_lexicon
        for end in range(start + 1, min(len(words), start + _LONGEST_PHRASE) + 1):
            source = " ".join(words[start:end]).lower()
            is_ordinal = english_number(source) is not None and not source.isdigit()
            senses = () if is_ordinal else table.senses(source)[:6]
            for target, kind, count, chance, share, _ in senses:
                yield Phrase(start, end, source, target, kind, Via.LEXICON, chance, share, count)
            if end == start + 1 and sum(sense.count for sense in senses) < 3:
                for target, kind, via, chance in self._unknown(words[start]):
                    if target not in [sense.target for sense in senses]:
                        yield Phrase(start, end, source, target, kind, via, chance * table.novelty(kind))

    def _guess_word(self, word: str) -> list[tuple[str, Kind, Via, float]]:
        if (value := english_number(word.lower())) is not None and not word.isdigit():
            return [(chinese_ordinal(value), Kind.NUMBER, Via.NUMBER, 1.0)]
        found = [
            (zh, Kind.PLACE, Via.PLACE, _PLACE_CHANCE)
            for zh, en in mapping("places").items()
            if en == word.title()
        ]
        for chinese in cedict.words_glossed(word.title())[:2]:
            found.append(
                (
                    chinese,
                    Kind.PLACE if cedict.place_names(chinese) else Kind.FOREIGN,
                    Via.CEDICT,
                    _NAME_CHANCE,
                )
            )
        found += [
            (chinese, Kind.MODIFIER, Via.GLOSS, _GLOSS_CHANCE)
            for chinese in cedict.words_glossed(word.lower())[:2]
        ]
        letters = letters_of(word)
        if len(letters) == len(word.replace("'", "")) < 30 and not (word.isupper() and len(word) < 5):
            for kind, via, pieces in (
                (Kind.PINYIN, Via.ROMANIZED, self._by_syllable),
                (Kind.FOREIGN, Via.SOUND, self._by_letters),
            ):
                if best := _cheapest_cover(letters, pieces):
                    found.append((best[1], kind, via, math.exp(-best[0])))
        return found or [(word, Kind.VERBATIM, Via.VERBATIM, _VERBATIM_CHANCE)]

    @cached_property
    def _by_syllable(self) -> dict[str, tuple[float, str]]:
        """The commonest brand character for each syllable."""
        costs = sorted(self._model.lexicon.brand_costs.items(), key=lambda item: -item[1])
        return {letters_of(readings(char)[0]): (cost, char) for char, cost in costs if readings(char)}

    @cached_property
    def _by_letters(self) -> dict[str, tuple[float, str]]:
        best: dict[str, tuple[float, str]] = {}
        for char in self._model.speller.characters:
            for letters, weight in self._model.speller.chunks(char).items():
                option = (_LETTER_COST * len(letters) - weight, char)
                best[letters] = min(best.get(letters, option), option)
        return best


def _cheapest_cover(letters: str, pieces: dict[str, tuple[float, str]]) -> tuple[float, str] | None:
    best = {0: (0.0, "")}
    for end in range(1, len(letters) + 1):
        options = [
            (best[start][0] + piece[0], best[start][1] + piece[1])
            for start in range(max(0, end - 6), end)
            if start in best and (piece := pieces.get(letters[start:end]))
        ]
        if options:
            best[end] = min(options)
    return best.get(len(letters)) if letters else None


def describe_reverse(drafts: Sequence[Draft], frame: Frame) -> Features:
    measures = Measures.of(
        [
            {
                "mapping score": draft.mapping_score,
                "order score": draft.order_score,
                "log share": sum(math.log(phrase.share) for phrase in draft.phrases),
                "log count of the rarest phrase": math.log1p(min(phrase.count for phrase in draft.phrases)),
                "phrases": len(draft.phrases),
                "words": frame.size,
                "company": frame.is_company,
                **{f"phrases via {via}": sum(one.via == via for one in draft.phrases) for via in _LOOSE},
                **{
                    f"{kind.name.lower()} phrases": sum(one.kind == kind for one in draft.phrases)
                    for kind in KINDS
                },
            }
            for draft in drafts
        ]
    )
    standing = log_softmax(measures.column("mapping score") + measures.column("order score"))
    flags = [
        [
            *(f"{glue} {phrase.token}" for glue, phrase in zip(draft.glues, draft.phrases, strict=True)),
            *(f"{one.target}>{two.target}" for one, two in pairwise(draft.phrases)),
        ]
        for draft in drafts
    ]
    return Features(measures.adding({"joint standing": standing}), flags)
