"""Kinds of query compared on a search engine that shows short snippets and demands every word."""

import argparse
from collections import defaultdict
from pathlib import Path
from statistics import mean

from webon.config import Config
from webon.evaluation import Case, read_gold
from webon.extract.clues import ClueChooser
from webon.extract.plan import QueryPlanner
from webon.generate.generator import Generator
from webon.model.folder import Model
from webon.names.english import content_words, exact_key, match_key, strip_legal_form
from webon.names.normalize import normalize
from webon.search.backends.searxng import SearxngBackend
from webon.search.protocol import Query


def words(english: str) -> list[str]:
    return content_words(strip_legal_form(english)[0])[0]


def kinds(case: Case, generator: Generator, model: Model) -> dict[str, list[Query]]:
    name = normalize(case.name)
    parsed, guesses = generator.parse(name), generator.generate(name)
    clues, plan = ClueChooser(model).clues(parsed.words), QueryPlanner(model).queries(name, parsed, guesses)
    single = {
        "the name alone": [],
        "the label 英文名称": ["英文名称"],
        "the label 外文名": ["外文名"],
        "the full generated translation": words(guesses[0].english),
        "four words by mutual information": clues[:4],
        "one word by mutual information": clues[:1],
        "the true answer": words(case.accepted[0]),
    }
    stem = name.removesuffix(parsed.anatomy.legal_form)
    return {
        **{label: [Query(name, tuple(chosen))] for label, chosen in single.items()},
        "the name without its legal form": [Query(stem)],
        "the plan's first query": plan[:1],
        "the whole plan": plan,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the data folder, with names/")
    parser.add_argument("engine", help="the address of a simulated SearXNG that serves the folder's web/")
    arguments, model = parser.parse_args(), Model.load()
    generator, engine = Generator(model), SearxngBackend.configured(Config(), arguments.engine)
    outcomes: dict[str, dict[str, list[tuple[bool, bool]]]] = defaultdict(lambda: defaultdict(list))
    for case in read_gold(arguments.data / "names/web-dev.tsv", print):
        if case.group == "absent":
            continue
        results: dict[Query, list[str]] = {}
        for label, queries in kinds(case, generator, model).items():
            for query in (query for query in queries if query not in results):
                results[query] = [exact_key(snippet.text) for snippet in engine.search(query)]
            texts = [text for query in queries for text in results[query]]
            shown = any(match_key(accepted) in text for accepted in case.accepted for text in texts)
            outcomes[label][case.group].append((shown, not texts))
    for label, groups in outcomes.items():
        shares = (
            f"{group}: shown {100 * mean(shown for shown, _ in rows):.1f}, "
            f"no result {100 * mean(empty for _, empty in rows):.1f}"
            for group, rows in sorted(groups.items(), reverse=True)
        )
        print(label, *shares, sep="; ")


if __name__ == "__main__":
    main()
