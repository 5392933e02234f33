import pytest

from webon import WebonError
from webon.model.features import Features, Measures
from webon.model.network import Network

# Scores 2 * a - b, and 5 more for the flag.
PARAMETERS = {
    "features": ["a", "b"],
    "mean": [0, 0],
    "scale": [1, 1],
    "linear": [2, -1],
    "hidden": [[0], [0]],
    "bias": [0],
    "output": [0],
    "offset": 0,
    "flags": {"lucky": 5},
}


@pytest.mark.parametrize("row", [{"a": 3, "b": 1}, {"b": 1, "a": 3}, {"new": 7, "b": 1, "a": 3}])
def test_features_are_taken_by_name(row):
    assert Network(PARAMETERS).scores(Features(Measures.of([row]), [["lucky", "new"]])).tolist() == [10]


def test_a_feature_that_this_release_lacks_is_named():
    with pytest.raises(WebonError, match="feature 'b'"):
        Network(PARAMETERS).scores(Features(Measures.of([{"a": 3}])))


def test_two_features_cannot_share_a_name():
    with pytest.raises(ValueError, match="share a name"):
        Measures.of([{"a": 3}]).adding({"a": 1})
