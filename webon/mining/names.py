"""The rows of a user's list, each with the name to look up or the reason why it has none."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from webon.errors import InvalidNameError, WebonError
from webon.files.layout import label_key
from webon.files.rows import Row
from webon.files.table import Table, open_table
from webon.names.normalize import check_name

_TOTALS = ("合计", "总计", "小计", "共计")


class NameRow(NamedTuple):
    line: int
    name: str
    values: list[Any]
    problem: str = ""


@dataclass(frozen=True)
class NameList:
    """`column` is the place of the names among `headings`; `remarks` say how the file was understood."""

    label: str
    headings: list[str]
    column: int
    rows: Iterable[NameRow]
    remarks: tuple[str, ...] = ()


@contextmanager
def open_names(
    path: str | Path,
    *,
    column: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    header: bool | None = None,
) -> Iterator[NameList]:
    headings = [column] if column else []
    with open_table(path, encoding=encoding, sheet=sheet, header=header, headings=headings) as table:
        if not table.sample:
            raise WebonError(f"{table.label} holds no names")
        if not any(row.filled for row in table.sample):
            raise WebonError(f"{table.label}, line {table.sample[0].line}: {table.sample[0].problem}")
        at = table.name_column(column)
        names = [table.heading(other) for other in range(table.width)]
        if not table.header:
            names[at] = "name"
        rows = (_name_row(table, row, at) for row in table.rows)
        yield NameList(table.label, names, at, rows, tuple(_remarks(table, at)))


def plain_list(label: str, names: Iterable[str]) -> NameList:
    rows = (NameRow(line, name, [name], _name_problem(name)) for line, name in enumerate(names, 1))
    return NameList(label, ["name"], 0, rows)


def _remarks(table: Table, column: int) -> Iterator[str]:
    """Every guess about the layout is said aloud, so that a wrong one cannot pass unseen."""
    if table.encoding not in ("", "utf-8"):
        yield f"reading {table.label} as {table.encoding}"
    for row in table.titles:
        yield f"line {row.line} is taken as a title: {' '.join(filter(None, row.cells))[:60]}"
    if table.header_line:
        yield f"line {table.header_line} is the header; the names are under {table.heading(column)[:60]!r}"
    elif table.width > 1:
        yield f"the names are taken from {table.heading(column)[:60]}"


def _name_row(table: Table, row: Row, column: int) -> NameRow:
    name = row.cell(column)
    problem = row.problem or table.overflow(row) or _name_problem(name)
    if not problem and table.header and name == table.heading(column):
        problem = "it repeats the header"
    return NameRow(row.line, name, row.cells if row.values is None or row.problem else row.values, problem)


def _name_problem(name: str) -> str:
    try:
        check_name(name)
    except InvalidNameError as error:
        return str(error)
    if "\n" in name or "\t" in name:
        return "the cell has a line break or a tab, so it may hold more than one name"
    if "\ufffd" in name:
        return "the name has a damaged character (\ufffd)"
    if len(name) < 6 and label_key(name) in _TOTALS:
        return "it is a row of totals"
    return ""
