"""A name's structure: its chunks, its words, and the parent it opens with."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from webon.generate.lattice import fixed_phrases
from webon.model.folder import Model
from webon.model.phrases import Kind, Phrase, Via
from webon.names import cedict
from webon.names.anatomy import Anatomy, dissect, inner_keyword_ends
from webon.names.chunker import Chunk, Chunking, Label
from webon.names.normalize import fold
from webon.names.segmenter import Word

# Set by hand: how sure the chunker must be that a keyword ends and a chunk begins, for a parent that
# CC-CEDICT has, and for any other.
_KNOWN_PARENT_BAR, _PARENT_BAR = 0.05, 0.4


@dataclass(frozen=True)
class Parse:
    anatomy: Anatomy  # without the brackets that belong to the parent
    key: str  # the stem in simplified script
    chunking: Chunking
    words: list[Word]
    parent: str  # as written, or ""
    parent_end: int
    all_asides: tuple[str, ...]

    def words_around(self, given: Sequence[Phrase]) -> list[Word]:
        """The words, re-cut so that none crosses the edge of a given phrase or of a number or Latin text."""
        whole = {(one.start, one.end) for one in (*given, *fixed_phrases(self.key))}
        inside = {index for start, end in whole for index in range(start + 1, end)}
        cuts = sorted({word.start for word in self.words}.union(*whole, [len(self.key)]) - inside)
        labels = [word.label for word in self.words for _ in word.text]
        return [Word(a, b, self.key[a:b], labels[a]) for a, b in pairwise(cuts)]

    def explanation(self) -> list[str]:
        chunks = [f"{self.key[start:end]}/{label.name.lower()}" for start, end, label in self.chunking.chunks]
        legal_form = [f"{self.anatomy.legal_form}/legal form"] * bool(self.anatomy.legal_form)
        return [
            f"chunks: {' '.join(chunks + legal_form)}",
            f"words: {' '.join(word.text for word in self.words)}",
        ]


def parse(name: str, model: Model, region: str | None = None) -> Parse:
    anatomy = dissect(name, region)
    key = fold(anatomy.stem)
    chunking = model.chunker.chunk(key, bool(anatomy.legal_form))
    end = max((end for end in inner_keyword_ends(key) if _ends_parent(key, end, chunking)), default=0)
    parent, asides = anatomy.stem[:end], tuple(text for _, text in anatomy.asides)
    if end:
        for offset, text in reversed(anatomy.asides):
            if offset <= end:
                parent = f"{parent[:offset]}({text}){parent[offset:]}"
        anatomy = replace(anatomy, asides=tuple(aside for aside in anatomy.asides if aside[0] > end))
    words = model.segmenter.words(key, _cut_at(chunking.chunks, end))
    return Parse(anatomy, key, chunking, words, parent, end, asides)


def _ends_parent(key: str, end: int, chunking: Chunking) -> bool:
    if key[:end].endswith("公司"):
        return True
    keyword = chunking.begins[Label.KEYWORD][end - 1] + chunking.continues[Label.KEYWORD][end - 1]
    fresh_start = sum(row[end] for row in chunking.begins.values())
    is_known = key[:end] in cedict.headwords() and key[end - 1 : end + 1] not in cedict.headwords()
    return keyword * fresh_start > (_KNOWN_PARENT_BAR if is_known else _PARENT_BAR)


def _cut_at(chunks: Sequence[Chunk], offset: int) -> Iterator[Chunk]:
    for start, end, label in chunks:
        if start < offset < end:
            yield from (Chunk(start, offset, label), Chunk(offset, end, Label.MODIFIER))
        else:
            yield Chunk(start, end, label)


def user_phrases(parsed: Parse, parts: Mapping[str, str]) -> list[Phrase]:
    """The user's entries as phrases, longest first, wherever they do not cut a word in two."""
    barred = set(range(parsed.parent_end))
    inside_words = {
        offset
        for word in parsed.words
        for offset in range(word.start + 1, word.end)
        if word.label != Label.NAME or min(offset - word.start, word.end - offset) < 2
    }
    phrases = []
    for part in sorted(parts, key=len, reverse=True):
        for match in re.finditer(re.escape(part), parsed.key, re.IGNORECASE):
            stretch = set(range(*match.span()))
            if not stretch & barred and not inside_words.intersection(match.span()):
                barred |= stretch
                phrases.append(Phrase(*match.span(), match[0], parts[part], Kind.VERBATIM, Via.USER))
    return phrases
