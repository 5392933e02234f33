from itertools import pairwise, permutations

from hypothesis import given
from hypothesis import strategies as st

from webon.generate.ordering import best_permutations


@st.composite
def square(draw):
    size = draw(st.integers(2, 6))
    row = st.lists(st.integers(-9, 0).map(float), min_size=size, max_size=size)
    return draw(st.lists(row, min_size=size, max_size=size))


@given(square())
def test_pruned_search_finds_the_best_orders(scores):
    orders = permutations(range(1, len(scores)))
    totals = sorted(
        (sum(scores[i][j] for i, j in pairwise((0, *order, 0))) for order in orders), reverse=True
    )
    found = [score for score, _ in best_permutations(scores, 3)]
    assert found
    assert found == totals[: len(found)]
