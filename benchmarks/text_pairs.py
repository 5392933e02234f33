"""Precision, recall, time and memory of `webon pairs --mentions`, and what each cost contributes."""

import resource
import subprocess
import sys
import time
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from text_data import data_folder, f_score, names_in, percent, print_header, print_row, records, sure_pairs

from webon.files.decoding import read_lines
from webon.files.pairs import Pair, read_pairs
from webon.model.folder import Model
from webon.text.pairs.costs import TranslationCost, TransliterationCost
from webon.text.pairs.pairing import Linked, Linker, Weights, read_sides
from webon.text.tagging.tagger import Taggers

Mention = tuple[int, str, str, str]


def measure(gold: list[dict[str, Any]], mentions: Iterable[Mention]) -> tuple[float, float, float]:
    """A pair is right if both strings are gold names of one type. The gold sentences are the first lines."""
    found = [(line, zh, en) for line, zh, en, _ in mentions if line <= len(gold)]
    right = sum(
        any(
            (en, kind) in names_in(gold[line - 1], "en")
            for text, kind in names_in(gold[line - 1], "zh")
            if text == zh
        )
        for line, zh, en in found
    )
    wanted = {(line, zh, en) for line, record in enumerate(gold, 1) for zh, en, _ in sure_pairs(record)}
    precision, recall = percent(right, len(found)), percent(len(wanted.intersection(found)), len(wanted))
    return precision, recall, f_score(precision, recall)


def run_command(corpus: Path, gold: list[dict[str, Any]]) -> None:
    output, started = corpus.with_suffix(".jsonl"), time.monotonic()
    subprocess.run([sys.executable, "-m", "webon", "pairs", corpus, "--mentions", "-o", output], check=True)
    seconds, usage = time.monotonic() - started, resource.getrusage(resource.RUSAGE_CHILDREN)
    mentions = [(one["line"], one["zh"], one["en"], one["type"]) for one in records(output)]
    print_header("run", "precision", "recall", "F", "seconds", "CPU seconds", "peak MB")
    costs = (seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)
    print_row("webon pairs --mentions", (*measure(gold, mentions), *costs))


def ablate(pairs: list[Pair], gold: list[dict[str, Any]]) -> None:
    taggers = Taggers()
    sides = [read_sides(pair, taggers) for pair in pairs]
    linker = Linker(TransliterationCost(Model.load(None)), TranslationCost(sides))
    tested = pairs[: len(gold)]
    tagged_only = [read_sides(pair, taggers, open_ended=False) for pair in tested]
    settings = [
        ("translation", tagged_only, {"tagging": 0.0, "transliteration": 0.0}),
        ("+ tagging", tagged_only, {"transliteration": 0.0}),
        ("+ transliteration", tagged_only, {}),
        ("+ open-ended windows", sides, {}),
        ("all but translation", sides, {"translation": 0.0}),
        ("all but tagging", sides, {"tagging": 0.0}),
        ("all but transliteration", sides, {"transliteration": 0.0}),
    ]
    print_header("costs", "precision", "recall", "F")
    for label, own_sides, dropped in settings:
        # Dropping a cost shifts the scale, so every row gets the threshold that is best for it.
        loose = replace(linker, weights=replace(Weights(), **dropped, threshold=0.6))
        linked = [Linked(pair, loose.link(pair, *own)) for pair, own in zip(tested, own_sides, strict=False)]
        scores = [measure(gold, _mentions(linked, step / 100)) for step in range(1, 61)]
        print_row(label, max(scores, key=lambda score: score[2]))
    print_header("--max-cost", "precision", "recall", "F")
    for threshold in (0.12, 0.16, 0.2, 0.25, 0.35):
        limited = replace(linker, weights=Weights(threshold=threshold))
        linked = [Linked(pair, limited.link(pair, *own)) for pair, own in zip(tested, sides, strict=False)]
        print_row(str(threshold), measure(gold, _mentions(linked, threshold)))


def _mentions(corpus: list[Linked], threshold: float) -> Iterable[Mention]:
    for pair, links in corpus:
        for mention in Linked(pair, [link for link in links if link.cost <= threshold]).mentions():
            yield pair.line, *mention


def main() -> None:
    data = data_folder(__doc__)
    gold = records(data / "parallel/pud-dev.jsonl")
    lines = [
        *(f"{record['zh_simp']}\t{record['en']}" for record in gold),
        *read_lines(data / "parallel/news.tsv.gz"),
    ]
    with TemporaryDirectory() as folder:
        corpus = Path(folder) / "corpus.tsv"
        corpus.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
        run_command(corpus, gold)
        ablate(list(read_pairs(corpus)), gold)


if __name__ == "__main__":
    main()
