"""Writing a file so that it is either complete or as it was before."""

import glob
import io
import os
import secrets
import shutil
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from webon.errors import WebonError

if sys.platform != "win32":
    import fcntl


def check_writable(path: str | Path) -> None:
    """Refuse now what would fail after a long job."""
    target = Path(path).resolve()
    if target.is_dir():
        raise WebonError(f"cannot write {path}: it is a folder")
    if not target.parent.is_dir() and not _is_device(path):
        raise WebonError(f"cannot write {path}: there is no folder {target.parent}")
    needed = [path] if _is_device(path) else [target.parent, *([target] if target.exists() else [])]
    if not all(os.access(item, os.W_OK) for item in needed):
        raise WebonError(f"cannot write {path}: permission denied")


def would_overwrite(path: str | Path, others: Iterable[str | Path]) -> bool:
    """Whether the path is one of these files, under whatever name."""
    return Path(path).is_file() and any(Path(one).is_file() and Path(path).samefile(one) for one in others)


@contextmanager
def atomic_bytes(path: str | Path) -> Iterator[IO[bytes]]:
    """A stream whose content replaces the file once the block ends without an error."""
    check_writable(path)
    try:
        with Path(path).open("wb") if _is_device(path) else _replacing(Path(path).resolve()) as stream:
            yield stream
    except BrokenPipeError:
        raise
    except OSError as error:
        raise WebonError(f"cannot write {path}: {error.strerror or error}") from error


@contextmanager
def atomic_text(path: str | Path, encoding: str = "utf-8") -> Iterator[IO[str]]:
    """As `atomic_bytes`, for text. Line endings are written as given."""
    with atomic_bytes(path) as stream:
        text = io.TextIOWrapper(stream, encoding, "backslashreplace", newline="")
        yield text
        text.detach()


def _is_device(path: str | Path) -> bool:
    return Path(path).is_char_device() or Path(path).is_fifo()


@contextmanager
def _replacing(target: Path) -> Iterator[IO[bytes]]:
    prefix = f".{target.name[:60]}."
    for leftover in target.parent.glob(f"{glob.escape(prefix)}*.partial"):
        _remove_if_abandoned(leftover)
    partial = target.with_name(f"{prefix}{secrets.token_hex(4)}.partial")
    try:
        with partial.open("xb") as stream:
            with suppress(OSError):  # not every file system has locks
                lock(stream)
            with suppress(OSError):
                shutil.copymode(target, partial)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
            if sys.platform == "win32":  # which cannot rename an open file
                stream.close()
            partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)


def _remove_if_abandoned(partial: Path) -> None:
    """Clear up after a killed process. A living writer holds a lock, or is just about to take it."""
    with suppress(OSError):
        status = partial.stat()
        if status.st_size or time.time() - status.st_mtime > 1:
            with partial.open("r+b") as stream:
                lock(stream)
            partial.unlink()


def lock(stream: IO[bytes] | int) -> None:
    """Held until the file is closed. Raises OSError if another process has it."""
    if sys.platform != "win32":  # where an open file cannot be removed anyway
        fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
