"""Pages given as JSON objects."""

from collections.abc import Iterator
from typing import Any

from webon.errors import WebonError
from webon.files.decoding import choose_encoding
from webon.files.json_records import json_records, valid_text
from webon.files.pages.page import Page, Report, refuse
from webon.files.source import Source


def json_pages(source: Source, url: str, report: Report | None) -> Iterator[Page]:
    for record in json_records(source, choose_encoding(source)):
        try:
            yield _json_page(record.value, record.problem, f"{url}#line={record.line}")
        except WebonError as error:
            refuse(f"{source.label}, line {record.line}: {error}", report)


def _json_page(value: Any, problem: str, url: str) -> Page:
    if problem:
        raise WebonError(problem)
    fields = {key.strip().lower(): item for key, item in value.items()} if isinstance(value, dict) else {}
    if not isinstance(fields.get("text"), str):
        raise WebonError('a page is an object with "url", "title" and "text", and this one has no text')
    url, title = str(fields.get("url") or url).strip(), str(fields.get("title") or "").strip()
    return Page(valid_text(url), valid_text(title), valid_text(fields["text"]))
