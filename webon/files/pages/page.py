"""What every kind of document is read into."""

from collections.abc import Callable
from dataclasses import dataclass

from webon.errors import WebonError

Report = Callable[[str], None]


@dataclass(frozen=True)
class Page:
    """In `text`, a table has a line for each row, a tab between cells, and blank lines around it."""

    url: str
    title: str
    text: str


def refuse(message: str, report: Report | None) -> None:
    if report is None:
        raise WebonError(message)
    report(message)
