"""One link of a chain of places."""

from enum import IntEnum
from typing import NamedTuple


class Level(IntEnum):
    PROVINCE = 1
    PREFECTURE = 2
    COUNTY = 3
    ZONE = 4
    TOWNSHIP = 5
    VILLAGE = 6
    STREET = 7


class Division(NamedTuple):
    start: int
    end: int
    name: str  # empty for a zone with no name of its own: 苏州|工业园区
    generic: str  # the English of the suffix as written; empty if there is none
    level: Level
    is_listed: bool  # known by name, not merely shaped like a place

    @property
    def english(self) -> str:
        """The form used inside an organization's name, where "Province" and "City" go unsaid."""
        return self.name if self.generic in ("Province", "City") else f"{self.name} {self.generic}".strip()
