"""The settings of a run, as plain data that can travel to a worker process."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from webon.errors import WebonError

Region = Literal["cn", "hk", "tw"]
Method = Literal["structure", "joint"]


@dataclass(frozen=True, kw_only=True)
class Options:
    """Each field is a flag of `webon lookup`. One left unset comes from the environment or the TOML file."""

    backends: Sequence[str] = ()
    web: bool = False
    offline: bool = False
    no_search: bool = False
    refresh: bool = False
    record: str | Path | None = None
    max_queries: int | None = None
    read_pages: int | None = None
    llm: str | None = field(default=None, repr=False)  # an address can hold a password
    llm_model: str | None = None
    min_confidence: float | None = None
    region: Region | None = None
    method: Method | None = None
    model: str | Path | None = None
    dictionary: str | Path | None = None
    config: str | Path | None = None

    def __post_init__(self) -> None:
        if isinstance(self.backends, str):
            raise WebonError(f"backends takes a list, such as [{self.backends!r}]")
        if self.min_confidence is not None and not 0 <= self.min_confidence <= 1:
            raise WebonError(f"the minimum confidence must be from 0 to 1, not {self.min_confidence}")
        if self.max_queries is not None and self.max_queries < 0:
            raise WebonError(f"the maximum number of queries cannot be negative ({self.max_queries})")
        if self.read_pages is not None and (type(self.read_pages) is not int or self.read_pages < 0):
            raise WebonError(f"the pages to read must be a whole number from 0 up, not {self.read_pages!r}")
        if self.region not in (None, "cn", "hk", "tw"):
            raise WebonError(f"the region must be cn, hk or tw, not {self.region!r}")
        if self.method not in (None, "structure", "joint"):
            raise WebonError(f"the method must be structure or joint, not {self.method!r}")
