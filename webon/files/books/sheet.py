"""One table of such a file."""

import datetime
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from webon.files.rows import Row


class Sheet(NamedTuple):
    """`rows` may be called more than once, while the file is open."""

    title: str
    rows: Callable[[], Iterator[Row]]
    is_visible: bool = True


def typed_rows(grid: Iterable[Iterable[Any]]) -> Iterator[Row]:
    """The rows that have a value, numbered from 1."""
    for number, cells in enumerate(grid, 1):
        values = [plain_value(value) for value in cells]
        while values and values[-1] is None:
            values.pop()
        if values:
            yield Row(
                number, ["" if value is None else str(value).strip() for value in values], values=values
            )


def plain_value(value: Any) -> Any:
    """As the user typed it: a workbook stores 7 as 7.0, and a date as its midnight."""
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return int(value)
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date()
    return None if value == "" else value
