"""The comparisons in docs/figures.md that `webon eval` does not make."""

import argparse
from collections.abc import Sequence
from pathlib import Path
from statistics import mean
from tempfile import TemporaryDirectory
from typing import Any
from unittest.mock import patch

import numpy as np
from scipy.optimize import linear_sum_assignment

from webon import Options, Translator
from webon.evaluation import Case, is_match, read_gold
from webon.extract.candidates import Candidates
from webon.extract.features import paper_score
from webon.extract.page.layout import Layout
from webon.extract.plan import QueryPlanner
from webon.extract.ranker import Ranker
from webon.extract.vocabulary import Vocabulary
from webon.extract.windows import Window, WindowCutter
from webon.generate.drafting import Settings
from webon.generate.generator import Generator
from webon.generate.reverse import ReverseGenerator
from webon.model.folder import Model
from webon.names.abbreviations import expand
from webon.names.anatomy import dissect
from webon.names.normalize import name_key, normalize
from webon.search.backends.local import LocalBackend


def percent(hits: Sequence[float]) -> str:
    return f"{100 * mean(hits):.1f}"


def is_right(english: str, case: Case) -> bool:
    return any(is_match(english, accepted) for accepted in case.accepted)


def report_ranks(label: str, hits: list[list[bool]]) -> None:
    print(
        f"{label}: match {percent([row[0] for row in hits])}, top 5 {percent([any(row[:5]) for row in hits])}"
    )


def generators(cases: list[Case], model: Model) -> None:
    for label, settings in (
        ("structure, learned rules only", Settings(method="structure", conventions=False)),
        ("structure", Settings(method="structure")),
        ("joint", Settings(method="joint")),
        ("both, without the written rules", Settings(conventions=False)),
        ("both", Settings()),
    ):
        generate = Generator(model, settings).generate
        guesses = (generate(expand(normalize(case.name))[0]) for case in cases)
        report_ranks(
            label,
            [[is_right(g.english, case) for g in own[:5]] for case, own in zip(cases, guesses, strict=True)],
        )

    def without_legal_form(name: str) -> str:
        return name_key(dissect(normalize(name)).stem).removesuffix("公司")

    reverse = ReverseGenerator(model).generate
    hits = [
        [
            without_legal_form(guess.english) == without_legal_form(case.name)
            for guess in reverse(normalize(case.accepted[0]))
        ]
        for case in cases
    ]
    report_ranks("English to Chinese", hits)


def by_paper(windows: Sequence[Window], size: int) -> Window | None:
    keys = [window.key for window in windows]

    def score(window: Window) -> float:
        distance = window.sentence.layout.nearest(*window.span)[1]
        return paper_score(window.matching.score / size, keys.count(window.key), distance)

    return max(windows, key=score, default=None)


def rankers(cases: list[Case], model: Model, local: LocalBackend) -> None:
    """Each method's first choice, with no threshold and no generated fallback."""
    generator, planner, vocabulary = Generator(model), QueryPlanner(model), Vocabulary(model)
    ranker = Ranker(model.ranker, vocabulary)
    hits: dict[tuple[str, str], list[bool]] = {}
    for case in cases:
        name = normalize(case.name)
        parsed = generator.parse(name)
        guesses = generator.generate(name)
        snippets = local.search(planner.queries(name, parsed, guesses)[0])
        candidates = Candidates(parsed, guesses, model, vocabulary)
        candidates.add(name, snippets)
        cutter, size = WindowCutter(candidates.links, vocabulary), len(candidates.links.words)
        layouts = [
            layout for snippet in snippets if (layout := Layout(snippet, name, vocabulary.likeness)).mentions
        ]
        fixed = [Window(one, *one.fragment, 0) for layout in layouts for one in cutter.sentences(layout)]
        picks = {
            "paper's score, fixed windows": by_paper(fixed, size),
            "paper's score, our windows": by_paper(candidates.shortlist(), size),
        }
        names = {label: window.english(vocabulary) if window else "" for label, window in picks.items()}
        names["learned ranker"] = next((find.english for find in ranker.rank(candidates)), "")
        for label, english in names.items():
            hits.setdefault((label, case.group), []).append(is_right(english, case))
    for (label, group), row in sorted(hits.items()):
        print(f"{label}, {group}: match {percent(row)}")


def greedy_assignment(weights: Any, maximize: bool = False) -> tuple[np.ndarray, np.ndarray]:
    """In place of Kuhn-Munkres: the best pair first, then the best of those that are still free."""
    costs, chosen = np.array(weights, float) * (-1 if maximize else 1), {}
    for row, column in zip(*np.unravel_index(np.argsort(costs, None, "stable"), costs.shape), strict=True):
        if row not in chosen and column not in chosen.values():
            chosen[row] = column
    rows = sorted(chosen)
    return np.array(rows, int), np.array([chosen[row] for row in rows], int)


def assignments(label: str, cases: list[Case], index: str) -> None:
    """Found names with Kuhn-Munkres, in windows, lists and tables alike, and with a greedy choice."""
    for method, solver in (("Kuhn-Munkres", linear_sum_assignment), ("greedy", greedy_assignment)):
        with (
            TemporaryDirectory() as folder,
            patch("webon.extract.aligner._solver", return_value=solver) as asked,
            Translator(Options(backends=[f"local:{index}"], dictionary=Path(folder, "none"))) as translator,
        ):
            answers = [(translator.lookup(case.name), case) for case in cases]
        print(f"{label}, {method}: {asked.call_count} assignments needed the solver")
        hits = [is_right(answer.english, case) for answer, case in answers if answer.origin == "found"]
        due = sum(case.accepted != ["-"] for case in cases)
        print(f"{label}, {method}: {sum(hits)} of {due} found and right, {hits.count(False)} found and wrong")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the data folder, with names/")
    parser.add_argument("index", help="an index of the data folder's web/")
    parser.add_argument("wild", help="an index of its wild/pages.jsonl")
    arguments = parser.parse_args()
    model, local = Model.load(), LocalBackend(arguments.index)
    on_pages = [
        case for case in read_gold(arguments.data / "names/web-dev.tsv", print) if case.group != "absent"
    ]
    rankers(on_pages, model, local)
    assignments("web-dev", on_pages, arguments.index)
    assignments("wild-dev", read_gold(arguments.data / "names/wild-dev.tsv", print), arguments.wild)
    generators(read_gold(arguments.data / "names/dev.tsv", print), model)


if __name__ == "__main__":
    main()
