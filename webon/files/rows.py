"""What every kind of table is read into."""

from typing import Any, NamedTuple


class Row(NamedTuple):
    """`cells` are trimmed text. `values` keeps numbers, dates and nested data where the file has types.

    A row with a `problem` could not be read properly, and its cells are a best effort.
    """

    line: int
    cells: list[str]
    problem: str = ""
    values: list[Any] | None = None
    sheet: str = ""  # set where several sheets are read as one table

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> int:
        return sum(map(bool, self.cells))
