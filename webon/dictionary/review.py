"""The review sheet: entries with their evidence going out, and the reviewer's decisions coming back."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any, Literal

from webon.dictionary.entries import Entry
from webon.errors import InvalidNameError
from webon.files.sheets import write_sheet

ANSWER_HEADINGS = ("origin", "confidence", "evidence_url", "evidence", "alternatives", "warnings")
# `exported` repeats the English, which is how an import tells a corrected row from an untouched one.
_HEADINGS = ("chinese", "english", "decision", *ANSWER_HEADINGS, "note", "updated", "exported", "doubts")
_APPROVALS = (
    "approve",
    "approved",
    "accept",
    "yes",
    "y",
    "ok",
    "true",
    "是",
    "对",
    "對",
    "通过",
    "通過",
    "✓",
    "√",
)
_REJECTIONS = ("reject", "rejected", "no", "n", "false", "否", "错", "錯", "拒绝", "拒絕", "✗")

Decision = Literal["approve", "reject"]


def answer_cells(answer: dict[str, Any]) -> list[Any]:
    """The cells under `ANSWER_HEADINGS`."""
    return [
        answer["origin"],
        answer["confidence"],
        " | ".join(item["url"] for item in answer["evidence"]),
        " | ".join(" ".join(item["text"].split()) for item in answer["evidence"]),
        " | ".join(f"{other['english']} [{other['origin']}]" for other in answer["alternatives"]),
        " ".join("; ".join(answer["warnings"]).split()),
    ]


def doubts_cell(answer: dict[str, Any]) -> str:
    """Answers stored by earlier releases have no doubts."""
    return " | ".join(f"{one['zh']} = {one['en']} ({one['why']})" for one in answer.get("doubts", ()))


def write_review(path: Path, entries: Iterable[Entry]) -> None:
    rows = (
        [
            entry.name,
            entry.english,
            "",
            *answer_cells(vars(entry)),
            entry.note,
            entry.updated,
            entry.english,
            doubts_cell(vars(entry)),
        ]
        for entry in entries
    )
    write_sheet(path, _HEADINGS, rows)


def read_decision(cell: str) -> Decision | None:
    word = cell.casefold().strip(" .。")
    if word in _APPROVALS:
        return "approve"
    if word in _REJECTIONS:
        return "reject"
    if word:
        raise InvalidNameError(
            f"the decision {cell!r} is not understood; write approve or reject, or nothing"
        )
    return None
