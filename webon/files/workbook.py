"""Rows of an Excel workbook."""

import datetime
import re
from collections.abc import Iterator
from contextlib import closing
from itertools import islice
from typing import Any

from webon.errors import WebonError
from webon.files.layout import has_chinese, is_organization
from webon.files.office import check_unpacked_size, explaining_damage
from webon.files.rows import Row
from webon.files.source import Source

_SAMPLE_ROWS = 200
_KIND = ".xlsx workbook"


def workbook_rows(source: Source, sheet: str | None) -> Iterator[Row]:
    with closing(_open_book(source)) as book:
        yield from _checked_rows(_choose_sheet(book.worksheets, sheet, source), source)


def visible_sheets(source: Source) -> Iterator[tuple[str, Iterator[Row]]]:
    """Each sheet's name and rows. The rows must be read before the next sheet is asked for."""
    with closing(_open_book(source)) as book:
        for sheet in book.worksheets:
            if sheet.sheet_state == "visible":
                yield sheet.title, _checked_rows(sheet, source)


def _open_book(source: Source) -> Any:
    import openpyxl

    with explaining_damage(source, _KIND):
        check_unpacked_size(source)
        return openpyxl.load_workbook(source.stream, read_only=True, data_only=True, keep_links=False)


def _checked_rows(sheet: Any, source: Source) -> Iterator[Row]:
    rows = _sheet_rows(sheet)
    while True:
        with explaining_damage(source, _KIND):
            batch = list(islice(rows, _SAMPLE_ROWS))
        if not batch:
            return
        yield from batch


def _choose_sheet(sheets: list[Any], wanted: str | None, source: Source) -> Any:
    if wanted is not None:
        for sheet in sheets:
            if sheet.title.strip().casefold() == wanted.strip().casefold():
                return sheet
        if wanted.isdecimal() and 1 <= int(wanted) <= len(sheets):
            return sheets[int(wanted) - 1]
        raise WebonError(f"{source.label} has no sheet {wanted!r}; it has {_titles(sheets)}")
    visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"] or sheets
    with explaining_damage(source, _KIND):
        samples = [
            (sheet, [cell for row in islice(_sheet_rows(sheet), _SAMPLE_ROWS) for cell in row.cells])
            for sheet in visible
        ]
    for test in (is_organization, has_chinese, bool):
        fitting = [sheet for sheet, cells in samples if any(map(test, cells))]
        if len(fitting) > 1:
            raise WebonError(f"{source.label} has several sheets; choose with --sheet: {_titles(fitting)}")
        if fitting:
            return fitting[0]
    raise WebonError(f"{source.label} is empty")


def _titles(sheets: list[Any]) -> str:
    return ", ".join(repr(sheet.title) for sheet in sheets)


def _sheet_rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # some programs state a wrong size, which would cut the sheet short
    for number, cells in enumerate(sheet.iter_rows(), 1):
        values = [_value(cell) for cell in cells]
        while values and values[-1] is None:
            values.pop()
        if values:
            yield Row(number, [_text(value) for value in values], values=values)


def _value(cell: Any) -> Any:
    from openpyxl.utils.escape import unescape

    value = cell.value
    if isinstance(value, str):
        return unescape(value)
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        value = int(value)
    if type(value) is int and re.fullmatch("00+", cell.number_format or ""):
        return str(value).zfill(len(cell.number_format))  # a code, such as the stock number 000001
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date()
    return value


def _text(value: Any) -> str:
    return "" if value is None else str(value).strip()
