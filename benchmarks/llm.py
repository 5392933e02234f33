"""Fit the weights of webon/extract/trust.py to an LLM's recorded answers, and cross-validate them."""

import argparse
import csv
from pathlib import Path

import numpy as np
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import KFold, cross_val_predict

from webon.evaluation import is_match, read_gold
from webon.extract import trust
from webon.generate.generator import Generator
from webon.generate.llm.messages import Proposal
from webon.model.folder import Model
from webon.names.abbreviations import expand
from webon.names.english import match_key
from webon.names.normalize import normalize

BINS, FOLDS = 10, 5


def recorded(path: Path) -> dict[str, Proposal]:
    with path.open(encoding="utf-8") as file:
        rows = csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
        return {row["zh"]: Proposal(row["en"], row["known"] == "yes") for row in rows}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the data folder, with names/")
    names, model = parser.parse_args().data / "names", Model.load()
    generator, answers = Generator(model), recorded(names / "llm-answers.tsv")
    rows, hits = [], []
    for case in read_gold(names / "llm-dev.tsv", print):
        name, proposal = expand(normalize(case.name))[0], answers[case.name]
        rank = trust.rank_among(generator.generate(name), proposal, match_key)
        rows.append(trust.signs(proposal, generator.parse(name), rank))
        hits.append(any(is_match(proposal.text, accepted) for accepted in case.accepted))
    signs, right = np.array([list(row.values()) for row in rows], float), np.array(hits)
    learner = LogisticRegression(fit_intercept=False, C=3)
    chances = cross_val_predict(
        learner, signs, right, cv=KFold(FOLDS, shuffle=True, random_state=0), method="predict_proba"
    )[:, 1]
    gaps = np.bincount(np.minimum((chances * BINS).astype(int), BINS - 1), chances - right)
    error = np.abs(gaps).sum() / len(right)
    print(f"unaided match {100 * right.mean():.1f}; held-out calibration error {error:.3f}")
    print(dict(zip(rows[0], learner.fit(signs, right).coef_[0].round(2).tolist(), strict=True)))


if __name__ == "__main__":
    main()
