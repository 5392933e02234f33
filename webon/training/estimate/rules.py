"""Extracting the structure model's glue rules, templates and common rules (Chen and Zong 2008, 5.2.2)."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from webon.generate.structure import (
    HOLE,
    KEYWORD,
    MIDDLE,
    REGION,
    Spans,
    glue_key,
    rule_key,
    sort_of,
    three_chunks,
)
from webon.model.phrases import Kind, Phrase, chunk_label
from webon.model.storage import StoredMap
from webon.training.estimate.samples import Sample

_RULES_KEPT = 4

Items = list[tuple[str, Phrase]]


def write_rules(samples: Sequence[Sample], folder: Path) -> None:
    """A rule needs two different Chinese names behind it: with one, it would only repeat that name."""
    support: dict[str, dict[Any, set[str]]] = defaultdict(lambda: defaultdict(set))
    for sample in samples:
        for key, right_side in _rules(sample) if sample.order and sample.source_is_covered else ():
            support[key][right_side].add(sample.key)
    table = {}
    for key, names in support.items():
        row = Counter({rule: len(supporters) for rule, supporters in names.items()})
        if kept := [
            (round(n / (row.total() + 1), 4), rule) for rule, n in row.most_common(_RULES_KEPT) if n > 1
        ]:
            table[key] = kept
    StoredMap.write(folder / "rules", table)


def _rules(sample: Sample) -> Iterator[tuple[str, Any]]:
    order, own, parent_end = sample.order, sample.phrases, 0
    if own[0].kind == Kind.PARENT:
        parent_end, parent_first = own[0].end, order[0][1] is own[0]
        if not parent_first and order[-1][1] is not own[0]:
            return
        glue = (parent_first, order[1 if parent_first else -1][0])
        yield from ((glue_key(sample.key, parent_end), glue), ("+", glue))
        order, own = order[1:] if parent_first else order[:-1], own[1:]
    spans = three_chunks(
        [(one.start, one.end, None if one.kind == Kind.SILENT else chunk_label(one.kind)) for one in own],
        parent_end,
    )
    sort = sort_of(sample.frame.is_company, parent_end)
    items = [*order, *(("", phrase) for phrase in own if not phrase.target)]
    present = [chunk for chunk, (start, end) in enumerate(spans) if start < end]
    below_region = [item for item in items if item[1].start >= spans[REGION][1]]
    wanted = [
        *(([chunk for chunk in (REGION, MIDDLE, KEYWORD) if chunk != hole], items) for hole in range(3)),
        ([REGION], items),
        ([KEYWORD], below_region),
        ([MIDDLE], [item for item in below_region if item[1].end <= spans[MIDDLE][1]]),
    ]
    for terminals, scope in wanted:
        pattern = _pattern(scope, spans, terminals) if set(terminals) <= set(present) else ()
        holes = sum(item[1] == HOLE for item in pattern)
        needs_hole = len(present) > 2 if len(terminals) == 2 else terminals != [MIDDLE]
        if pattern and holes == (1 if needs_hole else 0):
            yield rule_key(sample.key, spans, terminals, sort), pattern


def _pattern(items: Items, spans: Spans, terminals: list[int]) -> tuple[tuple[Any, ...], ...]:
    """The English side: terminal phrases by chunk and offset, and a hole for each run of others."""
    pattern: list[tuple[Any, ...]] = []
    for glue, phrase in items:
        chunk = next(chunk for chunk, (start, end) in enumerate(spans) if start <= phrase.start < end)
        glue, offset = glue if pattern else "", spans[chunk][0]
        if chunk in terminals:
            pattern.append((glue, chunk, phrase.start - offset, phrase.end - offset, phrase.target))
        elif phrase.target and (not pattern or pattern[-1][1] != HOLE):
            pattern.append((glue, HOLE, 0, 0, ""))
    return tuple(pattern)
