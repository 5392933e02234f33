"""Fitting a `Network` to lists of candidates, of which some, or none, are right."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from webon.model.features import Measures, Names
from webon.model.network import standardized

# All set by hand, as are the recipes.
_LISTS_PER_STEP = 64
_LEAST_STEPS = 600
_ENSEMBLE = 3
_FIRST_DECAY, _SECOND_DECAY = 0.9, 0.99  # of Adam's moments
_LEAST_SCALE = 0.05  # so that a feature that hardly varies is not blown up
_FIRST_RATE = 0.008  # it falls linearly to almost nothing
_LEAST_FLAG_WEIGHT = 0.025  # smaller ones are not stored


class Choice(NamedTuple):
    measures: Measures
    flags: Sequence[Sequence[str]]
    right: np.ndarray  # of booleans
    weight: float = 1.0


class Recipe(NamedTuple):
    hidden: int = 24
    epochs: int = 8
    with_none: bool = False  # whether "none of them", with a score of 0, is a candidate too
    flag_rate: float = 0.06
    decay: float = 1e-3
    least_flag_count: int = 3


def fit_network(choices: Sequence[Choice], recipe: Recipe, seed: int) -> dict[str, Any]:
    """Maximize the probability that a softmax over each list gives to its right candidates."""
    random = np.random.default_rng(seed)
    everything = np.concatenate([choice.measures.values for choice in choices])
    mean, scale = everything.mean(0, dtype=float), np.maximum(everything.std(0, dtype=float), _LEAST_SCALE)
    counts = Counter(flag for choice in choices for flag in {flag for row in choice.flags for flag in row})
    flags = {
        flag: n for n, flag in enumerate(sorted(f for f in counts if counts[f] >= recipe.least_flag_count))
    }
    shuffled = [choices[index] for index in random.permutation(len(choices))]
    batches = [
        ChoiceBatch(shuffled[start : start + _LISTS_PER_STEP], mean, scale, flags)
        for start in range(0, len(shuffled), _LISTS_PER_STEP)
    ]
    width = len(mean)
    dense = {
        "linear": np.zeros(width),
        "hidden": random.normal(0, width**-0.5, (width, recipe.hidden)),
        "bias": np.zeros(recipe.hidden),
        "output": random.normal(0, 0.05, recipe.hidden),
        "offset": np.zeros(()),
    }
    moments = {name: (np.zeros_like(value), np.zeros_like(value)) for name, value in dense.items()}
    flag_weights, flag_squares = np.zeros(len(flags)), np.ones(len(flags))
    epochs = max(recipe.epochs, _LEAST_STEPS // len(batches))
    schedule = np.concatenate([random.permutation(len(batches)) for _ in range(epochs)])
    for step, batch in enumerate((batches[index] for index in schedule), 1):
        gradients, errors = batch.gradients(dense, flag_weights, recipe.with_none)
        rate = _FIRST_RATE * (1.02 - step / len(schedule))
        for name, gradient in gradients.items():  # Adam
            gradient = gradient / _LISTS_PER_STEP + recipe.decay * dense[name]
            first, second = moments[name]
            first += (1 - _FIRST_DECAY) * (gradient - first)
            second += (1 - _SECOND_DECAY) * (gradient**2 - second)
            dense[name] -= (
                rate * first / (1 - _FIRST_DECAY**step) / (np.sqrt(second / (1 - _SECOND_DECAY**step)) + 1e-8)
            )
        gradient = batch.flags.T @ errors  # AdaGrad
        flag_squares += gradient**2
        flag_weights -= recipe.flag_rate * gradient / np.sqrt(flag_squares)
    return _parameters(
        choices[0].measures.names,
        {**dense, "mean": mean, "scale": scale},
        dict(zip(flags, flag_weights.tolist(), strict=True)),
    )


def fit_ensemble(choices: Sequence[Choice], recipe: Recipe, seed: int) -> dict[str, Any]:
    """The mean of several fits, which is itself a network with their hidden units side by side."""
    fits = [fit_network(choices, recipe, seed * _ENSEMBLE + member) for member in range(_ENSEMBLE)]
    flags: dict[str, float] = defaultdict(float)
    for fit in fits:
        for flag, weight in fit["flags"].items():
            flags[flag] += weight / _ENSEMBLE
    arrays = {
        **{name: np.mean([fit[name] for fit in fits], 0) for name in ("mean", "scale", "linear", "offset")},
        **{name: np.hstack([fit[name] for fit in fits]) for name in ("hidden", "bias")},
        "output": np.hstack([fit["output"] for fit in fits]) / _ENSEMBLE,
    }
    return _parameters(choices[0].measures.names, arrays, flags)


def _parameters(features: Names, arrays: dict[str, np.ndarray], flags: dict[str, float]) -> dict[str, Any]:
    return {
        "features": list(features),
        **{name: np.round(value, 4).tolist() for name, value in arrays.items()},
        "flags": {
            flag: round(weight, 2) for flag, weight in flags.items() if abs(weight) > _LEAST_FLAG_WEIGHT
        },
    }


def one_by_one(measures: Measures, right: np.ndarray) -> list[Choice]:
    """Each candidate against "none" alone, which makes the network a calibrated classifier."""
    return [Choice(measures.rows(slice(n, n + 1)), (), right[n : n + 1]) for n in range(len(right))]


class ChoiceBatch:
    def __init__(
        self, choices: Sequence[Choice], mean: np.ndarray, scale: np.ndarray, flags: dict[str, int]
    ) -> None:
        self.rows = standardized(np.concatenate([choice.measures.values for choice in choices]), mean, scale)
        self.right = np.concatenate([choice.right for choice in choices])
        self.sizes = np.array([len(choice.right) for choice in choices])
        self.starts = np.cumsum(self.sizes) - self.sizes
        self.weights = np.repeat([choice.weight for choice in choices], self.sizes)
        named = [
            [flags[flag] for flag in row if flag in flags]
            for choice in choices
            for row in choice.flags or [()] * len(choice.right)
        ]
        columns = [column for row in named for column in row]
        ends = np.cumsum([0, *map(len, named)])
        self.flags = sparse.csr_matrix((np.ones(len(columns)), columns, ends), (len(named), len(flags)))

    def _spread(self, values: np.ndarray) -> np.ndarray:
        return np.repeat(np.add.reduceat(values, self.starts), self.sizes)

    def gradients(
        self, dense: dict[str, np.ndarray], flag_weights: np.ndarray, with_none: bool
    ) -> tuple[dict[str, np.ndarray], np.ndarray]:
        hidden = np.maximum(self.rows @ dense["hidden"] + dense["bias"], 0)
        scores = self.rows @ dense["linear"] + hidden @ dense["output"] + self.flags @ flag_weights
        mass = np.exp((scores + dense["offset"]).clip(-200, 200))
        wanted = mass * self.right / (self._spread(mass * self.right) + 1e-300)
        errors = self.weights * (mass / (self._spread(mass) + with_none) - wanted)
        back = np.outer(errors, dense["output"]) * (hidden > 0)
        gradients = {
            "linear": errors @ self.rows,
            "hidden": self.rows.T @ back,
            "bias": back.sum(0),
            "output": errors @ hidden,
            "offset": errors.sum(),
        }
        return gradients, errors
