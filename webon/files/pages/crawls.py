"""The records of WARC and WET files, one at a time.

warcio parses each record. Its own iterator is not used, since it stops for good at a damaged record,
prints to standard error, and refuses a file that was gzipped as a whole.
"""

import gzip
import io
import logging
import re
import zlib
from collections.abc import Iterator
from typing import IO, Any, cast

from webon.errors import WebonError
from webon.files import limits
from webon.files.pages.members import GzipMembers
from webon.files.pages.page import Page, Report, refuse
from webon.files.pages.responses import response_page
from webon.files.source import Source

_RECORD_START = re.compile(rb"WARC/[01]\.\d+\s*")
_LINE_BYTES = 2**16
_HEADER_BYTES = limits.MEGABYTE

# Without a handler, its remarks on the URLs that it mends would go to standard error.
logging.getLogger("warcio").addHandler(logging.NullHandler())


class _CrawlStream:
    """Counts what is read, and keeps damaged headers from filling the memory."""

    def __init__(self, source: Source) -> None:
        self._stream = source.stream
        if isinstance(source.stream, gzip.GzipFile):
            self._stream = io.BufferedReader(GzipMembers(cast(IO[bytes], source.stream.fileobj), b"WARC/"))
        else:
            self._stream.seek(0)
        self.total = 0
        self.end = limits.MAX_CRAWL_BYTES + 1

    def read(self, size: int) -> bytes:
        return self._counted(self._stream.read(max(0, min(size, self.end - self.total))))

    def readline(self, size: int = _LINE_BYTES) -> bytes:
        return self._counted(self._stream.readline(max(0, min(size, self.end - self.total))))

    def _counted(self, data: bytes) -> bytes:
        self.total += len(data)
        return data


def crawl_pages(source: Source, report: Report | None) -> Iterator[Page]:
    stream = _CrawlStream(source)
    number = 0
    lost = False  # after damage, all up to the next record belongs to the problem already told
    while stream.total <= limits.MAX_CRAWL_BYTES:
        where = f"{source.label}, record {number + 1}"
        try:
            line = stream.readline()
            if not line:
                return
            if not _RECORD_START.fullmatch(line):
                if lost or not line.strip():
                    continue
                if not number:
                    raise WebonError(
                        f"{source.label} is not a WARC or WET file: it does not start with a WARC line"
                    )
                raise ValueError("it does not start with a WARC line")
            lost = False
            record, content = _next_record(stream, line)
        except (ValueError, zlib.error) as error:
            if not lost:
                number, lost = number + 1, True
                if stream.total <= limits.MAX_CRAWL_BYTES:
                    refuse(f"{where} is damaged: {error}", report)
            continue
        number += 1
        try:
            page = _page(record, content)
        except WebonError as error:
            refuse(f"{where}: {error}", report)
        else:
            if page and page.text.strip():
                yield page
    raise limits.too_large(f"{source.label}, unpacked,", limits.MAX_CRAWL_BYTES)


def _next_record(stream: _CrawlStream, first_line: bytes) -> tuple[Any, bytes]:
    """The record, and its content up to just past the limit of a page."""
    from warcio.exceptions import ArchiveLoadFailed
    from warcio.recordloader import ArcWarcRecordLoader

    end, stream.end = stream.end, min(stream.end, stream.total + _HEADER_BYTES)
    try:
        record = ArcWarcRecordLoader().parse_record_stream(stream, first_line, "warc", no_record_parse=True)
    except ArchiveLoadFailed as error:
        raise ValueError(f"{first_line.decode().strip()} is not a known version") from error
    finally:
        stream.end = end
    if not re.fullmatch("[0-9]+", record.rec_headers.get_header("Content-Length", "")):
        raise ValueError("it has no valid Content-Length")
    content = record.raw_stream.read(limits.MAX_PAGE_BYTES + 1)
    while record.raw_stream.read(limits.MEGABYTE):
        pass
    if record.raw_stream.tell() < record.length:
        raise ValueError("the file ends too early")
    if stream.readline().strip():
        raise ValueError("its Content-Length is wrong")
    return record, content


def _page(record: Any, content: bytes) -> Page | None:
    kind = (record.content_type or "").lower()
    is_text = record.rec_type == "conversion" and (not kind or kind.startswith("text/plain"))
    if not is_text and not (record.rec_type == "response" and content.startswith(b"HTTP/")):
        return None
    url = record.rec_headers.get_header("WARC-Target-URI")
    if not url:
        raise WebonError("it has no WARC-Target-URI")
    if not is_text:
        return response_page(content, url)
    if len(content) > limits.MAX_PAGE_BYTES:
        raise limits.too_large(f"the page {url}", limits.MAX_PAGE_BYTES)
    return Page(url, "", content.decode("utf-8-sig", "replace").replace("\r\n", "\n").strip("\n"))
