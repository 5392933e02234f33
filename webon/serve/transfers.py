"""Files from the browser and for it. The library reads and writes paths, so they pass through a folder."""

import re
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import IO

from webon.errors import WebonError
from webon.files.json_records import valid_text
from webon.mining.names import NameList, open_names

UPLOAD_LIMIT_MB = 50
_LONGEST_TITLE = 200
_SUFFIXES = re.compile(r"(?:\.[A-Za-z0-9]{1,8})?(?:\.gz)?$")


def title_of(filename: str) -> str:
    name = PurePosixPath(valid_text(filename).replace("\\", "/")).name
    return " ".join(name.split())[-_LONGEST_TITLE:] or "list"


@contextmanager
def uploaded_names(
    stream: IO[bytes], title: str, *, column: str | None, sheet: str | None, encoding: str | None
) -> Iterator[NameList]:
    """Messages name the user's file, not our copy of it."""
    with TemporaryDirectory(prefix="webon-") as folder:
        ending = _SUFFIXES.search(title)
        path = Path(folder) / f"list{ending[0] if ending else ''}"
        with path.open("wb") as copy:
            shutil.copyfileobj(stream, copy)
        try:
            with open_names(path, column=column, sheet=sheet, encoding=encoding) as names:
                remarks = tuple(remark.replace(str(path), title) for remark in names.remarks)
                yield replace(names, label=title, remarks=remarks)
        except WebonError as error:
            error.args = (str(error).replace(str(path), title),)
            raise


def written(suffix: str, write: Callable[[Path], object]) -> bytes:
    with TemporaryDirectory(prefix="webon-") as folder:
        write(path := Path(folder) / f"download{suffix}")
        return path.read_bytes()
