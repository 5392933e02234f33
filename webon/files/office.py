"""What workbooks and Word documents share: both are zip archives of XML."""

import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from webon.errors import WebonError
from webon.files import limits
from webon.files.source import Source


def check_unpacked_size(source: Source) -> None:
    with zipfile.ZipFile(source.stream) as archive:
        if sum(member.file_size for member in archive.infolist()) > limits.MAX_WORKBOOK_BYTES:
            raise limits.too_large(f"{source.label}, unpacked,", limits.MAX_WORKBOOK_BYTES)


@contextmanager
def explaining_damage(source: Source, kind: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions that are skipped
            yield
    except (WebonError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # whatever their zip and XML readers raise, or a Rust library's panic
        raise WebonError(f"{source.label} is not a readable {kind}: {error}") from error
