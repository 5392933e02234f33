"""How often words and chunk labels share a name."""

import math
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path

from webon.model.storage import StoredMap
from webon.names.chunker import Label

TOTAL = ""  # as a column, an item's own count; as a row, the number of names


def label_item(label: Label) -> str:
    return f"/{label}"


class Associations:
    def __init__(self, folder: Path) -> None:
        self._row = lru_cache(maxsize=2048)(StoredMap(folder / "associations").get)

    def information(self, item: str, others: Sequence[str]) -> float:
        """The sum of log p(x, y) / (p(x) p(y)), counting the name at hand as one more sighting."""
        row, total = self._row(item) or {}, self._row(TOTAL)[TOTAL] + 1
        return sum(
            math.log((row.get(other, 0) + 1) * total / (row.get(TOTAL, 0) + 1) / (self._seen(other) + 1))
            for other in others
        )

    def _seen(self, word: str) -> int:
        return int((self._row(word) or {}).get(TOTAL, 0))
