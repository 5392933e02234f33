"""Rows of a text table: which separator it uses, and whether its quote marks are syntax or text."""

import csv
import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice

from webon.files.decoding import decoded_lines, flag_undecoded
from webon.files.layout import is_label, is_organization
from webon.files.rows import Row
from webon.files.source import Source

_SAMPLE_LINES = 500
_LINES_IN_A_ROW = 200
_SEPARATORS = "\t,;|，；"
_SEPARATOR_HINT = re.compile(r'"?sep=(.)"?[,;\t]*', re.IGNORECASE)
# Lists without a separator may still have columns: lined up with spaces, or a number before each name,
# or a remark after it.
_ALIGNED = re.compile(r"(?<=\S)[ \u3000]{2,}(?=\S)")
_NUMBERED = re.compile(r"^([(（]?\d{1,7}(?:[.．](?!\d)|[、)）]|(?=\s))|[-*•](?=\s))\s*(?=\S)")
_NO_SEPARATOR = "\0"
_NEEDS_QUOTES = re.compile('[\t\n",;]')


@dataclass(frozen=True)
class _Dialect:
    separator: str
    # CSV quotes by rule. Tab-separated files mostly do not, and then `"K" Line` is just text.
    strict: bool = False
    quotes: bool = True
    quotes_freely: bool = True
    width: int = 0


def delimited_rows(source: Source, codec: str) -> Iterator[Row]:
    lines: Iterator[tuple[int, str]] = enumerate(decoded_lines(source, codec), 1)
    sample = list(islice((item for item in lines if item[1].strip()), 1)) + list(islice(lines, _SAMPLE_LINES))
    hint = _SEPARATOR_HINT.fullmatch(sample[0][1]) if sample else None
    if hint:
        del sample[0]
    separator = hint[1] if hint else _choose_separator(sample, source.suffix)
    lines = chain(sample, lines)
    if separator == _NO_SEPARATOR:
        rows = _list_rows(lines, sample)
    else:
        rows = _split(lines, _dialect(sample, separator))
    for row in rows:
        yield flag_undecoded(row, codec)


def _choose_separator(sample: list[tuple[int, str]], suffix: str) -> str:
    """The separator that cuts the most lines into the same number of cells."""
    sample = [item for item in sample if not item[1].startswith("#")] or sample
    text = "\n".join(line for _, line in sample)
    shares = {mark: _agreement(sample, mark) for mark in _SEPARATORS if mark in text}
    tabbed = any("\t" in line.strip() for _, line in sample)
    if shares.get("\t", 0) >= 0.5 and tabbed:  # tabs are hardly ever part of the text
        return "\t"
    best = max(shares, key=lambda mark: (shares[mark], mark == "," and suffix == ".csv"), default=None)
    if best and best != "\t" and shares[best] > 0.5:
        return best
    for _, line in sample[:10]:
        for mark in (*shares, " "):
            cells = [cell.strip('" ') for cell in line.split(mark)]
            if (
                len(cells) > 1
                and all(map(is_label, cells))
                and (mark != " " or _agreement(sample, mark) == 1)
            ):
                return mark
    if suffix == ".csv" and "," in shares:
        return ","
    return "\t" if tabbed else _NO_SEPARATOR


def _agreement(sample: list[tuple[int, str]], separator: str) -> float:
    widths = [len(row.cells) for row in _split(sample, _Dialect(separator)) if row.filled]
    common = Counter(width for width in widths if width > 1).most_common(1)
    return common[0][1] / len(widths) if common else 0


def _dialect(sample: list[tuple[int, str]], separator: str) -> _Dialect:
    if separator not in ("\t", _NO_SEPARATOR):
        return _Dialect(separator, strict=True)
    lines = [line.split(separator) for _, line in sample if line.strip()]
    cells = [cell.strip() for cells in lines for cell in cells]
    literal = any(re.match(r'"[^"]+"[^"]', cell) for cell in cells)
    quoted = sum(any(re.fullmatch(r'\s*".*"\s*', cell) for cell in cells) for cells in lines)
    width = Counter(map(len, lines)).most_common(1)[0][0] if lines else 0
    return _Dialect(separator, quotes=not literal, quotes_freely=2 * quoted >= len(lines), width=width)


def _list_rows(lines: Iterable[tuple[int, str]], sample: list[tuple[int, str]]) -> Iterator[Row]:
    def is_entry(item: tuple[int, str]) -> bool:
        return bool(item[1].strip()) and not item[1].lstrip().startswith("#")

    entries = [line.strip() for _, line in filter(is_entry, sample)]
    numbered = sum(bool(_NUMBERED.match(line)) for line in entries) > max(len(entries) / 2, 1)
    aligned = sum(bool(_ALIGNED.search(line)) for line in entries) > max(len(entries) * 0.8, 1)
    remarked = sum(map(_has_remark, entries)) > max(len(entries) / 2, 1)
    for row in _split(filter(is_entry, lines), _dialect(sample, _NO_SEPARATOR)):
        text = " ".join(row.cells)
        cells = [text]
        if aligned:
            cells = _ALIGNED.split(text)
        elif numbered:
            cells = _NUMBERED.split(text)[1:] or ["", text]
        elif remarked:
            cells = text.split(maxsplit=1)
        yield row._replace(cells=cells)


def _has_remark(line: str) -> bool:
    """True of "云溪大学 杭州", but not of "云溪大学 医学院", which is one name."""
    return [is_organization(part) for part in line.split(maxsplit=1)] == [True, False]


def _split(numbered_lines: Iterable[tuple[int, str]], dialect: _Dialect) -> Iterator[Row]:
    lines = iter(numbered_lines)
    ahead: deque[tuple[int, str]] = deque()
    while item := (ahead.popleft() if ahead else next(lines, None)):
        number, line = item
        cells, problem = None, ""
        if dialect.quotes and '"' in line:
            ahead.extend(islice(lines, _LINES_IN_A_ROW - len(ahead)))
            cells = _unquote(line, ahead, dialect)
            if cells is None and dialect.strict and any(map(_is_unclosed, line.split(dialect.separator))):
                problem = "a quote mark opens a cell and none closes it"
        yield Row(number, [cell.strip() for cell in cells or line.split(dialect.separator)], problem)


def _is_unclosed(cell: str) -> bool:
    return cell.lstrip().startswith('"') and cell.count('"') % 2 == 1


def _unquote(line: str, ahead: deque[tuple[int, str]], dialect: _Dialect) -> list[str] | None:
    """The cells of the row that starts at `line`, taking the further lines it needs from `ahead`.

    None if the quoting is broken: a stray quote mark must not swallow the rows below it.
    """
    separator = "\x1f" if dialect.separator == _NO_SEPARATOR else dialect.separator
    padding = re.compile(f'(?<=[^"]") +(?={re.escape(separator)}|$)') if separator != " " else None
    for tidy in (False, True) if padding else (False,):
        texts = chain([line], (text for _, text in ahead))
        reader = csv.reader(
            (f"{padding.sub('', text) if tidy and padding else text}\n" for text in texts),
            delimiter=separator,
            strict=True,
            skipinitialspace=separator != " ",
        )
        try:
            cells = next(reader)
            break
        except csv.Error:
            continue
    else:
        return None
    further = [text for _, text in islice(ahead, reader.line_num - 1)]
    if (
        further
        and dialect.width > 1
        and all(text.count(separator) + 1 == dialect.width for text in (line, *further))
    ):
        return None  # each line is a whole row by itself
    if not dialect.quotes_freely and not any(map(_NEEDS_QUOTES.search, cells)):
        return None
    for _ in further:
        ahead.popleft()
    return cells
