"""The most that webon reads. docs/formats.md states the same figures."""

from webon.errors import WebonError

MEGABYTE = 2**20
MAX_FILE_BYTES = 2048 * MEGABYTE  # also after unpacking
MAX_CRAWL_BYTES = 65_536 * MEGABYTE  # likewise; a crawl is streamed, and 1 GB of it unpacks to several
MAX_WORKBOOK_BYTES = 512 * MEGABYTE  # unpacked, also of a Word document; their text is held in memory
MAX_PAGE_BYTES = 16 * MEGABYTE  # a page, a line of any file, or a JSON record
MAX_CELL_LENGTH = 32_767  # Excel's own limit
MAX_COLUMNS = 16_384  # likewise


def too_large(what: str, limit: int) -> WebonError:
    return WebonError(f"{what} is larger than the limit of {limit // MEGABYTE:,} MB")
