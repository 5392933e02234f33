"""Which kind of file this is, and which of its tables hold the list."""

import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import islice

from webon.errors import WebonError
from webon.files.books.legacy import calamine_sheets
from webon.files.books.sheet import Sheet
from webon.files.books.xlsx import xlsx_sheets
from webon.files.layout import has_chinese, is_organization
from webon.files.office import check_unpacked_size
from webon.files.rows import Row
from webon.files.source import Source

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SAMPLE_ROWS = 200


def is_office_file(source: Source) -> bool:
    return source.head(4) in (_ZIP, _COMPOUND)


def office_kind(source: Source) -> str:
    """The ending that the file's content deserves, whatever it is called."""
    if source.head(4) == _COMPOUND:
        return ".xls"
    try:
        with zipfile.ZipFile(source.stream) as archive:
            parts = {name.partition("/")[0] for name in archive.namelist()}
    except (zipfile.BadZipFile, NotImplementedError, OSError, ValueError) as error:
        kind = {".docx": ".docx document", ".ods": ".ods workbook"}.get(source.suffix, ".xlsx workbook")
        raise WebonError(f"{source.label} is damaged, and not a readable {kind}: {error}") from error
    for part, kind in (("xl", ".xlsx"), ("word", ".docx"), ("content.xml", ".ods")):
        if part in parts:
            return kind
    raise WebonError(f"{source.label} is a zip archive, but neither a workbook nor a Word document")


@contextmanager
def office_sheets(source: Source) -> Iterator[list[Sheet]]:
    kind = office_kind(source)
    if kind == ".xlsx":
        with xlsx_sheets(source) as sheets:
            yield sheets
    elif kind == ".docx":
        yield _word_sheets(source)
    elif kind == ".ods":
        check_unpacked_size(source)
        yield calamine_sheets(source, ".ods workbook")
    else:
        advice = (
            ".xls workbook; if it is a Word file or password-protected, save it as .docx or .xlsx without one"
        )
        yield calamine_sheets(source, advice)


def _word_sheets(source: Source) -> list[Sheet]:
    from webon.files.pages.word import word_tables

    tables = [[Row(line, cells) for line, cells in enumerate(table, 1)] for table in word_tables(source)]
    if not tables:
        raise WebonError(f"{source.label} has no table; put the names into one, or save them as text")
    return [Sheet(f"table {at}", partial(iter, rows)) for at, rows in enumerate(tables, 1)]


def fitting_sheets(sheets: Sequence[Sheet], wanted: str | None, label: str) -> list[Sheet]:
    """The one that is `wanted`, or else those that hold names."""
    if wanted is not None:
        for sheet in sheets:
            if sheet.title.strip().casefold() == wanted.strip().casefold():
                return [sheet]
        if wanted.isdecimal() and 1 <= int(wanted) <= len(sheets):
            return [sheets[int(wanted) - 1]]
        raise WebonError(f"{label} has no sheet {wanted!r}; it has {titles(sheets)}")
    visible = [sheet for sheet in sheets if sheet.is_visible] or sheets
    samples = [
        [cell for row in islice(sheet.rows(), _SAMPLE_ROWS) for cell in row.cells] for sheet in visible
    ]
    for test in (is_organization, has_chinese, bool):
        if fitting := [sheet for sheet, cells in zip(visible, samples, strict=True) if any(map(test, cells))]:
            return fitting
    raise WebonError(f"{label} is empty")


def titles(sheets: Sequence[Sheet]) -> str:
    return ", ".join(repr(sheet.title) for sheet in sheets)
