"""The rows of a user's list, each with the name to look up or the reason why it has none."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from webon.errors import InvalidNameError, WebonError
from webon.files.layout import has_chinese, is_organization, label_key
from webon.files.rows import Row
from webon.files.table import Table, default_heading, open_table
from webon.names.divisions import division_named
from webon.names.normalize import check_name

SECTION = "it heads a section"  # such a row gets no answer, and is no error
_SHEET_HEADING = "sheet"
_COUNT = re.compile(r"[(（]\s*共?\s*\d+\s*[所家个個间間项項户戶]\s*[)）]$")
_SECTION = re.compile(
    r"^(?:[一二三四五六七八九十]+[、.．]|[(（][一二三四五六七八九十]+[)）]|第.{1,3}(?:部分|[批类類章组組])|(?:备?注|備?註)[:：])|[:：]$"
)
_TOTALS = ("合计", "总计", "小计", "共计")


class NameRow(NamedTuple):
    line: int
    name: str
    values: list[Any]
    problem: str = ""
    sheet: str = ""


@dataclass(frozen=True)
class NameList:
    """`column` is the place of the names among `headings`; `remarks` say how the file was understood."""

    label: str
    headings: list[str]
    column: int
    rows: Iterable[NameRow]
    remarks: tuple[str, ...] = ()
    titles: Sequence[Sequence[Any]] = ()  # the rows above the header

    def place(self, row: NameRow) -> str:
        sheet = f"sheet {row.sheet!r}, " if row.sheet else ""
        return f"{self.label}, {sheet}line {row.line}"

    def headings_for(self, width: int) -> list[str]:
        """With one for each further column, since a late row may be wider than the header."""
        return [*self.headings, *map(default_heading, range(len(self.headings), width))]


@contextmanager
def open_names(
    path: str | Path,
    *,
    column: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    header: bool | None = None,
) -> Iterator[NameList]:
    known = [column] if column else []
    with open_table(path, encoding=encoding, sheet=sheet, header=header, headings=known) as table:
        if not table.sample:
            raise WebonError(f"{table.label} holds no names")
        if not any(row.filled for row in table.sample):
            raise WebonError(f"{table.label}, line {table.sample[0].line}: {table.sample[0].problem}")
        at = table.name_column(column)
        headings = [table.heading(other) for other in range(table.width)]
        if not table.header:
            headings[at] = "name"
        is_wide = 2 * sum(row.filled > 1 for row in table.sample) >= len(table.sample)
        rows = (_name_row(table, row, at, is_wide) for row in table.rows)
        if table.sheets:
            headings.insert(0, _SHEET_HEADING)
            rows = (row._replace(values=[row.sheet, *row.values]) for row in rows)
        position = at + 1 if table.sheets else at
        titles = [row.values or row.cells for row in table.titles]
        yield NameList(table.label, headings, position, rows, tuple(_remarks(table, at)), titles)


def plain_list(label: str, names: Iterable[str]) -> NameList:
    rows = (NameRow(line, name, [name], _name_problem(name)) for line, name in enumerate(names, 1))
    return NameList(label, ["name"], 0, rows)


def _remarks(table: Table, column: int) -> Iterator[str]:
    """Every guess about the layout is said aloud, so that a wrong one cannot pass unseen."""
    if table.encoding not in ("", "utf-8"):
        yield f"reading {table.label} as {table.encoding}"
    if table.sheets:
        yield f"sheets with the same header are read as one list: {', '.join(map(repr, table.sheets))}"
    yield from table.title_remarks()
    if table.header_line:
        yield f"line {table.header_line} is the header; the names are under {table.heading(column)[:60]!r}"
    elif table.width > 1:
        yield f"the names are taken from {table.heading(column)[:60]}"


def _name_row(table: Table, row: Row, column: int, is_wide: bool) -> NameRow:
    name = row.cell(column)
    problem = row.problem or table.overflow(row) or _name_problem(name)
    if not row.problem and _is_section(row, column, is_wide):
        problem = SECTION
    if not problem and table.header and name == table.heading(column):
        problem = "it repeats the header"
    return NameRow(
        row.line, name, row.cells if row.values is None or row.problem else row.values, problem, row.sheet
    )


def _is_section(row: Row, column: int, is_wide: bool) -> bool:
    """A merged cell keeps its text in the first column."""
    text = "".join(row.cells) if row.filled == 1 else ""
    if not has_chinese(text):
        return False
    if column and row.cells[0]:
        return not is_organization(text) or bool(_COUNT.search(text))
    is_heading = _COUNT.search(text) or (_SECTION.search(text) and not is_organization(text))
    return bool(is_heading or (is_wide and not column and division_named(text)))


def _name_problem(name: str) -> str:
    try:
        check_name(name)
    except InvalidNameError as error:
        return str(error)
    if "\ufffd" in name:
        return "the name has a damaged character (\ufffd)"
    if len(name) < 6 and label_key(name) in _TOTALS:
        return "it is a row of totals"
    return ""
