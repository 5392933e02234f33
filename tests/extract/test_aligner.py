from itertools import permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from webon.extract.aligner import best_fragment, best_matching

ROWS = 4
column = st.dictionaries(st.integers(0, ROWS - 1), st.integers(1, 8).map(lambda eighths: eighths / 8))


def brute_force(columns):
    padded = [*columns, *[{}] * (ROWS - len(columns))]
    choices = permutations(padded, ROWS)
    return max(sum(one.get(row, 0) for row, one in enumerate(choice)) for choice in choices)


@settings(max_examples=300)
@given(st.lists(column, max_size=6))
def test_matching_is_optimal_and_one_to_one(columns):
    matching = best_matching(columns)
    assert matching.score == pytest.approx(brute_force(columns))
    assert (
        len({row for row, _ in matching.links})
        == len({at for _, at in matching.links})
        == len(matching.links)
    )


@settings(max_examples=200)
@given(st.lists(column, max_size=12), st.integers(1, ROWS))
def test_fragment_is_the_earliest_best_window(columns, width):
    scores = [
        brute_force(columns[start : start + width]) for start in range(max(1, len(columns) - width + 1))
    ]
    start, matching = best_fragment(columns, width)
    assert (start, matching.score) == (scores.index(max(scores)), max(scores))
