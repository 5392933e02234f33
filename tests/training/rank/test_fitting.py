import numpy as np
import pytest

from webon.model.features import Features, Measures
from webon.model.network import Network
from webon.training.rank.fitting import Choice, ChoiceBatch, Recipe, fit_ensemble, fit_network


def choices_on_one_measure():
    rows = np.random.default_rng(0).uniform(-1, 1, (400, 2, 1))
    return [Choice(Measures(("x",), row), (), row[:, 0] > 0.5) for row in rows]


@pytest.mark.parametrize("fit", [fit_network, fit_ensemble])
def test_network_learns_when_none_is_right(fit):
    network = Network(fit(choices_on_one_measure(), Recipe(with_none=True), 0))
    low, high = network.scores(Features(Measures.of([{"x": -0.5}, {"x": 0.9}])))
    assert low < 0 < high
    assert network.feature_names == ("x",)


@pytest.mark.parametrize("with_none", [False, True])
def test_gradients_agree_with_finite_differences_of_the_scorer(with_none):
    random, names, flags = np.random.default_rng(1), ("x", "y", "z"), {"odd": 0, "first": 1}
    rights = [[True, False, True], [False, True], [not with_none, False]]
    choices = [
        Choice(
            Measures(names, random.normal(size=(len(right), 3))),
            [["first"], ["odd"], []][: len(right)],
            np.array(right),
            weight,
        )
        for right, weight in zip(rights, (1.0, 0.3, 2.0), strict=True)
    ]
    shapes = {"linear": 3, "hidden": (3, 4), "bias": 4, "output": 4, "offset": (), "flags": 2}
    weights = {name: np.array(random.normal(size=shape)) for name, shape in shapes.items()}
    scaling = {"mean": np.full(3, 0.1), "scale": np.full(3, 1.5)}

    def loss():
        named = dict(zip(flags, weights["flags"], strict=True))
        network, total = Network({**weights, **scaling, "features": names, "flags": named}), 0.0
        for choice in choices:
            mass = np.exp(network.scores(Features(choice.measures, choice.flags)))
            wanted = mass[choice.right].sum() if choice.right.any() else 1.0
            total -= choice.weight * np.log(wanted / (mass.sum() + with_none))
        return total

    batch = ChoiceBatch(choices, scaling["mean"], scaling["scale"], flags)
    gradients, errors = batch.gradients(weights, weights["flags"], with_none)
    gradients["flags"] = batch.flags.T @ errors
    for name, array in weights.items():
        for index in np.ndindex(array.shape):
            array[index] += 1e-6
            above = loss()
            array[index] -= 2e-6
            slope = (above - loss()) / 2e-6
            array[index] += 1e-6
            assert np.asarray(gradients[name])[index] == pytest.approx(slope, abs=1e-5), (name, index)
