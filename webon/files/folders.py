"""Writing a folder so that it is either complete or as it was before."""

import glob
import os
import secrets
import shutil
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from webon.errors import WebonError
from webon.files.atomic import lock


@contextmanager
def replacing_folder(folder: Path, marker: str, kind: str) -> Iterator[Path]:
    """An empty folder that takes the place of `folder` once the block ends without an error.

    Only a folder that is empty, or that its `marker` file shows to be of the same kind, is ever replaced.
    """
    folder = folder.expanduser().resolve()
    if folder.exists() and not (folder / marker).is_file() and (folder.is_file() or any(folder.iterdir())):
        raise WebonError(f"{folder} exists and is not a webon {kind}; choose another place")
    fresh, old = (
        folder.with_name(f".{folder.name}.{secrets.token_hex(4)}.{state}") for state in ("new", "old")
    )
    _remove_abandoned(folder, "new")
    fresh.mkdir(parents=True)
    try:
        with ExitStack() as stack:
            with suppress(OSError):  # not every file system has locks
                stack.enter_context(_locked(fresh))
            yield fresh
            if folder.exists():
                folder.rename(old)
            fresh.rename(folder)
        shutil.rmtree(old, ignore_errors=True)
        _remove_abandoned(folder, "old")  # only now, as one may have been the sole copy
    finally:
        shutil.rmtree(fresh, ignore_errors=True)


def _remove_abandoned(folder: Path, state: str) -> None:
    """Clear up after a killed process. A living one holds a lock, or has only just made its folder."""
    for leftover in folder.parent.glob(f".{glob.escape(folder.name)}.{'[0-9a-f]' * 8}.{state}"):
        with suppress(OSError), _locked(leftover):
            if any(leftover.iterdir()) or time.time() - leftover.stat().st_mtime > 1:
                shutil.rmtree(leftover)


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    descriptor = os.open(folder, os.O_RDONLY)  # Windows refuses this, and so keeps its leftovers
    try:
        lock(descriptor)
        yield
    finally:
        os.close(descriptor)
