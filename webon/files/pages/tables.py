"""Pages cut from a CSV or TSV file, or from the sheets of a workbook."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice
from urllib.parse import quote

from webon.errors import WebonError
from webon.files import limits
from webon.files.books.opening import office_sheets
from webon.files.json_records import valid_text
from webon.files.layout import find_header
from webon.files.pages.grid import cell_text, page_text, row_lines
from webon.files.pages.page import Page
from webon.files.rows import Row
from webon.files.source import Source

_PAGE_ROWS = 200
_PAGE_CHARACTERS = 1_000_000  # rows of long texts make for shorter pages


def workbook_pages(source: Source, url: str, title: str) -> Iterator[Page]:
    with office_sheets(source) as sheets:
        for name, rows, _ in (sheet for sheet in sheets if sheet.is_visible):
            address = f"{url}#sheet={quote(name, safe='')}&"
            yield from table_pages(rows(), address, f"{title}: {name}", f"{source.label}, sheet {name!r}")


def table_pages(rows: Iterable[Row], address: str, title: str, label: str) -> Iterator[Page]:
    """Each page's URL is `address`, followed by the number of its first row below the header."""
    # A row with a problem is kept: its words can be searched, as those of a page with a broken character.
    filled = (_on_one_line(row, label) for row in rows if row.filled)
    top = list(islice(filled, _PAGE_ROWS))
    position = find_header(top)
    if position is None or position == len(top) - 1:
        titles, header, body = [], [], top
    else:
        titles, header, body = top[:position], [top[position]], top[position + 1 :]
    above = ["\t".join(row.cells if row.filled > 1 else filter(None, row.cells)) for row in titles]
    for batch in _batches(chain(body, filled)):
        lines = row_lines([row.cells for row in header + batch])
        yield Page(f"{address}row={batch[0].line}", title, page_text([*above, "", *lines]))
        above = []


def _on_one_line(row: Row, label: str) -> Row:
    if len(row.cells) > limits.MAX_COLUMNS:
        raise WebonError(f"{label}, row {row.line}: more than the limit of {limits.MAX_COLUMNS:,} columns")
    if sum(map(len, row.cells)) > limits.MAX_PAGE_BYTES:
        raise limits.too_large(f"row {row.line} of {label}", limits.MAX_PAGE_BYTES)
    return Row(row.line, [cell_text(valid_text(cell)) for cell in row.cells])


def _batches(rows: Iterable[Row]) -> Iterator[list[Row]]:
    batch: list[Row] = []
    size = 0
    for row in rows:
        batch.append(row)
        size += sum(map(len, row.cells))
        if len(batch) == _PAGE_ROWS or size > _PAGE_CHARACTERS:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch
