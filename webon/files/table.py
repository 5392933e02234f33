"""The one reader of users' tables: text, CSV, TSV, workbooks, Word, Markdown and JSON Lines."""

import json
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice
from pathlib import Path
from typing import Any

from webon.errors import UnclearInputError, WebonError
from webon.files import limits
from webon.files.books.markdown import is_rule, markdown_sheets
from webon.files.books.opening import fitting_sheets, is_office_file, office_sheets, titles
from webon.files.books.sheet import Sheet
from webon.files.decoding import choose_encoding
from webon.files.delimited import delimited_rows
from webon.files.json_records import JSON_SUFFIXES, json_records, valid_text
from webon.files.layout import find_header, label_key, name_columns
from webon.files.rows import Row
from webon.files.source import Source, open_source

_SAMPLE_ROWS, _MOST_LISTED = 200, 30
_MARKDOWN, _MARKDOWN_SAMPLE = (".md", ".markdown"), 4096
_JSON_START = re.compile(r'[\ufeff\s]*(\{\s*"|\[\s*[{"])')


@dataclass
class Table:
    """`header` is empty if there is none. `rows` can be read once, and leaves out empty rows.

    `sample` repeats the first rows, `titles` are those skipped above the header, and `encoding` is
    empty for a workbook.
    """

    label: str
    encoding: str
    header: list[str]
    header_line: int
    titles: list[Row]
    sample: list[Row]
    rows: Iterator[Row]
    sheets: Sequence[str] = ()  # where several are read as one

    @property
    def width(self) -> int:
        return max([len(self.header), *(len(row.cells) for row in self.sample)])

    def heading(self, column: int) -> str:
        return (self.header[column] if column < len(self.header) else "") or default_heading(column)

    def title_remarks(self) -> Iterator[str]:
        for row in self.titles:
            yield f"line {row.line} is taken as a title: {' '.join(filter(None, row.cells))[:60]}"

    def column(self, wanted: str) -> int:
        """The column that a user means by a heading, a number from 1 or a spreadsheet letter."""
        wanted = wanted.strip()
        matches = [at for at, cell in enumerate(self.header) if cell == wanted] or [
            at for at, cell in enumerate(self.header) if label_key(cell) == label_key(wanted) != ""
        ]
        if len(matches) > 1:
            raise WebonError(
                f"{self.label} has several columns {wanted!r}; give a number:{self.listing(matches)}"
            )
        if matches:
            return matches[0]
        number = int(wanted) if re.fullmatch("[0-9]{1,6}", wanted) else 0
        if re.fullmatch("[A-Za-z]", wanted):
            number = ord(wanted.upper()) - ord("A") + 1
        if 1 <= number <= self.width:
            return number - 1
        raise WebonError(f"{self.label} has no column {wanted!r}; it has:{self.listing(range(self.width))}")

    def name_column(self, wanted: str | None = None) -> int:
        """The column of Chinese names: the one `wanted`, or else the only one that fits."""
        if wanted is not None:
            return self.column(wanted)
        candidates = name_columns(self.header, self.sample) or [0]
        if len(candidates) > 1:
            raise UnclearInputError(
                f"which column of {self.label} holds the Chinese names? Say so with --column:"
                f"{self.listing(candidates)}",
                "column",
                {str(column + 1): self._preview(column) for column in candidates[:_MOST_LISTED]},
            )
        return candidates[0]

    def overflow(self, row: Row) -> str:
        """The problem with a text row that is longer than the header: its cells may have shifted."""
        if (
            row.values is None
            and self.header
            and any(row.cells[len(self.header) :])
            and not self._header_is_short
        ):
            return (
                f"it has {len(row.cells)} cells and the header {len(self.header)}; is a separator unquoted?"
            )
        return ""

    @cached_property
    def _header_is_short(self) -> bool:
        longer = sum(any(row.cells[len(self.header) :]) for row in self.sample)
        return longer > max(1, len(self.sample) / 2)

    def listing(self, columns: Sequence[int]) -> str:
        return "".join(f"\n  {column + 1}  {self._preview(column)}" for column in columns[:_MOST_LISTED])

    def _preview(self, column: int) -> str:
        examples = [cell[:30] for row in self.sample if (cell := row.cell(column))][:2]
        return (f"{self.header[column]}: " if column < len(self.header) else "") + ", ".join(examples)


def default_heading(column: int) -> str:
    return f"column {column + 1}"


@contextmanager
def open_table(
    path: str | Path,
    *,
    encoding: str | None = None,
    sheet: str | None = None,
    header: bool | None = None,
    headings: Sequence[str] = (),
) -> Iterator[Table]:
    """`header` says whether there is one, if the caller knows, and `headings` what it may contain."""
    with (
        open_source(path) as source,
        read_table(source, encoding=encoding, sheet=sheet, header=header, headings=headings) as table,
    ):
        yield table


@contextmanager
def read_table(
    source: Source,
    *,
    encoding: str | None = None,
    sheet: str | None = None,
    header: bool | None = None,
    headings: Sequence[str] = (),
) -> Iterator[Table]:
    """As `open_table`, for a file that is open already."""
    if is_office_file(source):
        with office_sheets(source) as sheets:
            yield _from_sheets(source.label, "", sheets, sheet, header, headings)
        return
    codec = choose_encoding(source, encoding)
    is_markdown = source.suffix in _MARKDOWN or any(
        map(is_rule, source.head(_MARKDOWN_SAMPLE).decode(codec, "replace").splitlines())
    )
    if is_markdown and (sheets := markdown_sheets(source, codec)):
        yield _from_sheets(source.label, codec, sheets, sheet, header is not False, headings)
    elif sheet is not None:
        raise WebonError(f"--sheet is for workbooks, and {source.label} is not one")
    else:
        yield _from_text(source, codec, header, headings)


def _from_sheets(
    label: str,
    codec: str,
    sheets: Sequence[Sheet],
    wanted: str | None,
    header: bool | None,
    headings: Sequence[str],
) -> Table:
    """Several sheets with one header are one table."""

    def read(sheet: Sheet) -> Table:
        return _with_header(label, codec, sheet.rows(), header, headings)

    def header_keys(table: Table) -> list[str]:
        return [label_key(cell) for cell in table.header]

    fitting = fitting_sheets(sheets, wanted, label)
    table = read(fitting[0])
    keys = header_keys(table) if len(sheets) > 1 and wanted is None else []
    # A sheet of short names has the same header, though nothing on it looks like an organization.
    alike = [
        one
        for one in sheets
        if keys and (one.is_visible or one in fitting) and header_keys(read(one)) == keys
    ]
    if len(fitting) > 1 and not set(fitting) <= set(alike):
        raise UnclearInputError(
            f"{label} has several sheets with different headers; choose with --sheet: {titles(fitting)}",
            "sheet",
            {one.title: one.title for one in fitting},
        )
    if len(alike) > 1:
        table.rows = (row._replace(sheet=one.title) for one in alike for row in read(one).rows)
        table.sheets = [one.title for one in alike]
    return table


def _from_text(source: Source, codec: str, header: bool | None, headings: Sequence[str]) -> Table:
    start = source.head(200).decode(codec, "replace")
    if re.match(r"[\ufeff\s]*<(\?xml|!doctype|html|table)", start, re.IGNORECASE):
        raise WebonError(f"{source.label} is a web page or XML, not a table; save it as .xlsx or .csv")
    if source.suffix not in JSON_SUFFIXES and not _JSON_START.match(start):
        return _with_header(source.label, codec, delimited_rows(source, codec), header, headings)
    keys = _json_keys(source, codec)
    table = _with_header(
        source.label, codec, _json_rows(source, codec, keys), False if keys else header, headings
    )
    table.header = [valid_text(key).strip() for key in keys] or table.header
    return table


def _with_header(
    label: str, codec: str, rows: Iterator[Row], header: bool | None, headings: Sequence[str]
) -> Table:
    rows = (_within_limits(row, label) for row in rows if row.problem or any(row.cells))
    sample = list(islice(rows, _SAMPLE_ROWS))
    position = None if header is False else find_header(sample, headings)
    if position is None and header and sample:
        position = 0
    if position is None:
        return Table(label, codec, [], 0, [], sample, chain(sample, rows))
    top, body = sample[position], sample[position + 1 :]
    return Table(label, codec, top.cells, top.line, sample[:position], body, chain(body, rows))


def _within_limits(row: Row, label: str) -> Row:
    if len(row.cells) > limits.MAX_COLUMNS:
        raise WebonError(f"{label}, line {row.line}: more than the limit of {limits.MAX_COLUMNS:,} columns")
    longest = max(map(len, row.cells), default=0)
    if longest <= limits.MAX_CELL_LENGTH:
        return row
    problem = f"a cell has {longest:,} characters; the limit is {limits.MAX_CELL_LENGTH:,}"
    return Row(row.line, [cell[: limits.MAX_CELL_LENGTH] for cell in row.cells], problem)


def _json_keys(source: Source, codec: str) -> list[str]:
    """Every key in the file, since a late record may bring a new one."""
    keys: dict[str, Any] = {}
    for record in json_records(source, codec):
        if isinstance(record.value, dict):
            keys |= dict.fromkeys(record.value)
            if len(keys) > limits.MAX_COLUMNS:
                raise WebonError(f"{source.label} has more than the limit of {limits.MAX_COLUMNS:,} keys")
    return list(keys)


def _json_rows(source: Source, codec: str, keys: list[str]) -> Iterator[Row]:
    for line, value, problem in json_records(source, codec):
        if keys and not isinstance(value, dict):
            yield Row(line, [], problem or "it is not a JSON object, as the other records are")
            continue
        if keys:
            values = [value.get(key) for key in keys]
        elif isinstance(value, list):
            values = value
        else:
            values = [value]
        yield Row(line, [_json_text(item) for item in values], problem, values)


def _json_text(value: Any) -> str:
    if value is None:
        return ""
    return valid_text(value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)).strip()
