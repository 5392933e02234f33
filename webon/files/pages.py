"""Pages to search or to find names in: JSON Lines, HTML and text files, and folders of them."""

import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from webon.errors import WebonError
from webon.files import limits
from webon.files.charsets import codec_named
from webon.files.decoding import UNDECODED, choose_encoding, decoded_lines
from webon.files.json_records import JSON_SUFFIXES, json_records, valid_text
from webon.files.source import Source, open_source, suffix_of

_HTML_SUFFIXES = (".html", ".htm", ".xhtml", ".shtml")
_PAGE_SUFFIXES = (".jsonl", ".ndjson", *_HTML_SUFFIXES, ".txt", ".text", ".md")
_HTML_START = re.compile(r"\s*(<\?xml[^>]*>\s*)?<(!doctype html|html|head|body|!--)", re.IGNORECASE)
_DECLARED = re.compile(rb"""<(?:meta[^>]{0,200}charset|\?xml[^>]{0,200}encoding)\s*=\s*["']?([\w-]+)""", re.I)
_UNSEEN = re.compile("script|style|template|title|svg|rt|rp")
_BLOCK = re.compile(
    "address|article|aside|blockquote|br|button|caption|center|d[dlt]|details|div|fieldset|figcaption|figure"
    "|footer|form|h[1-6r]|header|legend|li|main|nav|[ou]l|option|p|pre|section|summary|table|t[dhr]"
)

Report = Callable[[str], None]


@dataclass(frozen=True)
class Page:
    url: str
    title: str
    text: str


def read_pages(paths: Iterable[str | Path], report: Report | None = None) -> Iterator[Page]:
    """Every page under `paths`. A bad page is an error, or with `report` is told there and skipped."""
    for path in paths:
        if not Path(path).is_dir():
            yield from _pages_in(path, report)
            continue
        files = [file for file in sorted(Path(path).rglob("*")) if _is_page_file(file, Path(path))]
        if not files:
            raise WebonError(f"{path} holds no pages: no file ends in {', '.join(_PAGE_SUFFIXES)}")
        for file in files:
            try:
                yield from _pages_in(file, report)
            except WebonError as error:
                _refuse(str(error), report)


def _is_page_file(file: Path, folder: Path) -> bool:
    hidden = any(part.startswith(".") for part in file.relative_to(folder).parts)
    return not hidden and suffix_of(file) in _PAGE_SUFFIXES and file.is_file()


def _refuse(message: str, report: Report | None) -> None:
    if report is None:
        raise WebonError(message)
    report(message)


def _pages_in(path: str | Path, report: Report | None) -> Iterator[Page]:
    url = "stdin:" if str(path) == "-" else Path(path).resolve().as_uri()
    with open_source(path) as source:
        if source.suffix in JSON_SUFFIXES or (not source.suffix and source.head(2) == b'{"'):
            for record in json_records(source, choose_encoding(source)):
                try:
                    yield _json_page(record.value, record.problem, f"{url}#line={record.line}")
                except WebonError as error:
                    _refuse(f"{source.label}, line {record.line}: {error}", report)
            return
        text = _whole_text(source)
        if source.suffix in _HTML_SUFFIXES or _HTML_START.match(text):
            yield _html_page(text, url, source.label)
        else:
            yield Page(url, valid_text(Path(path).stem), text)


def _json_page(value: Any, problem: str, url: str) -> Page:
    if problem:
        raise WebonError(problem)
    fields = {key.strip().lower(): item for key, item in value.items()} if isinstance(value, dict) else {}
    if not isinstance(fields.get("text"), str):
        raise WebonError('a page is an object with "url", "title" and "text", and this one has no text')
    url, title = str(fields.get("url") or url).strip(), str(fields.get("title") or "").strip()
    return Page(valid_text(url), valid_text(title), valid_text(fields["text"]))


def _whole_text(source: Source) -> str:
    data = source.head(limits.MAX_PAGE_BYTES + 1)
    if len(data) > limits.MAX_PAGE_BYTES:
        raise limits.too_large(f"the page {source.label}", limits.MAX_PAGE_BYTES)
    declared = None
    if match := _DECLARED.search(data[:8192]):
        with suppress(WebonError):
            declared = codec_named(match[1].decode())
    # Real pages have the odd broken character, which is no reason to lose the rest.
    return "\n".join(decoded_lines(source, choose_encoding(source, None, declared))).replace(
        UNDECODED, "\ufffd"
    )


def _html_page(markup: str, url: str, label: str) -> Page:
    from bs4 import BeautifulSoup, ParserRejectedMarkup

    try:
        with warnings.catch_warnings(action="ignore"):  # that the markup resembles XML or a file name
            soup = BeautifulSoup(markup, "html.parser")
    except ParserRejectedMarkup as error:
        raise WebonError(f"{label} is not readable as HTML") from error
    title = " ".join(soup.title.get_text().split()) if soup.title else ""
    canonical = soup.find("link", rel="canonical", href=re.compile("^https?://"))
    lines = (" ".join(line.split()) for line in "".join(_visible_text(soup)).split("\n"))
    return Page(str(canonical["href"]) if canonical else url, title, "\n".join(filter(None, lines)))


def _visible_text(root: Any) -> Iterator[str]:
    from bs4.element import PreformattedString, Tag

    # A stack, because unclosed tags nest deeper than Python can recurse.
    stack: list[tuple[Any, bool]] = [(root, False)]
    while stack:
        node, keeps_breaks = stack.pop()
        if not isinstance(node, Tag):
            if not isinstance(node, PreformattedString):  # comments and declarations
                yield node if keeps_breaks else node.replace("\n", " ")
        elif not _UNSEEN.fullmatch(node.name):
            if _BLOCK.fullmatch(node.name):
                yield "\n"
                stack.append(("\n", True))
            stack += [(child, keeps_breaks or node.name == "pre") for child in reversed(node.contents)]
