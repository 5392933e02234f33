"""The answered list, as JSON Lines or as a sheet."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from webon.dictionary.review import ANSWER_HEADINGS, LATER_HEADINGS, answer_cells, later_cells
from webon.errors import WebonError
from webon.files.atomic import check_writable, would_overwrite
from webon.files.limits import MAX_COLUMNS
from webon.files.sheets import MAX_WORKBOOK_ROWS, SHEET_SUFFIXES, json_line, write_json_lines, write_sheet
from webon.mining.worklist import Result

STANDARD_OUTPUT = "-"


def check_output(path: str | Path, inputs: Sequence[str | Path]) -> None:
    if str(path) == STANDARD_OUTPUT:
        return
    if Path(path).suffix.lower() not in (".jsonl", *SHEET_SUFFIXES):
        raise WebonError(f"the output {path} must end in .jsonl, .csv, .tsv or .xlsx")
    check_writable(path)
    if would_overwrite(path, inputs):
        raise WebonError(f"{path} is also the input; write the answers to another file")


def check_size(path: str | Path, rows: int, columns: int) -> None:
    """Refuse before the look-ups what could not be written after them."""
    suffix, ours = Path(path).suffix.lower(), 1 + len(ANSWER_HEADINGS) + len(LATER_HEADINGS)
    if suffix == ".xlsx" and rows >= MAX_WORKBOOK_ROWS:
        raise WebonError(f"{rows:,} rows do not fit in a workbook; write .csv instead")
    if suffix in SHEET_SUFFIXES and columns + ours > MAX_COLUMNS:
        raise WebonError(
            f"your {columns:,} columns and webon's {ours} pass Excel's limit of {MAX_COLUMNS:,}; "
            "write .jsonl instead"
        )


def write_output(
    path: str | Path,
    headings: list[str],
    column: int,
    results: Iterable[Result],
    titles: Sequence[Sequence[Any]] = (),
) -> None:
    """`headings` are the input's, and `column` is where its names stand."""
    if Path(path).suffix.lower() in SHEET_SUFFIXES:
        ours = _apart(["english", *ANSWER_HEADINGS], headings)
        # Prefixed along with the rest, but a clash of their own must not rename the rest.
        ours += [_apart([ours[0].replace("english", later)], headings)[0] for later in LATER_HEADINGS]
        rows = (
            [
                *_padded(result, headings),
                result.answer["english"],
                *answer_cells(result.answer),
                *later_cells(result.answer),
            ]
            for result in results
        )
        write_sheet(path, [*headings, *ours], rows, titles)
        return
    keys = _distinct(headings)
    records = (_record(result, keys, column) for result in results)
    if str(path) != STANDARD_OUTPUT:
        write_json_lines(path, records)
        return
    for record in records:
        print(json_line(record))


def _apart(ours: list[str], theirs: list[str]) -> list[str]:
    while {heading.lower() for heading in theirs} & set(ours):
        ours = [f"webon_{heading}" for heading in ours]
    return ours


def _padded(result: Result, headings: list[str]) -> list[Any]:
    return result.row.values + [""] * (len(headings) - len(result.row.values))


def _distinct(headings: list[str]) -> list[str]:
    return [
        f"{text} (column {at + 1})" if text in headings[:at] else text for at, text in enumerate(headings)
    ]


def _record(result: Result, keys: list[str], column: int) -> dict[str, Any]:
    others = dict(zip(keys, _padded(result, keys), strict=True))
    del others[keys[column]]
    return {**result.answer, "columns": others} if others else result.answer
