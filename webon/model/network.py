"""The scorer behind both rankers: a linear model with one small hidden layer, stored as JSON."""

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from webon.model.features import Features
from webon.model.storage import read_json

# Networks from the first release do not name their features. This file does it for them, and never changes.
_FORMAT_1_FEATURES = Path(__file__).parents[1] / "data" / "format-1-features.json"
_MOST_DEVIATIONS = 8


class Network:
    def __init__(self, parameters: dict[str, Any]) -> None:
        self.feature_names = tuple(parameters["features"])
        mean, scale, linear, hidden, bias, output = (
            np.array(parameters[name]) for name in ("mean", "scale", "linear", "hidden", "bias", "output")
        )
        # Standardizing goes into the weights, and the linear model becomes one more unit, without a floor.
        self._least, self._most = mean - _MOST_DEVIATIONS * scale, mean + _MOST_DEVIATIONS * scale
        self._weights = np.column_stack([hidden, linear]) / scale[:, None]
        self._bias = np.append(bias, parameters["offset"]) - mean @ self._weights
        self._floor, self._output = np.append(np.zeros_like(bias), -np.inf), np.append(output, 1)
        self._flags: dict[str, float] = parameters["flags"]

    def scores(self, features: Features) -> np.ndarray:
        """One score for each candidate. Features that the network was not trained on are passed over."""
        rows = np.minimum(np.maximum(features.measures.columns(self.feature_names), self._least), self._most)
        scores: np.ndarray = np.maximum(rows.dot(self._weights) + self._bias, self._floor).dot(self._output)
        if features.flags:
            scores += features.flag_sums(self._flags)
        return scores


class Ranking(NamedTuple):
    """One network orders the candidates, and another turns their standing into a confidence."""

    ranker: Network
    calibrator: Network
    dictionary_precision: dict[str, float]  # for found names: of CC-CEDICT's entries, by class


def read_ranking(path: Path) -> Ranking:
    stored = read_json(path)
    for role in ("ranker", "calibrator"):
        if "features" not in stored[role]:
            stored[role]["features"] = read_json(_FORMAT_1_FEATURES)[path.stem][role]
    return Ranking(Network(stored["ranker"]), Network(stored["calibrator"]), stored.get("dictionary", {}))


def standardized(rows: np.ndarray, mean: np.ndarray, scale: np.ndarray) -> np.ndarray:
    # Clipped, so that a name unlike any in training cannot drive a score to an extreme.
    return np.asarray(np.minimum(np.maximum((rows - mean) / scale, -_MOST_DEVIATIONS), _MOST_DEVIATIONS))


def log_softmax(scores: np.ndarray) -> np.ndarray:
    return np.asarray(scores - np.logaddexp.reduce(scores))


def sigmoid(scores: np.ndarray) -> np.ndarray:
    return np.asarray(1 / (1 + np.exp(-np.maximum(scores, -30))))
