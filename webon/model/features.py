"""What a network is told about each of its candidates, by name.

A name is a promise to every stored model: never give it another meaning, and never drop it. Add a new one.
"""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import chain, repeat
from typing import Any, NamedTuple

import numpy as np

from webon.errors import WebonError

Names = tuple[str, ...]


class Measures(NamedTuple):
    """A row of numbers for each candidate, and a name for each column."""

    names: Names
    values: np.ndarray

    @staticmethod
    def of(rows: Sequence[dict[str, Any]]) -> "Measures":
        """From one mapping a candidate, all with the same names in the same order."""
        values = np.fromiter(chain.from_iterable(map(dict.values, rows)), float)
        return Measures(_shared(tuple(rows[0])), values.reshape(len(rows), -1))

    def column(self, name: str) -> np.ndarray:
        return self.values[:, self.names.index(name)]

    def columns(self, names: Names) -> np.ndarray:
        return self.values if names == self.names else self.values.take(_positions(self.names, names), 1)

    def rows(self, indices: Any) -> "Measures":
        return Measures(self.names, self.values[indices])

    def beside(self, *others: "Measures") -> "Measures":
        names, values = zip(self, *others, strict=True)
        return Measures(_shared(*names), np.concatenate(values, 1))

    def adding(self, columns: Mapping[str, Any], alike: Mapping[str, float] | None = None) -> "Measures":
        """With more columns: some with a number for each candidate, and some alike for all."""
        names = (*columns, *(alike or ()))
        values = np.empty((len(self.values), len(names)))
        for index, column in enumerate(columns.values()):
            values[:, index] = column
        if alike:
            values[:, len(columns) :] = list(alike.values())
        return self.beside(Measures(names, values))

    def against_best(self, *names: str) -> "Measures":
        """How far each candidate is behind the best, in those columns."""
        values = self.columns(names)
        return Measures(_against_the_best(names), values - np.maximum.reduce(values))


class Features(NamedTuple):
    measures: Measures
    flags: Sequence[Sequence[str]] = ()  # for each candidate, the names of what is true of it
    # More flags, in groups that several candidates have and that are weighed once; then each one's groups.
    groups: Sequence[Sequence[str]] = ()
    memberships: Sequence[Sequence[int]] = ()

    def all_flags(self) -> list[list[str]]:
        shared = self.memberships or [()] * len(self.flags)
        return [
            [*own, *(flag for group in groups for flag in self.groups[group])]
            for own, groups in zip(self.flags, shared, strict=True)
        ]

    def flag_sums(self, weights: Mapping[str, float]) -> list[float]:
        weigh, nothing = weights.get, repeat(0.0)
        sums = [sum(map(weigh, own, nothing)) for own in self.flags]
        if not self.groups:
            return sums
        of_group = [sum(map(weigh, group, nothing)) for group in self.groups].__getitem__
        return [sum(map(of_group, groups), own) for own, groups in zip(sums, self.memberships, strict=True)]


@lru_cache(maxsize=64)
def _against_the_best(names: Names) -> Names:
    return tuple(f"{name}, against the best" for name in names)


@lru_cache(maxsize=64)
def _shared(*parts: Names) -> Names:
    """One copy of the names, however many lists of candidates training holds."""
    names = tuple(chain(*parts))
    if len(set(names)) < len(names):
        raise ValueError("two features share a name")
    return names


@lru_cache(maxsize=64)
def _positions(offered: Names, wanted: Names) -> np.ndarray:
    if unknown := [name for name in wanted if name not in offered]:
        raise WebonError(f"the model uses the feature {unknown[0]!r}, which this webon lacks; upgrade webon")
    return np.array([offered.index(name) for name in wanted])
