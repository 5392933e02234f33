"""Chinese and English side by side: training pairs, gold files, glossaries and parallel text."""

import re
from collections.abc import Callable, Iterator
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from webon.errors import WebonError
from webon.files.layout import has_chinese, name_columns, says_chinese, says_english, share
from webon.files.rows import Row
from webon.files.table import Table, open_table


class Pair(NamedTuple):
    """`extra` holds the other columns, by their headings in lower case."""

    line: int
    zh: str
    en: str
    extra: dict[str, str]


def read_pairs(
    path: str | Path, *, encoding: str | None = None, report: Callable[[str], None] | None = None
) -> Iterator[Pair]:
    """A broken or half-empty row is an error, or with `report` is told there and skipped."""
    with open_table(path, encoding=encoding, headings=("zh", "en")) as table:
        for pair, problem in pairs_in(table):
            if not problem and pair.zh and pair.en:
                yield pair
                continue
            problem = problem or f"the {'English' if pair.zh else 'Chinese'} is missing"
            if report is None:
                raise WebonError(f"{table.label}, line {pair.line}: {problem}")
            report(f"{table.label}, line {pair.line}: {problem}")


def pairs_in(table: Table, zh: str | None = None, en: str | None = None) -> Iterator[tuple[Pair, str]]:
    """Each row, with its problem if it has one. `zh` and `en` name the columns where they are not plain."""
    if zh is None and en is None:
        _restore_first_pair(table)
    if not table.sample:
        return
    chinese = table.column(zh) if zh else _only(table, _chinese_columns(table), "Chinese", "zh")
    english = table.column(en) if en else _only(table, _english_columns(table, chinese), "English", "en")
    width = table.width
    others = {at: table.heading(at).lower() for at in range(width) if at not in (chinese, english)}
    for row in table.rows:
        extra = {heading: row.cell(at) for at, heading in others.items()}
        yield Pair(row.line, row.cell(chinese), row.cell(english), extra), row.problem or table.overflow(row)


def _restore_first_pair(table: Table) -> None:
    """A glossary that starts with "公司, Company" has no header, though both words could be headings."""
    header = table.header
    if len(header) != 2 or table.titles or not table.header_line:
        return
    if has_chinese(header[0]) and _is_latin(header[1]) and not says_english(header[1]):
        first = Row(table.header_line, header)
        table.header, table.sample, table.rows = [], [first, *table.sample], chain([first], table.rows)


def _is_latin(cell: str) -> bool:
    return bool(re.search("[A-Za-z]{2}", cell)) and not has_chinese(cell) and "://" not in cell


def _chinese_columns(table: Table) -> list[int]:
    headed = [at for at, heading in enumerate(table.header) if says_chinese(heading)]
    return headed if len(headed) == 1 else name_columns(table.header, table.sample)


def _english_columns(table: Table, chinese: int) -> list[int]:
    others = [at for at in range(table.width) if at != chinese]
    headed = [at for at in others if says_english(table.heading(at))]
    return headed or [at for at in others if share(table.sample, at, _is_latin) >= 0.5]


def _only(table: Table, candidates: list[int], language: str, heading: str) -> int:
    if len(candidates) != 1:
        raise WebonError(
            f"cannot tell which column of {table.label} holds the {language}; head it {heading!r}:"
            f"{table.listing(candidates or range(table.width))}"
        )
    return candidates[0]
