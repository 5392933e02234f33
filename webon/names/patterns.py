"""Patterns that are compiled on first use, as each class of Chinese characters takes a millisecond or two."""

import re
from typing import Any, cast


class _Lazy:
    def __init__(self, pattern: str) -> None:
        self.pattern = pattern

    def __getattr__(self, name: str) -> Any:
        value = getattr(re.compile(self.pattern), name)
        setattr(self, name, value)  # so that the next use comes straight to it
        return value


def lazy_pattern(pattern: str) -> re.Pattern[str]:
    """It has a pattern's methods, but cannot be passed to the functions of `re`."""
    return cast(re.Pattern[str], _Lazy(pattern))
