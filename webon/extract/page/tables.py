"""Tables: which column is the English of which, decided for all rows together (Kuhn-Munkres)."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

from webon.extract.aligner import best_matching
from webon.extract.page.fields import ChineseField, english_fields
from webon.extract.page.likeness import Likeness
from webon.extract.page.ties import Block, Span, Stretch, Tie
from webon.names.english import strip_legal_form
from webon.names.normalize import HAN
from webon.names.tables import any_of

_LINE = re.compile(r"[^\n]+|\n(?=\n)")
_RULE = re.compile(r"[\s|:+-]*-{2}[\s|:+-]*|\.{3}")
_ENGLISH_HEADING = re.compile(rf"{any_of('labels', 'english')}|(?i:english|\ben\b)")
_OTHER_HEADING = re.compile(
    rf"{any_of('labels', 'other')}|{any_of('labels', 'other heading')}", re.IGNORECASE
)
# All set by hand, against a mean likeness that runs from 0 to 1.
_BASE, _WORDY_WEIGHT, _NEIGHBOUR_BONUS, _DISTANCE_COST, _HEADING_WEIGHT = 0.2, 0.4, 0.2, 0.02, 0.7
_PATTERN_ROWS = 12  # those nearest to our name, which bounds the time


class _Cell(NamedTuple):
    span: Span
    chinese: tuple[ChineseField, ...]
    english: Span | None  # only in a cell without Chinese

    @property
    def name(self) -> ChineseField | None:
        ours = (field for field in self.chinese if field.mention)
        return next(ours, None) or max(
            self.chinese, key=lambda one: (one.is_name, len(one.text)), default=None
        )

    @property
    def is_named(self) -> bool:
        return bool((name := self.name) and name.is_name)

    @property
    def is_ours(self) -> bool:
        return any(field.mention for field in self.chinese)


_Row = list[_Cell]


def row_spans(text: str) -> list[list[Span]]:
    """For each line its cells, or nothing if it is no row. Rules and marks of skipped lines are left out."""
    rows = []
    for line in _LINE.finditer(text):
        if not _RULE.fullmatch(line[0]):
            cells = line[0].split("\t" if "\t" in line[0] else "|")
            starts = accumulate((len(cell) + 1 for cell in cells), initial=line.start())
            rows.append([(start, after - 1) for start, after in pairwise(starts)] if len(cells) > 1 else [])
    return rows


class Tables:
    def __init__(self, text: str, key: str, chinese: Sequence[ChineseField], likeness: Likeness) -> None:
        self._text, self._key, self._chinese, self._likeness = text, key, chinese, likeness

    def claims(self, lines: list[list[Span]]) -> Iterator[Stretch]:
        """A table is a run of rows with as many cells each. One row alone shows no pattern, and is a list."""
        for size, group in groupby(lines, len):
            if size and len(spans := list(group)) > 1:
                rows = [[self._cell(span) for span in row] for row in spans]
                if not any(self._is_bilingual(row) for row in rows) and self._has_names_across(rows):
                    rows = [list(column) for column in zip(*rows, strict=True)]
                yield from self._table_claims(rows)

    def _cell(self, span: Span) -> _Cell:
        chinese = tuple(field for field in self._chinese if span[0] <= field.start < span[1])
        english = None if HAN.search(self._text, *span) else next(english_fields(self._text, span), None)
        return _Cell(span, chinese, english)

    @staticmethod
    def _is_bilingual(row: _Row) -> bool:
        return any(cell.english for cell in row) and any(cell.chinese for cell in row)

    @staticmethod
    def _has_names_across(rows: list[_Row]) -> bool:
        """Whether the table lies on its side: a row of Chinese names, and one of English."""
        return len(rows) == 2 and any(sum(cell.is_named for cell in row) > 1 for row in rows)

    def _table_claims(self, rows: list[_Row]) -> Iterator[Stretch]:
        named = Counter(at for row in rows for at, cell in enumerate(row) if cell.is_named)
        # With names in one row only, these are a record's labels and values, not rows of names.
        named_rows = [row for row in rows if any(cell.is_named for cell in row)]
        if (
            len(named_rows) < 2
            and not any(cell.english for row in named_rows for cell in row)
            and not any(_ENGLISH_HEADING.search(self._key, *cell.span) for cell in rows[0])
        ):
            return
        owners = self._owners(rows, sorted(named))
        for row in rows:
            is_ours = any(cell.is_ours for cell in row)
            for column, cell in enumerate(row):
                if cell.english is None:
                    continue
                name = row[owners[column]].name if column in owners else None
                if name and name.mention:
                    others = (one for one in rows if one is not row and one[owners[column]].name)
                    support = sum(bool(one[column].english) for one in others)
                    tie = Tie.BESIDE if cell.span[0] > name.start else Tie.BEFORE
                    yield Stretch(*cell.span, tie, name.mention, Block.ROW, support)
                elif is_ours and column not in owners and not self._is_headed_otherwise(rows[0], column):
                    yield Stretch(*cell.span)  # a second column of English must fit by its words
                else:
                    yield Stretch(*cell.span, Tie.OTHER, owner=name.text if name else "")

    def _is_headed_otherwise(self, header: _Row, column: int) -> bool:
        return bool(_OTHER_HEADING.search(self._heading(header, column)))

    def _heading(self, header: _Row, column: int) -> str:
        is_data = any(cell.is_named for cell in header)
        return "" if is_data else self._key[slice(*header[column].span)]

    def _owners(self, rows: list[_Row], chinese_columns: list[int]) -> dict[int, int]:
        """For each column of English names, the column of their Chinese."""
        ours = next((at for at, row in enumerate(rows) if any(cell.is_ours for cell in row)), 0)
        near = rows[max(0, ours - _PATTERN_ROWS // 2) :][:_PATTERN_ROWS]
        weights = [
            {
                chinese: weight
                for chinese in chinese_columns
                if chinese != english and (weight := self._pairing(near, rows[0], chinese, english)) > 0
            }
            for english in range(len(rows[0]))
        ]
        return {english: chinese for chinese, english in best_matching(weights).links}

    def _pairing(self, rows: list[_Row], header: _Row, chinese: int, english: int) -> float:
        heading = self._heading(header, english)
        labelled = -1 if _OTHER_HEADING.search(heading) else bool(_ENGLISH_HEADING.search(heading))
        pairs = [
            (row[chinese].name, self._text[slice(*span)])
            for row in rows
            if (span := row[english].english) and (row is not header or not heading)
        ]
        if not pairs:
            return float(labelled > 0)
        likeness = [self._likeness.between(name.text, text) for name, text in pairs if name] or [0.0]
        wordy = sum(bool(strip_legal_form(text)[1]) + (" " in text) for _, text in pairs) / (2 * len(pairs))
        distance = abs(english - chinese)
        place = _NEIGHBOUR_BONUS * (distance == 1) - _DISTANCE_COST * distance
        return (
            _BASE + sum(likeness) / len(likeness) + _WORDY_WEIGHT * wordy + place + _HEADING_WEIGHT * labelled
        )
