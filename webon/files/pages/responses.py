"""The page in an HTTP response, as a crawler stored it."""

import io
import re
import zlib
from dataclasses import replace

from webon.errors import WebonError
from webon.files import limits
from webon.files.pages.markup import html_page, starts_as_html
from webon.files.pages.page import Page
from webon.files.pages.plain import whole_text
from webon.files.source import Source

_TYPES = ("text/html", "application/xhtml+xml", "text/plain", "")  # without one, the body decides
_CHARSET = re.compile(r"""charset\s*=\s*["']?([\w-]+)""")


def response_page(response: bytes, url: str) -> Page | None:
    """None unless it is HTML or plain text with status 200."""
    from warcio.bufferedreaders import ChunkedDataReader
    from warcio.statusandheaders import StatusAndHeadersParser

    stream = io.BytesIO(response)
    headers = StatusAndHeadersParser([], verify=False).parse(stream)
    content_type = headers.get_header("Content-Type", "").lower()
    kind = _media_type(content_type)
    if headers.get_statuscode() != "200" or kind not in _TYPES:
        return None
    if len(response) > limits.MAX_PAGE_BYTES:
        raise limits.too_large(f"the page {url}", limits.MAX_PAGE_BYTES)
    chunked = "chunked" in headers.get_header("Transfer-Encoding", "").lower()
    body = (ChunkedDataReader(stream) if chunked else stream).read()
    body = _unpacked(body, headers.get_header("Content-Encoding", "").lower(), url)
    if not kind and not starts_as_html(body[:1024].decode(errors="ignore")):
        return None
    charset = _CHARSET.search(content_type)
    text = whole_text(Source(io.BytesIO(body), url, ""), charset[1] if charset else "")
    # The address that was fetched is the evidence, whatever the page calls canonical.
    return Page(url, "", text) if kind == "text/plain" else replace(html_page(text, url, url), url=url)


def may_be_page(content_type: str) -> bool:
    return _media_type(content_type) in _TYPES


def _media_type(content_type: str) -> str:
    return re.split(r"[;,\s]", content_type.lower())[0]


def _unpacked(body: bytes, coding: str, url: str) -> bytes:
    """Some crawlers unpack a body and leave its header, so the bytes have the last word."""
    if body.startswith(b"\x1f\x8b"):
        formats = [16 + zlib.MAX_WBITS]
    elif coding not in ("deflate", "br", "zstd", "compress") or re.match(rb"\s*<[!?a-zA-Z][ -~]{3}", body):
        return body
    elif coding == "deflate":
        formats = [zlib.MAX_WBITS, -zlib.MAX_WBITS]  # servers send it with and without zlib's wrapper
    else:
        raise WebonError(f"{url} is compressed with {coding}; webon reads gzip and deflate")
    for window in formats:
        try:
            return zlib.decompressobj(window).decompress(body, limits.MAX_PAGE_BYTES + 1)
        except zlib.error:
            continue
    raise WebonError(f"the compressed body of {url} is damaged")
