"""A name's structure: its chunks and words, the parent it opens with, and the grammar's reading."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from webon.generate.cutting import Cutter
from webon.generate.lattice import fixed_phrases
from webon.generate.origin import is_domestic
from webon.generate.pieces import DESCRIBING, Fit, Role, inner_company_end
from webon.generate.reading import Reading, read
from webon.model.folder import Model
from webon.model.phrases import Kind, Phrase, Via
from webon.names import cedict
from webon.names.anatomy import Anatomy, dissect, inner_keyword_ends
from webon.names.chunker import Chunk, Chunking, Label
from webon.names.normalize import fold
from webon.names.segmenter import Segmenter, Word

# Set by hand: how sure the chunker must be that a keyword ends and a chunk begins, for a foreign parent
# that CC-CEDICT has, and for any other.
_KNOWN_PARENT_BAR, _PARENT_BAR = 0.05, 0.4
_LABELS = {
    Role.OPENER: Label.LOCATION,
    Role.PLACE: Label.LOCATION,
    Role.GROUP: Label.NAME,
    Role.BRAND: Label.NAME,
    Role.HEAD: Label.KEYWORD,
}


@dataclass(frozen=True)
class Parse:
    anatomy: Anatomy  # without the brackets that belong to the parent
    key: str  # the stem in simplified script
    chunking: Chunking
    fit: Fit
    segmenter: Segmenter
    parent: str  # as written, or ""
    parent_end: int
    all_asides: tuple[str, ...]
    reading: Reading | None  # None for a foreign body, whose name follows no Chinese convention

    @cached_property
    def words(self) -> list[Word]:
        return self.segmenter.words(self.key, _cut_at(self.chunking.chunks, self.parent_end))

    def words_around(self, given: Sequence[Phrase]) -> list[Word]:
        """The words, re-cut so that none crosses the edge of a given phrase or of a number or Latin text."""
        if self.reading:
            pieces = self.reading.pieces
            return [Word(a, b, self.key[a:b], _LABELS.get(role, Label.MODIFIER)) for a, b, role, _ in pieces]
        whole = {(one.start, one.end) for one in (*given, *fixed_phrases(self.key))}
        inside = {index for start, end in whole for index in range(start + 1, end)}
        cuts = sorted({word.start for word in self.words}.union(*whole, [len(self.key)]) - inside)
        labels = [word.label for word in self.words for _ in word.text]
        return [Word(a, b, self.key[a:b], labels[a]) for a, b in pairwise(cuts)]

    def explanation(self) -> list[str]:
        chunks = [f"{self.key[start:end]}/{label.name.lower()}" for start, end, label in self.chunking.chunks]
        legal_form = [f"{self.anatomy.legal_form}/legal form"] * bool(self.anatomy.legal_form)
        lines = [f"chunks: {' '.join(chunks + legal_form)}", f"words: {' '.join(w.text for w in self.words)}"]
        if self.reading:
            parent = [f"{self.key[: self.parent_end]}/parent"] * bool(self.parent)
            pieces = [f"{self.key[a:b]}/{role.name.lower()}" for a, b, role, _ in self.reading.pieces]
            lines.append(f"grammar: {' '.join(parent + pieces)}")
        return lines


def parse(name: str, model: Model, region: str | None = None) -> Parse:
    anatomy = dissect(name, region)
    key = fold(anatomy.stem)
    chunking = model.chunker.chunk(key, anatomy.is_company)
    fit = Fit(chunking)
    company_end = inner_company_end(key)
    pieces = Cutter(anatomy, fit, model.lexicon).cut(
        company_end, _fixed_spans(key, company_end), may_nest=True
    )
    end = max((piece.end for piece in pieces if piece.role == Role.PARENT), default=company_end)
    reading = None
    if company_end or is_domestic(anatomy, pieces, model):
        reading = read(anatomy, tuple(piece for piece in pieces if piece.start >= end))
    else:
        end = _foreign_parent_end(key, anatomy, model)
    parent, asides = anatomy.stem[:end], tuple(text for _, text in anatomy.asides)
    if end:
        for offset, text in reversed(anatomy.asides):
            if offset <= end:
                parent = f"{parent[:offset]}({text}){parent[offset:]}"
        anatomy = replace(anatomy, asides=tuple(aside for aside in anatomy.asides if aside[0] > end))
    return Parse(anatomy, key, chunking, fit, model.segmenter, parent, end, asides, reading)


def around_entries(parsed: Parse, entries: Sequence[Phrase], model: Model) -> Parse:
    """The name read again, with each of the user's entries as one piece."""
    if not (parsed.reading and entries):
        return parsed
    spans = [(entry.start, entry.end) for entry in entries]
    free = [
        (start, end)
        for start, end in _fixed_spans(parsed.key, parsed.parent_end)
        if all(end <= left or right <= start for left, right in spans)
    ]
    pieces = Cutter(parsed.anatomy, parsed.fit, model.lexicon).cut(
        parsed.parent_end, spans + free, may_nest=False
    )
    return replace(parsed, reading=read(parsed.anatomy, pieces))


def _fixed_spans(key: str, start: int) -> list[tuple[int, int]]:
    return [(one.start, one.end) for one in fixed_phrases(key) if one.start >= start]


def _foreign_parent_end(key: str, anatomy: Anatomy, model: Model) -> int:
    ends = inner_keyword_ends(key)
    breaks = model.chunker.keyword_breaks(key, anatomy.is_company) if ends else []
    for end in reversed(ends):
        is_known = key[:end] in cedict.headwords() and key[end - 1 : end + 1] not in cedict.headwords()
        if breaks[end] > (_KNOWN_PARENT_BAR if is_known else _PARENT_BAR):
            return end
    return 0


def _cut_at(chunks: Sequence[Chunk], offset: int) -> Iterator[Chunk]:
    for start, end, label in chunks:
        if start < offset < end:
            yield from (Chunk(start, offset, label), Chunk(offset, end, Label.MODIFIER))
        else:
            yield Chunk(start, end, label)


def user_phrases(parsed: Parse, parts: Mapping[str, str]) -> list[Phrase]:
    """The user's entries as phrases, longest first, wherever they do not cut a word in two."""
    if not parts:
        return []
    barred = set(range(parsed.parent_end))
    pieces = parsed.reading.pieces if parsed.reading else ()
    inside_words = {
        offset
        for word in parsed.words
        for offset in range(word.start + 1, word.end)
        if word.label != Label.NAME or min(offset - word.start, word.end - offset) < 2
    } - {piece.start for piece in pieces if piece.role in DESCRIBING or piece.role == Role.HEAD}
    # A single character turns up by chance in too many names, so it counts only as the head word.
    head = pieces[-1][:2] if pieces and pieces[-1].role == Role.HEAD else None
    phrases = []
    for part in sorted(parts, key=len, reverse=True):
        for match in re.finditer(re.escape(part), parsed.key, re.IGNORECASE):
            stretch = set(range(*match.span()))
            is_word = match.span() == head or (len(part) > 1 and not inside_words.intersection(match.span()))
            if is_word and not stretch & barred:
                barred |= stretch
                phrases.append(Phrase(*match.span(), match[0], parts[part], Kind.VERBATIM, Via.USER))
    return phrases
