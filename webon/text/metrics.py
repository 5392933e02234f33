"""Scores for translations into English that weigh names: name-aware BLEU and NEWA (Li et al., 2013)."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from sacrebleu.metrics import BLEU, TER
from sacrebleu.tokenizers.tokenizer_13a import Tokenizer13a

from webon.errors import WebonError
from webon.names.english import plain_words
from webon.text.tagging.spans import TYPES, Name

MAX_ORDER = 4
# The paper leaves the width of the name penalty open. With 1, half the names or half as many again cost 12%.
NAME_PENALTY_WIDTH = 1.0

_tokenizer = Tokenizer13a()


@dataclass(frozen=True)
class Marked:
    """An English sentence and the names in it."""

    text: str
    names: Sequence[Name]

    @property
    def tokens(self) -> list[str]:
        return _tokens(self.text)

    @property
    def name_tokens(self) -> list[str]:
        return [token for name in self.names for token in _tokens(self.text[name.start : name.end])]


@dataclass(frozen=True)
class Scores:
    """Percentages. NEWA is None where the reference has no name to get right."""

    bleu: float
    ter: float | None
    name_aware_bleu: float
    newa: float | None
    newa_by_type: dict[str, float | None]
    names: int
    signature: str


class Reference:
    """A reference translation, to score any number of systems against.

    Each group in `variants` lists spellings that count as one name, such as WHO and its full form.
    """

    def __init__(self, sentences: Sequence[Marked], variants: Iterable[Sequence[str]] = ()) -> None:
        self.sentences = sentences
        if not any(sentence.tokens for sentence in sentences):
            raise WebonError("the reference holds no text")
        frequency = Counter(token for sentence in sentences for token in set(sentence.tokens))
        self._idf = {token: math.log(len(sentences) / count) for token, count in frequency.items()}
        self._variants: dict[tuple[str, ...], set[tuple[str, ...]]] = {}
        for group in variants:
            spellings = {tuple(plain_words(name)) for name in group} - {()}
            for spelling in spellings:
                self._variants.setdefault(spelling, set()).update(spellings)

    def score(self, output: Sequence[Marked], with_ter: bool = True) -> Scores:
        """TER takes far longer than all the other scores together."""
        if len(output) != len(self.sentences):
            raise WebonError(f"it has {len(output)} lines and the reference has {len(self.sentences)}")
        texts, references = [one.text for one in output], [[one.text for one in self.sentences]]
        bleu, ter = BLEU(force=True), TER()
        right, names = self.count_names(zip(texts, self.sentences, strict=True))
        return Scores(
            bleu=bleu.corpus_score(texts, references).score,
            ter=ter.corpus_score(texts, references).score if with_ter else None,
            name_aware_bleu=self.name_aware_bleu(zip(output, self.sentences, strict=True)),
            newa=_percent(right.total(), names.total()),
            newa_by_type={kind: _percent(right[kind], names[kind]) for kind in TYPES},
            names=names.total(),
            signature=f"BLEU {bleu.get_signature()}" + (f" TER {ter.get_signature()}" if with_ter else ""),
        )

    def name_aware_bleu(self, pairs: Iterable[tuple[Marked, Marked]], smoothing: float = 0.0) -> float:
        """Equation 9 over (output, reference) pairs. Single sentences need `smoothing`, as in add-k BLEU."""
        matched = [0.0] + [smoothing] * (MAX_ORDER - 1)
        proposed = list(matched)
        length = wanted_length = name_tokens = wanted_name_tokens = 0
        for output, reference in pairs:
            tokens, wanted = output.tokens, reference.tokens
            weights = self._weights(reference)
            lowest = min(weights.values(), default=1.0)
            for order in range(MAX_ORDER):
                allowed = _ngrams(wanted, order + 1)
                for ngram, count in _ngrams(tokens, order + 1).items():
                    weight = sum(weights.get(token, lowest) for token in ngram)
                    matched[order] += weight * min(count, allowed[ngram])
                    proposed[order] += weight * count
            length += len(tokens)
            wanted_length += len(wanted)
            name_tokens += len(output.name_tokens)
            wanted_name_tokens += len(reference.name_tokens)
        if not all(matched):
            return 0.0
        precision = sum(map(math.log, matched)) - sum(map(math.log, proposed))
        brevity = min(0.0, 1 - wanted_length / length)
        surplus = name_tokens / wanted_name_tokens - 1 if wanted_name_tokens else 0.0
        return 100 * math.exp(precision / MAX_ORDER + brevity - surplus**2 / (2 * NAME_PENALTY_WIDTH))

    def count_names(self, pairs: Iterable[tuple[str, Marked]]) -> tuple[Counter[str], Counter[str]]:
        """By type, the reference's names that the output has too, and all of its names."""
        right: Counter[str] = Counter()
        names: Counter[str] = Counter()
        for output, reference in pairs:
            unused = plain_words(output)
            # Longest first, so that "China" does not use up a word of "Bank of China".
            for name in sorted(reference.names, key=lambda name: name.start - name.end):
                words = tuple(plain_words(reference.text[name.start : name.end]))
                spellings = [words, *sorted(self._variants.get(words, ()), key=lambda one: (-len(one), one))]
                right[name.type] += any(_use_up(unused, spelling) for spelling in spellings)
                names[name.type] += 1
        return right, names

    def _weights(self, reference: Marked) -> dict[str, float]:
        """Equations 4 and 5: what the common words lose, the words of names share."""
        counts = Counter(reference.tokens)
        named = counts.keys() & reference.name_tokens
        lost = {token: math.exp(-counts[token] * self._idf[token]) for token in counts if token not in named}
        weights = {token: 1 - loss for token, loss in lost.items()}
        if named:
            total_loss = sum(counts[token] * loss for token, loss in lost.items())
            weights |= dict.fromkeys(named, 1 + total_loss / sum(counts[token] for token in named))
        return weights


def _tokens(text: str) -> list[str]:
    return str(_tokenizer(text)).split()


def _ngrams(tokens: Sequence[str], order: int) -> Counter[tuple[str, ...]]:
    return Counter(tuple(tokens[start : start + order]) for start in range(len(tokens) - order + 1))


def _use_up(words: list[str], wanted: tuple[str, ...]) -> bool:
    """Blank out the first run of `wanted` in `words`, so that it cannot count twice."""
    for start in range(len(words) - len(wanted) + 1):
        if tuple(words[start : start + len(wanted)]) == wanted:
            words[start : start + len(wanted)] = [""] * len(wanted)
            return True
    return False


def _percent(part: int, whole: int) -> float | None:
    return 100 * part / whole if whole else None
