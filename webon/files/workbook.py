"""Rows of an Excel workbook."""

import datetime
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import islice
from typing import Any

from webon.errors import WebonError
from webon.files import limits
from webon.files.layout import has_chinese, is_organization
from webon.files.rows import Row
from webon.files.source import Source

_SAMPLE_ROWS = 200


def workbook_rows(source: Source, sheet: str | None) -> Iterator[Row]:
    import openpyxl

    with _explaining_damage(source):
        with zipfile.ZipFile(source.stream) as archive:
            if sum(member.file_size for member in archive.infolist()) > limits.MAX_WORKBOOK_BYTES:
                raise limits.too_large(f"{source.label}, unpacked,", limits.MAX_WORKBOOK_BYTES)
        book = openpyxl.load_workbook(source.stream, read_only=True, data_only=True, keep_links=False)
    with closing(book):
        rows = _sheet_rows(_choose_sheet(book.worksheets, sheet, source))
        while True:
            with _explaining_damage(source):
                batch = list(islice(rows, _SAMPLE_ROWS))
            if not batch:
                return
            yield from batch


@contextmanager
def _explaining_damage(source: Source) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions that openpyxl skips
            yield
    except WebonError:
        raise
    except Exception as error:  # openpyxl lets through whatever its zip and XML readers raise
        raise WebonError(f"{source.label} is not a readable .xlsx workbook: {error}") from error


def _choose_sheet(sheets: list[Any], wanted: str | None, source: Source) -> Any:
    if wanted is not None:
        for sheet in sheets:
            if sheet.title.strip().casefold() == wanted.strip().casefold():
                return sheet
        if wanted.isdecimal() and 1 <= int(wanted) <= len(sheets):
            return sheets[int(wanted) - 1]
        raise WebonError(f"{source.label} has no sheet {wanted!r}; it has {_titles(sheets)}")
    visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"] or sheets
    with _explaining_damage(source):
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
