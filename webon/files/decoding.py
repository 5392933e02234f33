"""Text from a file in any usual encoding."""

import io
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from webon.errors import WebonError
from webon.files import limits
from webon.files.charsets import codec_named, guess_encoding, is_chinese_utf8, marked_encoding
from webon.files.rows import Row
from webon.files.source import Source, open_source

# Stands for bytes that could not be decoded. Being a lone surrogate, it is in no valid text.
UNDECODED = "\udcff"
_SAMPLE_BYTES = 2**16
_OTHER_FORMATS = {
    b"PK\x03\x04": "a zip archive or an Office document",
    b"\xd0\xcf\x11\xe0": "an old or password-protected Office file; save it as .xlsx or .csv",
    b"%PDF-": "a PDF file",
    b"SQLite format 3\0": "a database",
    b"\x89PNG\r\n": "an image",
}
_NOT_ASCII = re.compile(rb"[\0\x80-\xff]")


def read_lines(path: str | Path, encoding: str | None = None) -> Iterator[str]:
    """Each line without its ending. The path may be "-" or a gzip file."""
    with open_source(path) as source:
        codec = choose_encoding(source, encoding)
        for number, line in enumerate(decoded_lines(source, codec), 1):
            if UNDECODED in line:
                raise WebonError(f"{source.label}, line {number}: {undecoded_problem(codec)}")
            yield line


def undecoded_problem(codec: str) -> str:
    return f"it holds bytes that are not valid {codec}, the encoding of the file"


def flag_undecoded(row: Row, codec: str) -> Row:
    """A row with `UNDECODED` in it gets that as its problem, and cells that can be stored."""
    if UNDECODED not in "".join(row.cells):
        return row
    return Row(row.line, [cell.replace(UNDECODED, "\ufffd") for cell in row.cells], undecoded_problem(codec))


def choose_encoding(source: Source, encoding: str | None = None, declared: str | None = None) -> str:
    """A byte-order mark decides, then the user's `encoding`, then the bytes themselves."""
    head = source.head(_SAMPLE_BYTES)
    for magic, kind in _OTHER_FORMATS.items():
        if head.startswith(magic):
            raise WebonError(f"{source.label} is not text: it is {kind}")
    named = codec_named(encoding) if encoding else None
    if marked := marked_encoding(head):
        return marked
    if named in ("utf-16", "utf-32"):
        return f"{named}-be" if head[::2].count(0) > head[1::2].count(0) else f"{named}-le"
    return named or guess_encoding(_telling_sample(source, head), source.label, declared)


def _telling_sample(source: Source, block: bytes) -> bytes:
    """Whole lines from where the file first leaves ASCII."""
    while block and not _NOT_ASCII.search(block) and source.stream.tell() <= limits.MAX_FILE_BYTES:
        if b"\n" not in block:
            block = source.stream.read(limits.MAX_PAGE_BYTES)
            break
        block = source.stream.read(_SAMPLE_BYTES)
    return block + source.stream.read(_SAMPLE_BYTES) + source.stream.readline(limits.MAX_PAGE_BYTES)


def decoded_lines(source: Source, codec: str) -> Iterator[str]:
    """Lines from the start of the file. Bad bytes become `UNDECODED`, so that one line spoils no other."""
    wide = codec.startswith(("utf-16", "utf-32"))
    source.stream.seek(0)
    # Latin-1 carries the bytes through unchanged while the wrapper finds the ends of lines.
    reader = io.TextIOWrapper(source.stream, codec if wide else "latin-1", "replace")
    total = number = 0
    try:
        while line := reader.readline(limits.MAX_PAGE_BYTES + 1):
            number += 1
            total += len(line)
            if len(line) > limits.MAX_PAGE_BYTES:
                raise limits.too_large(f"line {number} of {source.label}", limits.MAX_PAGE_BYTES)
            if total > limits.MAX_FILE_BYTES:
                raise limits.too_large(f"{source.label}, unpacked,", limits.MAX_FILE_BYTES)
            line = line.replace("\ufffd", UNDECODED) if wide else _decode(line.encode("latin-1"), codec)
            # Joined files have marks in the middle, and DOS programs end a file with Ctrl-Z.
            yield line.lstrip("\ufeff").rstrip("\n\x1a")
    finally:
        with suppress(ValueError):  # an abandoned reader may outlive its file
            reader.detach()


def _decode(line: bytes, codec: str) -> str:
    # UTF-8 lines appended to a GBK file would otherwise be read, without an error, as other characters.
    if codec != "utf-8" and is_chinese_utf8(line):
        return line.decode()
    try:
        return line.decode(codec)
    except UnicodeDecodeError:
        if codec == "cp950":
            with suppress(UnicodeDecodeError):
                return line.decode("big5hkscs")
        return line.decode(codec, "replace").replace("\ufffd", UNDECODED)
