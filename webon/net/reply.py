"""What a server answered."""

import math
import time
from collections.abc import Mapping
from dataclasses import dataclass
from email.utils import mktime_tz, parsedate_tz
from typing import Any


@dataclass(frozen=True)
class Reply:
    """`body` is the parsed JSON, or None where the server sent something else."""

    status: int
    headers: Mapping[str, str]
    body: Any

    def field(self, *path: str) -> Any:
        """The value under these nested keys, or None."""
        value = self.body
        for key in path:
            value = value.get(key) if isinstance(value, dict) else None
        return value

    @property
    def detail(self) -> str:
        """The server's own words on what went wrong, from wherever services tend to put them."""
        places = ("error detail", "error info", "error message", "error", "errors", "message", "msg")
        value = next(filter(None, (self.field(*place.split()) for place in places)), "")
        if isinstance(value, list):
            value = value[0].get("title", value[0]) if isinstance(value[0], dict) else value[0]
        return str(value)

    @property
    def summary(self) -> str:
        return f"HTTP {self.status}: {self.detail}" if self.detail else f"HTTP {self.status}"

    @property
    def retry_after(self) -> float | None:
        """The seconds that the Retry-After header asks for, given there as a number or a date."""
        text = self.headers.get("Retry-After", "")
        try:
            date = parsedate_tz(text)
            seconds = mktime_tz(date) - time.time() if date else float(text)
        except (ValueError, OverflowError):
            return None
        return max(seconds, 0.0) if math.isfinite(seconds) else None
