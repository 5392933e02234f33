"""The effect of name replacement on word alignment, after Li et al. (2013), section 5.4."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise, product
from typing import Any

from text_data import data_folder, f_score, percent, print_header, print_row, records

from webon.files.pairs import Pair, read_pairs
from webon.model.folder import Model
from webon.model.model1 import NULL, train_model1
from webon.text.pairs.pairing import Linked, link_corpus
from webon.text.tagging.english_features import english_tokens
from webon.text.tagging.spans import Span, overlap
from webon.text.tagging.tagger import Taggers
from webon.text.tagging.words import characters, chinese_tokens, segment

Words = Sequence[str]
Links = set[tuple[int, int]]
# A token of a sentence whose names were replaced, with the places of the words that it stands for.
Unit = tuple[str, list[int]]


class Aligner:
    """Model 1 in both directions: the links that they agree on, grown by neighbouring links of either."""

    def __init__(self, corpus: Sequence[tuple[Words, Words]]) -> None:
        chinese, english = [zh for zh, _ in corpus], [en for _, en in corpus]
        self._forward, self._backward = train_model1(chinese, english), train_model1(english, chinese)

    def align(self, chinese: Words, english: Words) -> Links:
        forward = _best_links(self._forward, chinese, english)
        backward = {(i, j) for j, i in _best_links(self._backward, english, chinese)}
        agreed = forward & backward
        near = {(i + di, j + dj) for i, j in agreed for di, dj in product((-1, 0, 1), repeat=2)}
        return agreed | ((forward | backward) & near)


def _best_links(table: dict[str, dict[str, float]], sources: Words, targets: Words) -> Links:
    links = set()
    for j, target in enumerate(targets):
        chance, _, i = max(
            (table.get(source, {}).get(target, 0.0), -abs(i / len(sources) - j / len(targets)), i)
            for i, source in enumerate(sources)
        )
        if chance > table[NULL].get(target, 0.0):
            links.add((i, j))
    return links


def with_capitals(news: list[Pair], gold: list[dict[str, Any]]) -> list[Pair]:
    """The gold English is in lower case. Each word gets the form it usually has inside news sentences."""
    forms = Counter(pair.en[slice(*token)] for pair in news for token in english_tokens(pair.en)[1:])
    usual = {form.lower(): form for form, _ in reversed(forms.most_common())}
    pairs = []
    for line, record in enumerate(gold, 1):
        words = [
            usual.get(word, word.capitalize() if word.isalpha() else word) for word in record["en_tokens"]
        ]
        pairs.append(Pair(line, " ".join(record["zh_tokens"]), " ".join(words), {}))
    return pairs


def word_spans(pair: Pair, is_segmented: bool) -> tuple[list[Span], list[Span]]:
    if is_segmented:
        return _between_spaces(pair.zh), _between_spaces(pair.en)
    tokens, words, first = chinese_tokens(pair.zh), [], 0
    for word in segment(characters(pair.zh, tokens)):
        words.append(Span(tokens[first].start, tokens[first + len(word) - 1].end))
        first += len(word)
    return words, english_tokens(pair.en)


def _between_spaces(text: str) -> list[Span]:
    edges = [-1, *(at for at, char in enumerate(text) if char == " "), len(text)]
    return [Span(start + 1, end) for start, end in pairwise(edges)]


def units(text: str, words: list[Span], names: list[tuple[Span, str]]) -> list[Unit]:
    result: list[Unit] = []
    previous = None
    for index, word in enumerate(words):
        name = next((name for name in names if overlap(name[0], word)), None)
        if name and name == previous:
            result[-1][1].append(index)
        else:
            result.append((name[1] if name else text[slice(*word)].lower(), [index]))
        previous = name
    return result


class Sentence:
    def __init__(self, linked: Linked, is_segmented: bool) -> None:
        (_, zh, en, _), links = linked
        chinese, english = word_spans(linked.pair, is_segmented)
        self.words = (
            [zh[slice(*word)].lower() for word in chinese],
            [en[slice(*word)].lower() for word in english],
        )
        self.units = (
            units(zh, chinese, [(link.chinese, link.type) for link in links]),
            units(en, english, [(link.english, link.type) for link in links]),
        )
        self.replaced = [word for word, _ in self.units[0]], [word for word, _ in self.units[1]]
        self.names = [(_covered(chinese, link.chinese), _covered(english, link.english)) for link in links]

    def align_with_names(self, aligner: Aligner) -> Links:
        """The replaced sentences are aligned, then the words inside each name pair, and the two merged."""
        named = [{index for name in self.names for index in name[side]} for side in (0, 1)]
        outer = ((self.units[0][i][1][0], self.units[1][j][1][0]) for i, j in aligner.align(*self.replaced))
        links = {(i, j) for i, j in outer if i not in named[0] and j not in named[1]}
        for chinese, english in self.names:
            inner = aligner.align([self.words[0][i] for i in chinese], [self.words[1][j] for j in english])
            is_simple = min(len(chinese), len(english)) == 1
            links |= (
                set(product(chinese, english)) if is_simple else {(chinese[i], english[j]) for i, j in inner}
            )
        return links


def _covered(words: list[Span], name: Span) -> list[int]:
    return [index for index, word in enumerate(words) if overlap(word, name)]


def scores(cases: Iterable[tuple[Links, Links, Links]]) -> tuple[float, float, float]:
    """From (found, sure, possible): precision against all gold links, recall against the sure ones."""
    found = allowed = wanted = recalled = 0
    for links, sure, possible in cases:
        found, allowed = found + len(links), allowed + len(links & (sure | possible))
        wanted, recalled = wanted + len(sure), recalled + len(links & sure)
    precision, recall = percent(allowed, found), percent(recalled, wanted)
    return precision, recall, f_score(precision, recall)


def main() -> None:
    data = data_folder(__doc__)
    gold, news = (
        records(data / "parallel/word-aligned.jsonl"),
        list(read_pairs(data / "parallel/news.tsv.gz")),
    )
    linked = link_corpus([*with_capitals(news, gold), *news], Taggers(), Model.load(None))
    corpus = [Sentence(one, index < len(gold)) for index, one in enumerate(linked)]
    originals, tested = [sentence.words for sentence in corpus], corpus[: len(gold)]

    aligner = Aligner(originals)
    results = {"baseline": [aligner.align(*sentence.words) for sentence in tested]}
    aligner = Aligner(originals + [sentence.replaced for sentence in corpus if sentence.names])
    results["names replaced"] = [sentence.align_with_names(aligner) for sentence in tested]

    truth = [[{(i, j) for i, j in record[kind]} for kind in ("sure", "possible")] for record in gold]
    named = [{index for chinese, _ in sentence.names for index in chinese} for sentence in tested]
    share = percent(sum(map(len, named)), sum(len(sentence.words[0]) for sentence in tested))
    print(f"{share:.1f}% of the Chinese words are in paired names")
    print_header("links", "precision", "recall", "F")
    for label, found in results.items():
        cases = [(links, sure, possible) for links, (sure, possible) in zip(found, truth, strict=True)]
        print_row(f"all words, {label}", scores(cases))
        inside = [
            [{link for link in links if link[0] in own} for links in case]
            for case, own in zip(cases, named, strict=True)
        ]
        print_row(f"words in names, {label}", scores((a, b, c) for a, b, c in inside))


if __name__ == "__main__":
    main()
