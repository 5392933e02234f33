"""What a network is told about each of its candidates, by name.

A name is a promise to every stored model: never give it another meaning, and never drop it. Add a new one.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from webon.errors import WebonError

Names = tuple[str, ...]


@dataclass(frozen=True)
class Measures:
    """A row of numbers for each candidate, and a name for each column."""

    names: Names
    values: np.ndarray

    @staticmethod
    def of(rows: Sequence[Mapping[str, Any]]) -> "Measures":
        """From one mapping a candidate, all with the same names in the same order."""
        return Measures(_shared(tuple(rows[0])), np.array([list(row.values()) for row in rows], float))

    def column(self, name: str) -> np.ndarray:
        return self.values[:, self.names.index(name)]

    def columns(self, names: Names) -> np.ndarray:
        return self.values if names == self.names else self.values[:, _positions(self.names, names)]

    def rows(self, indices: Any) -> "Measures":
        return Measures(self.names, self.values[indices])

    def beside(self, *others: "Measures") -> "Measures":
        names = _shared(sum((other.names for other in others), self.names))
        return Measures(names, np.hstack([self.values, *(other.values for other in others)]))

    def adding(self, columns: Mapping[str, Any]) -> "Measures":
        """With more columns, each an array or one number for all candidates."""
        values = np.empty((len(self.values), len(columns)))
        for index, column in enumerate(columns.values()):
            values[:, index] = column
        return self.beside(Measures(tuple(columns), values))

    def against_best(self, *names: str) -> "Measures":
        """How far each candidate is behind the best, in those columns."""
        values = self.columns(names)
        return Measures(tuple(f"{name}, against the best" for name in names), values - values.max(0))


class Features(NamedTuple):
    measures: Measures
    flags: Sequence[Sequence[str]] = ()  # for each candidate, the names of what is true of it


@lru_cache(maxsize=64)
def _shared(names: Names) -> Names:
    """One copy of the names, however many lists of candidates training holds."""
    if len(set(names)) < len(names):
        raise ValueError("two features share a name")
    return names


@lru_cache(maxsize=64)
def _positions(offered: Names, wanted: Names) -> np.ndarray:
    if unknown := [name for name in wanted if name not in offered]:
        raise WebonError(f"the model uses the feature {unknown[0]!r}, which this webon lacks; upgrade webon")
    return np.array([offered.index(name) for name in wanted])
