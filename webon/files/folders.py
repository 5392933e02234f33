"""Writing a folder so that it is either complete or as it was before."""

import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from webon.errors import WebonError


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
    fresh.mkdir(parents=True)
    try:
        yield fresh
        if folder.exists():
            folder.rename(old)
        fresh.rename(folder)
        shutil.rmtree(old, ignore_errors=True)
    finally:
        shutil.rmtree(fresh, ignore_errors=True)
