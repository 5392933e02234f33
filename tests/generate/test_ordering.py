from itertools import pairwise, permutations

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from webon.generate.ordering import best_permutations, best_trips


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
    found = [score for score, _ in best_permutations(np.array(scores), 3)]
    assert found
    assert found == totals[: len(found)]


@given(square())
def test_scoring_every_order_at_once_agrees_with_the_search(scores):
    (trips,) = best_trips(np.array([scores], np.float32), 3)
    searched = [score for score, _ in best_permutations(np.array(scores), 3)]
    assert [score for score, _ in trips][: len(searched)] == searched
    for score, order in trips:
        assert score == sum(scores[i][j] for i, j in pairwise((0, *order, 0)))


@given(square(), st.randoms(use_true_random=False))
def test_known_trips_only_shorten_the_search(scores, random):
    trips = list(permutations(range(1, len(scores))))
    known = random.sample(trips, min(3, len(trips)))
    assert list(best_permutations(np.array(scores), 3, known)) == list(best_permutations(np.array(scores), 3))
