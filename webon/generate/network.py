"""The scorer behind both rankers: a linear model with one small hidden layer, stored as JSON."""

from collections.abc import Sequence
from itertools import repeat
from typing import Any

import numpy as np


class Network:
    def __init__(self, parameters: dict[str, Any]) -> None:
        self._mean, self._scale, self._linear, self._hidden, self._bias, self._output = (
            np.array(parameters[name]) for name in ("mean", "scale", "linear", "hidden", "bias", "output")
        )
        self._offset: float = parameters["offset"]
        self._flags: dict[str, float] = parameters["flags"]

    def scores(self, measures: Any, flags: Sequence[Sequence[str]] = ()) -> np.ndarray:
        """One score for each row of numeric features, plus the weights of that row's named features."""
        rows = standardized(np.asarray(measures, float), self._mean, self._scale)
        scores = rows @ self._linear + np.maximum(rows @ self._hidden + self._bias, 0) @ self._output
        if flags:
            scores += [sum(map(self._flags.get, names, repeat(0.0))) for names in flags]
        return np.asarray(scores + self._offset)


def standardized(rows: np.ndarray, mean: np.ndarray, scale: np.ndarray) -> np.ndarray:
    # Clipped, so that a name unlike any in training cannot drive a score to an extreme.
    return np.asarray(np.minimum(np.maximum((rows - mean) / scale, -8), 8))


def log_softmax(scores: np.ndarray) -> np.ndarray:
    return np.asarray(scores - np.logaddexp.reduce(scores))


def sigmoid(scores: np.ndarray) -> np.ndarray:
    return np.asarray(1 / (1 + np.exp(-scores.clip(-30, 30))))
