"""Writing tables that open correctly in a spreadsheet program, where no text may turn into a formula."""

import csv
import datetime
import gc
import json
import math
import re
import sys
import traceback
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import chain
from pathlib import Path
from typing import Any

from webon.errors import WebonError
from webon.files.atomic import atomic_bytes, atomic_text
from webon.files.json_records import valid_text
from webon.files.limits import MAX_CELL_LENGTH

SHEET_SUFFIXES = (".csv", ".tsv", ".xlsx")
MAX_WORKBOOK_ROWS = 1_048_576

_FORMULA = re.compile(r"'*(?:[\t\r]|\s*[-=+@＝＋－＠])")
_PLAIN_NUMBER = re.compile(r"-\d+(\.\d+)?")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LOOKS_ESCAPED = re.compile("_(?=x[0-9A-Fa-f]{4}_)")


Rows = Iterable[Sequence[Any]]


def write_sheet(
    path: str | Path, header: Sequence[str], rows: Rows, titles: Sequence[Sequence[Any]] = ()
) -> None:
    """The path's ending picks .csv, .tsv or .xlsx. Only a workbook gets the `titles`."""
    suffix = Path(path).suffix.lower()
    if suffix == ".xlsx":
        _write_workbook(path, header, rows, titles)
        return
    # Without the byte-order mark, Excel reads UTF-8 in the system's code page.
    with atomic_text(path, "utf-8-sig") as stream:
        writer = csv.writer(stream, delimiter="\t" if suffix == ".tsv" else ",")
        writer.writerows([_guarded(_text(value)) for value in row] for row in chain([header], rows))


def write_json_lines(path: str | Path, records: Iterable[dict[str, Any]]) -> None:
    with atomic_text(path) as stream:
        stream.writelines(f"{json_line(record)}\n" for record in records)


def json_line(record: dict[str, Any]) -> str:
    line = json.dumps(record, ensure_ascii=False, default=str)
    # JSON allows these raw, but some end a line for other readers, and some steer a terminal.
    return re.sub("[\x7f-\x9f\u2028-\u202e\u2066-\u2069]", lambda match: f"\\u{ord(match[0]):04x}", line)


def unguarded(cell: str) -> str:
    """A cell of a CSV or TSV file, without the apostrophe that `write_sheet` put before it."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def xml_text(text: str) -> str:
    return _NOT_IN_XML.sub("\ufffd", text)


def _guarded(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) and not _PLAIN_NUMBER.fullmatch(text) else text


def _text(value: Any) -> str:
    if isinstance(value, dict | list):
        value = json.dumps(value, ensure_ascii=False)
    return "" if value is None else valid_text(str(value)).replace("\0", "\ufffd")[: MAX_CELL_LENGTH - 1]


def _write_workbook(
    path: str | Path, header: Sequence[str], rows: Rows, titles: Sequence[Sequence[Any]]
) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    def cell(value: Any) -> Any:
        if _keeps_its_type(value):
            return value
        text = WriteOnlyCell(sheet, _LOOKS_ESCAPED.sub("_x005F_", xml_text(_text(value))))
        text.data_type = "s"  # openpyxl takes "=..." for a formula and "#N/A" for an error
        if _FORMULA.match(text.value):
            text.quotePrefix = True  # so that it stays text when the user edits the cell
        return text

    with atomic_bytes(path) as stream:
        book = Workbook(write_only=True)
        sheet = book.create_sheet("webon")
        sheet.freeze_panes = f"A{len(titles) + 2}"
        headings = [cell(heading) for heading in header]
        for number, heading in enumerate(filter(None, headings), 1):
            heading.font = Font(bold=True)
            sheet.column_dimensions[get_column_letter(number)].width = 26
        try:
            for title in titles:
                sheet.append([cell(value) for value in title])
            sheet.append(headings)
            for number, row in enumerate(rows, len(titles) + 2):
                if number > MAX_WORKBOOK_ROWS:
                    raise WebonError(
                        f"a workbook holds at most {MAX_WORKBOOK_ROWS:,} rows; write .csv instead"
                    )
                sheet.append([cell(value) for value in row])
            book.save(stream)
        except BaseException as error:
            _abandon(sheet, error)
            if type(error).__name__ == "SerialisationError":  # how lxml reports a full disk
                raise OSError(f"no room in the folder for temporary files ({error})") from error
            raise


def _abandon(sheet: Any, error: BaseException) -> None:
    """openpyxl's half-written parts raise errors when they are collected, which Python would print."""
    hook, sys.unraisablehook = sys.unraisablehook, lambda _: None
    try:
        traceback.clear_frames(error.__traceback__)
        with suppress(Exception):
            sheet.close()
        sheet.__dict__.clear()
        gc.collect()
    finally:
        sys.unraisablehook = hook


def _keeps_its_type(value: Any) -> bool:
    if isinstance(value, int | float):
        return abs(value) < 1e15 and math.isfinite(value)  # Excel would round a longer number
    return value in (None, "") or isinstance(value, datetime.date | datetime.time | datetime.timedelta)
