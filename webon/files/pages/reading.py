"""Which files hold pages, and which reader each one needs."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from webon.errors import WebonError
from webon.files import limits
from webon.files.books.opening import is_office_file, office_kind
from webon.files.decoding import choose_encoding
from webon.files.delimited import delimited_rows
from webon.files.json_records import JSON_SUFFIXES, valid_text
from webon.files.pages.crawls import crawl_pages
from webon.files.pages.markup import html_page, starts_as_html
from webon.files.pages.page import Page, Report, refuse
from webon.files.pages.plain import whole_text
from webon.files.pages.records import json_pages
from webon.files.pages.tables import table_pages, workbook_pages
from webon.files.pages.word import word_text
from webon.files.source import Source, open_source, suffix_of

_HTML = (".html", ".htm", ".xhtml", ".shtml")
_MARKDOWN = (".md", ".markdown")
_DELIMITED = (".csv", ".tsv")
_OFFICE = (".xlsx", ".xls", ".ods", ".docx")
_CRAWLS = (".warc", ".wet")
_SUFFIXES = (".jsonl", ".ndjson", *_HTML, ".txt", ".text", *_MARKDOWN, *_DELIMITED, *_OFFICE, *_CRAWLS)


def read_pages(paths: Iterable[str | Path], report: Report | None = None) -> Iterator[Page]:
    """Every page under `paths`. A bad page is an error, or with `report` is told there and skipped."""
    for path in paths:
        if not Path(path).is_dir():
            yield from _pages_in(path, report)
            continue
        files = [file for file in sorted(Path(path).rglob("*")) if _is_page_file(file, Path(path))]
        if not files:
            raise WebonError(f"{path} holds no pages: no file ends in {', '.join(_SUFFIXES)}")
        for file in files:
            try:
                yield from _pages_in(file, report)
            except WebonError as error:
                refuse(str(error), report)


def _is_page_file(file: Path, folder: Path) -> bool:
    # Office keeps a lock file, ~$NAME, beside each open document.
    hidden = any(part.startswith((".", "~$")) for part in file.relative_to(folder).parts)
    return not hidden and suffix_of(file) in _SUFFIXES and file.is_file()


def _pages_in(path: str | Path, report: Report | None) -> Iterator[Page]:
    url = "stdin:" if str(path) == "-" else Path(path).resolve().as_uri()
    title = valid_text(Path(Path(path).name.removesuffix(".gz")).stem)
    is_crawl = suffix_of(path) in _CRAWLS
    with open_source(path, limits.MAX_CRAWL_BYTES if is_crawl else limits.MAX_FILE_BYTES) as source:
        if is_crawl or source.head(7) == b"WARC/1.":
            yield from crawl_pages(source, report)
        elif source.suffix in (".xlsx", ".docx") or is_office_file(source):
            yield from _office_pages(source, url, title)
        elif source.suffix in JSON_SUFFIXES or (not source.suffix and source.head(2) == b'{"'):
            yield from json_pages(source, url, report)
        elif source.suffix in _DELIMITED and not starts_as_html(source.head(200).decode(errors="ignore")):
            rows = delimited_rows(source, choose_encoding(source))
            yield from table_pages(rows, f"{url}#", title, source.label)
        else:
            text = whole_text(source)
            # Markdown often opens with a comment or a tag.
            if source.suffix in _HTML or (source.suffix not in _MARKDOWN and starts_as_html(text)):
                yield html_page(text, url, source.label)
            else:
                yield Page(url, title, text)


def _office_pages(source: Source, url: str, title: str) -> Iterator[Page]:
    if office_kind(source) == ".docx":
        yield Page(url, title, word_text(source))
    else:
        yield from workbook_pages(source, url, title)
