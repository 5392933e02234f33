"""A snippet as blocks: where our name stands, and whose English each stretch is offered as."""

import re
from collections.abc import Iterator
from functools import cached_property

from webon.extract.page.fields import ChineseField, chinese_fields, english_fields
from webon.extract.page.labels import Labels
from webon.extract.page.likeness import Likeness
from webon.extract.page.lists import list_claims
from webon.extract.page.mentions import Mention, find_mentions, marker_before
from webon.extract.page.tables import Tables, row_spans
from webon.extract.page.ties import Block, Span, Stretch, Tie
from webon.extract.page.wrapping import unwrapped
from webon.extract.sentences import narrowed, sentence_spans
from webon.names.english import match_key
from webon.names.normalize import fold, name_key
from webon.names.sightings import sightings
from webon.search.protocol import Snippet

_CUT_BEFORE = re.compile(r"(?:\.{3}|…) ?(?:(?:of|and|for|&) )?\Z")
_CUT_AFTER = re.compile(
    r"(?:\.,)?(?:(?:[ ,]*(?:of|and|for|&|the)\b|[ ,]*&)+(?: ?[A-Za-z]+)?)?[ ,(-]*(?:\.{3}|…)"
)
_FIRST_WORD = re.compile(r"[^\W\d_]")
_LEAD_IN = re.compile(r"(?:(?i:aka|a\.k\.a\.|also known as|in English:?|English:)\s*)?")
_LONGEST_SNIPPET = 20_000  # far above any real one; it bounds the time that a freak can take
_RIVALS = 8  # the other names nearest to ours


def _cut_at_rows(span: Span, rows: list[Span]) -> Iterator[Span]:
    start, end = span
    for edge in (edge for row in rows for edge in (row[0] - 1, row[1]) if span[0] < edge < end):
        if start < edge:
            yield start, edge
        start = edge + 1
    if start < end:
        yield start, end


class Layout:
    def __init__(self, snippet: Snippet, name: str, likeness: Likeness) -> None:
        self.snippet, self._name, self._likeness = snippet, name_key(name), likeness
        repeats_title = snippet.title.strip() in snippet.text[: len(snippet.title) + 10]
        self.original = snippet.text if repeats_title else f"{snippet.title}\n\n{snippet.text}"
        if len(self.original) > _LONGEST_SNIPPET:
            self.original = f"{self.original[:_LONGEST_SNIPPET]}..."
        self.text = unwrapped(narrowed(self.original))
        self._key = fold(self.text)
        self.mentions = find_mentions(self._key, name)
        title = fold(narrowed(snippet.title.strip()))
        self.is_titled = (0, len(title)) in sightings(name, title)

    @cached_property
    def _chinese(self) -> list[ChineseField]:
        return chinese_fields(self._key, self.mentions)

    @cached_property
    def stretches(self) -> list[Stretch]:
        """The page's English. Labels and brackets speak first, then tables, then lists."""
        labels, lines = Labels(self.text, self._key, self.mentions), row_spans(self.text)
        rows = [(line[0][0], line[-1][1]) for line in lines if line]
        spans = (part for span in sentence_spans(self.text) for part in _cut_at_rows(span, rows))
        labelled = [one for span in spans for one in self._labelled(labels, *span)]
        cells = list(Tables(self.text, self._key, self._chinese, self._likeness).claims(lines))
        settled: list[Stretch] = []
        loose: list[Stretch] = []
        for stretch in labelled:
            cell = next((cell for cell in cells if cell.start <= stretch.start < cell.end), None)
            if cell and (stretch.tie == Tie.NONE or (stretch.tie == Tie.FIELD and cell.mention)):
                settled.append(cell._replace(start=stretch.start, end=stretch.end))
            else:
                loose.append(stretch)
        fields = [field for stretch in loose for field in self._fields(stretch)]
        claims = [
            one
            for one in list_claims(self.text, self._chinese, fields, rows, self._likeness)
            if one.tie != Tie.NONE
        ]
        for stretch in loose:
            inside = [claim for claim in claims if stretch.start <= claim.start < stretch.end]
            settled += self._divided(stretch, inside) if inside else [stretch]
        return [
            labels.footer(one.start, one.end) or one if one.tie == Tie.NONE else one
            for one in sorted(settled, key=lambda one: one.start)
            if _FIRST_WORD.search(self.text, one.start, one.end)
        ]

    def _labelled(self, labels: Labels, start: int, end: int) -> Iterator[Stretch]:
        """A sentence, cut where the bracket that it opens in closes, and where a glossed name begins."""
        if opening := labels.opening(start, end):
            lead = _LEAD_IN.match(self.text, start)
            yield opening._replace(start=lead.end() if lead else start)
            start = opening.end + 1
        if start < end:
            glossed = labels.glossed(start, end)
            yield Stretch(start, glossed.start if glossed else end)
            yield from [glossed] if glossed else []

    def _fields(self, stretch: Stretch) -> list[Stretch]:
        if stretch.tie != Tie.NONE:
            return [stretch]
        return [Stretch(*span) for span in english_fields(self.text, stretch[:2])]

    @staticmethod
    def _divided(stretch: Stretch, claims: list[Stretch]) -> Iterator[Stretch]:
        """Outside a list, our English may be wrapped over lines, so the lines beside it stay with it."""
        start = stretch.start
        for at, claim in enumerate(claims):
            if claim.mention and claim.block == Block.TEXT:
                limit = claims[at + 1].start if at + 1 < len(claims) else stretch.end
                claim = claim._replace(start=start) if claim.tie == Tie.BEFORE else claim._replace(end=limit)
            yield from (Stretch(start, max(start, claim.start)), claim)
            start = claim.end
        yield Stretch(start, stretch.end)

    @cached_property
    def given_to_others(self) -> set[str]:
        """The match keys of English that the page gives for other bodies, and nowhere for ours."""
        others, ours = set[str](), set[str]()
        for one in self.stretches:
            # A shorter form of our own name is no other body, but our parent is.
            is_short_form = one.owner.removesuffix("公司") in self._name and not self._name.startswith(
                one.owner
            )
            if one.mention or (one.owner and not is_short_form):
                (ours if one.mention else others).add(match_key(self.text[one.start : one.end]))
        return others - ours

    def rival_lead(self, english: str) -> float:
        """How much better the English fits one of the page's other names than ours."""
        rivals = (self._likeness.between(rival, english) for rival in self._rivals)
        return max(rivals, default=0.0) - self._likeness.between(self._name, english)

    @cached_property
    def _rivals(self) -> list[str]:
        fields = [
            field
            for field in self._chinese
            if field.is_name and not field.mention and self._name not in field.text
        ]
        fields.sort(key=lambda field: self.nearest(field.start, field.end)[1])
        return list(dict.fromkeys(field.text for field in fields))[:_RIVALS]

    def marker_before(self, position: int) -> int:
        return marker_before(self._key, position)

    def nearest(self, start: int, end: int) -> tuple[Mention, int]:
        """The mention closest to a stretch, one that stands alone if there is any, and its distance."""
        distances = ((one, max(one.start - end, start - one.end, 0)) for one in self.mentions)
        return min(distances, key=lambda item: (bool(item[0].right), item[1]))

    def is_cut_before(self, start: int) -> bool:
        return bool(_CUT_BEFORE.search(self.text[max(0, start - 12) : start]))

    def is_cut_after(self, end: int) -> bool:
        return bool(_CUT_AFTER.match(self.text, end))

    def passage(self, start: int, end: int) -> str:
        """The page's own words round a stretch, with the Chinese name too even where it stands far off."""
        mention, distance = self.nearest(start, end)
        spans = sorted([(start, end), (mention.start, mention.end)])
        if distance < 100:
            spans = [(spans[0][0], spans[1][1])]
        return " ... ".join(self.original[max(0, a - 20) : b + 30].strip() for a, b in spans)
