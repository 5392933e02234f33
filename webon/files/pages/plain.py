"""The text of one page, as it was written."""

import re
from contextlib import suppress

from webon.errors import WebonError
from webon.files import limits
from webon.files.charsets import codec_named
from webon.files.decoding import UNDECODED, choose_encoding, decoded_lines
from webon.files.source import Source

_DECLARED = re.compile(rb"""<(?:meta[^>]{0,200}charset|\?xml[^>]{0,200}encoding)\s*=\s*["']?([\w-]+)""", re.I)


def whole_text(source: Source, charset: str = "") -> str:
    """`charset` is the one that a server gave, which comes before the page's own."""
    data = source.head(limits.MAX_PAGE_BYTES + 1)
    if len(data) > limits.MAX_PAGE_BYTES:
        raise limits.too_large(f"the page {source.label}", limits.MAX_PAGE_BYTES)
    match = _DECLARED.search(data[:8192])
    declared = _codec(charset) or _codec(match[1].decode() if match else "")
    # Real pages have the odd broken character, which is no reason to lose the rest.
    lines = decoded_lines(source, choose_encoding(source, None, declared))
    return "\n".join(lines).replace(UNDECODED, "\ufffd")


def _codec(name: str) -> str | None:
    with suppress(WebonError, UnicodeError):
        codec = codec_named(name)
        b"\xff".decode(codec, "replace")  # some of Python's codecs, such as idna, are not for documents
        return codec
    return None
