import subprocess
import sys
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


CONTESTED = """
import sys
from webon.extract import aligner
{setup}
assert aligner.best_matching([{{0: 1.0, 1: 0.75}}, {{0: 0.5}}]).score == 1.25
print("scipy.optimize" in sys.modules)
from scipy.optimize import linear_sum_assignment
assert linear_sum_assignment([[1, 0], [0, 1]])[1].tolist() == [1, 0]
"""


@pytest.mark.parametrize(
    ("setup", "is_imported"), [("", False), ("aligner.find_spec = lambda name: None", True)]
)
def test_the_rest_of_scipy_optimize_is_imported_only_if_the_solver_has_moved(setup, is_imported):
    output = subprocess.check_output([sys.executable, "-c", CONTESTED.format(setup=setup)], text=True)
    assert output.strip() == str(is_imported)
