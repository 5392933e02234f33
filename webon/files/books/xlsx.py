"""The sheets of an .xlsx workbook. openpyxl reads them, since only it gives the formats that pad codes."""

import re
import shutil
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from functools import partial
from itertools import islice
from typing import IO, Any

from webon.files.books.sheet import Sheet, plain_value, typed_rows
from webon.files.office import check_unpacked_size, explaining_damage
from webon.files.rows import Row
from webon.files.source import Source

_KIND = ".xlsx workbook"
_BATCH_ROWS = 200
_WORTH_TRIMMING, _BLOCK = 2**21, 2**17  # bytes of a sheet's XML
_ROW_START = re.compile(rb"<(?:\w+:)?row[ >]")
_EMPTY_CELL = re.compile(rb'<(?:\w+:)?c r="[^<>]*(?:/>|(?<!/)></(?:\w+:)?c>)')


@contextmanager
def xlsx_sheets(source: Source) -> Iterator[list[Sheet]]:
    import openpyxl

    with ExitStack() as stack:
        with explaining_damage(source, _KIND):
            check_unpacked_size(source)
            stream = _trimmed(source.stream, stack)
            book = openpyxl.load_workbook(stream, read_only=True, data_only=True, keep_links=False)
        stack.enter_context(closing(book))
        yield [
            Sheet(sheet.title, partial(_rows, sheet, source), sheet.sheet_state == "visible")
            for sheet in book.worksheets
        ]


def _trimmed(stream: IO[bytes], stack: ExitStack) -> IO[bytes]:
    """The workbook without its empty cells. Formatting a whole column can leave a million of them."""
    with zipfile.ZipFile(stream) as archive:
        members = archive.infolist()
        large = [one for one in members if "worksheets/" in one.filename and one.file_size > _WORTH_TRIMMING]
        if not large:
            return stream
        copy = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        with zipfile.ZipFile(copy, "w") as trimmed:
            for member in members:
                with archive.open(member) as old, trimmed.open(member.filename, "w") as new:
                    if member in large:
                        new.writelines(_filled_blocks(old))
                    else:
                        shutil.copyfileobj(old, new)
    return copy


def _filled_blocks(xml: IO[bytes]) -> Iterator[bytes]:
    """Blocks are cut where a row starts, so one that holds only numbered rows and no value can go."""
    held = b""
    while block := xml.read(_BLOCK):
        if start := _ROW_START.search(block):
            rows, held = held + block[: start.start()], block[start.start() :]
            if not _is_blank(rows):
                yield _EMPTY_CELL.sub(b"", rows) if _is_numbered(rows) else rows
        else:
            held += block
    yield held


def _is_blank(rows: bytes) -> bool:
    has_value = b"v>" in rows or b"is>" in rows or b"sheetData" in rows
    return not has_value and bool(_ROW_START.match(rows))


def _is_numbered(rows: bytes) -> bool:
    """A cell without its own address takes its column from the cells before it."""
    return not re.search(rb"<(?:\w+:)?c(?:[/>]| (?!r=))", rows)


def _rows(sheet: Any, source: Source) -> Iterator[Row]:
    sheet.reset_dimensions()  # some programs state a wrong size, which would cut the sheet short
    rows = typed_rows(map(_value, cells) for cells in sheet.iter_rows())
    while True:
        with explaining_damage(source, _KIND):
            batch = list(islice(rows, _BATCH_ROWS))
        if not batch:
            return
        yield from batch


def _value(cell: Any) -> Any:
    value = plain_value(cell.value)
    if isinstance(value, str):
        return _unescaped(value) if "_x" in value else value
    if type(value) is int and re.fullmatch("00+", cell.number_format or ""):
        return str(value).zfill(len(cell.number_format))  # a code, such as the stock number 000001
    return value


def _unescaped(text: str) -> str:
    """An escape such as _xD842_ is a UTF-16 unit, so a rare character takes two, and one alone is damage."""
    from openpyxl.utils.escape import unescape

    return str(unescape(text)).encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")
