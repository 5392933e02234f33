"""The sheets of an .xls or .ods workbook."""

import io
import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, partial
from pathlib import Path
from typing import Any

from webon.files import limits
from webon.files.books.sheet import Sheet, typed_rows
from webon.files.office import explaining_damage
from webon.files.rows import Row
from webon.files.source import Source

_REDIRECTING = threading.Lock()


def calamine_sheets(source: Source, kind: str) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    content = source.head(limits.MAX_WORKBOOK_BYTES + 1)
    if len(content) > limits.MAX_WORKBOOK_BYTES:
        raise limits.too_large(source.label, limits.MAX_WORKBOOK_BYTES)
    with explaining_damage(source, kind), _without_panic_output():
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))

    @cache  # a sheet is read several times: to choose among them, to compare headers, and for its rows
    def grid(title: str) -> list[list[Any]]:
        with explaining_damage(source, kind), _without_panic_output():
            return book.get_sheet_by_name(title).to_python(skip_empty_area=False)

    def rows(title: str) -> Iterator[Row]:
        return typed_rows(grid(title))

    return [
        Sheet(one.name, partial(rows, one.name), one.visible == SheetVisibleEnum.Visible)
        for one in book.sheets_metadata
        if one.typ == SheetTypeEnum.WorkSheet
    ]


@contextmanager
def _without_panic_output() -> Iterator[None]:
    """On some damage calamine panics, and Rust then writes to standard error past Python."""
    with _REDIRECTING, Path(os.devnull).open("wb") as nowhere:
        saved = os.dup(2)
        try:
            os.dup2(nowhere.fileno(), 2)
            yield
        finally:
            os.dup2(saved, 2)
            os.close(saved)
