"""Asymmetric alignment (Yang et al. 2009): Kuhn-Munkres matching of Chinese words to English windows."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cache
from importlib.machinery import PathFinder
from importlib.util import find_spec, module_from_spec
from itertools import accumulate
from pathlib import Path
from typing import Any, NamedTuple

# One mapping for each English word, from the Chinese words it may translate to the link's weight.
Columns = Sequence[Mapping[int, float]]

_TOLERANCE = 1e-9


class Matching(NamedTuple):
    score: float
    links: tuple[tuple[int, int], ...]  # Chinese word, English word


def best_matching(columns: Columns) -> Matching:
    """The one-to-one links of greatest total weight. Weights must be positive."""
    taken: dict[int, int] = {}
    contested = False
    for index, column in enumerate(columns):
        for row in column:
            if row not in taken:
                taken[row] = index
            else:
                contested = True
                if column[row] > columns[taken[row]][row]:
                    taken[row] = index
    # Where every word on one side can have its favourite, there is nothing to solve.
    if len(set(taken.values())) < len(taken):
        taken = {max(column, key=column.__getitem__): index for index, column in enumerate(columns) if column}
        if contested and len(taken) < sum(map(bool, columns)):
            taken = _solve(columns)
    return Matching(sum([columns[index][row] for row, index in taken.items()]), tuple(taken.items()))


def _solve(columns: Columns) -> dict[int, int]:
    rows = sorted(set().union(*columns))
    weights = [[column.get(row, 0.0) for column in columns] for row in rows]
    chosen = zip(*(side.tolist() for side in _solver()(weights, maximize=True)), strict=True)
    return {rows[i]: j for i, j in chosen if weights[i][j]}


@cache
def _solver() -> Any:
    """SciPy's, from its own file where that is found: the rest of scipy.optimize takes half a second."""
    scipy = find_spec("scipy")
    folders = [str(Path(folder, "optimize")) for folder in (scipy and scipy.submodule_search_locations) or ()]
    if (spec := PathFinder.find_spec("scipy.optimize._lsap", folders)) and spec.loader:
        with suppress(ImportError, AttributeError):
            spec.loader.exec_module(module := module_from_spec(spec))
            return module.linear_sum_assignment
    from scipy.optimize import linear_sum_assignment

    return linear_sum_assignment


def best_fragment(columns: Columns, width: int) -> tuple[int, Matching]:
    """The start and matching of the earliest window of `width` words with the best score.

    No matching can beat the sum of its columns' best weights, so windows are solved in the order of
    that bound, until the bound falls behind. Only a window that ends on a link can be the earliest best.
    """
    linked = [index for index, column in enumerate(columns) if column]
    totals = [0.0, *accumulate([max(columns[index].values()) for index in linked])]
    bounds, first = [], 0
    for place, index in enumerate(linked):
        while linked[first] <= index - width:
            first += 1
        bounds.append((totals[first] - totals[place + 1], max(0, index + 1 - width)))
    bounds.sort()
    best_start, best = 0, Matching(0.0, ())
    for negated, start in bounds:
        if -negated < best.score - _TOLERANCE:
            break
        if -negated > best.score + _TOLERANCE or start < best_start:
            matching = best_matching(columns[start : start + width])
            lead = matching.score - best.score
            if lead > _TOLERANCE or (lead > -_TOLERANCE and start < best_start):
                best_start, best = start, matching
    return best_start, best
