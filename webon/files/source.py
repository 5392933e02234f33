"""The bytes of a file, of a gzip file or of standard input, readable more than once."""

import gzip
import os
import stat
import sys
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO, cast

from webon.errors import WebonError
from webon.files import limits


@dataclass(frozen=True)
class Source:
    """`label` names the file in messages, and `suffix` is its ending in lower case, without ".gz"."""

    stream: IO[bytes]
    label: str
    suffix: str

    def head(self, size: int) -> bytes:
        self.stream.seek(0)
        return self.stream.read(size)


def label_of(path: str | Path) -> str:
    return "standard input" if str(path) == "-" else str(path)


def suffix_of(path: str | Path) -> str:
    return Path(Path(path).name.lower().removesuffix(".gz")).suffix


@contextmanager
def open_source(path: str | Path, limit: int | None = None) -> Iterator[Source]:
    """The path "-" is standard input. `limit` replaces the usual limit on a file's size."""
    limit = limit or limits.MAX_FILE_BYTES
    label = label_of(path)
    with ExitStack() as stack:
        try:
            stream: IO[bytes] = (
                sys.stdin.buffer if str(path) == "-" else stack.enter_context(Path(path).open("rb"))
            )
            if str(path) == "-" or not stat.S_ISREG(os.fstat(stream.fileno()).st_mode):
                stream = _copy(stream, stack.enter_context(tempfile.TemporaryFile()), limit)
        except OSError as error:
            raise WebonError(f"cannot read {label}: {error.strerror}") from error
        if stream.seek(0, os.SEEK_END) > limit:
            raise limits.too_large(label, limit)
        stream.seek(0)
        packed = stream.read(2) == b"\x1f\x8b"
        stream.seek(0)
        if packed:
            stream = cast(IO[bytes], stack.enter_context(gzip.GzipFile(fileobj=stream)))
        try:
            yield Source(stream, label, suffix_of(path))
        except (EOFError, zlib.error, gzip.BadGzipFile) as error:
            raise WebonError(f"{label} is a damaged or incomplete archive: {error}") from error


def _copy(pipe: IO[bytes], copy: IO[bytes], limit: int) -> IO[bytes]:
    while copy.tell() <= limit and (block := pipe.read(limits.MEGABYTE)):
        copy.write(block)
    return copy
