import json
from math import exp

import pytest
import sacrebleu

from webon.errors import WebonError
from webon.text.metrics import Marked, Reference
from webon.text.tagging.spans import Name


def marked(text, *names, kind="PER"):
    return Marked(text, [Name(text.index(name), text.index(name) + len(name), kind) for name in names])


REFERENCE = [
    marked("Li Na met the press today", "Li Na"),
    marked("the rain fell on Paris", "Paris", kind="LOC"),
]


def test_worked_example():
    output = [
        marked("Lina met the press today", "Lina"),
        marked("the rain fell on Paris", "Paris", kind="LOC"),
    ]
    # "the" is in both sentences: idf 0, weight 0, penalty 1. Other words have idf ln 2, so both are 1/2.
    # Sentence 1: the penalties are 1 + 3/2, so Li and Na weigh 1 + 2.5/2. Lina gets the lowest weight, 0.
    # Sentence 2: the penalties are 1 + 3/2, so Paris weighs 3.5.
    # Output weights:  Lina 0, met .5, the 0, press .5, today .5  |  the 0, rain .5, fell .5, on .5, Paris 3.5
    unigrams = (1.5 + 5) / (1.5 + 5)
    bigrams = (0.5 + 0.5 + 1 + 0.5 + 1 + 1 + 4) / (0.5 + 0.5 + 0.5 + 1 + 0.5 + 1 + 1 + 4)
    trigrams = (1 + 1 + 1 + 1.5 + 4.5) / (0.5 + 1 + 1 + 1 + 1.5 + 4.5)
    fourgrams = (1.5 + 1.5 + 5) / (1 + 1.5 + 1.5 + 5)
    brevity = exp(1 - 11 / 10)
    name_penalty = exp(-((2 / 3 - 1) ** 2) / 2)
    expected = 100 * brevity * name_penalty * (unigrams * bigrams * trigrams * fourgrams) ** 0.25

    scores = Reference(REFERENCE).score(output)

    assert scores.name_aware_bleu == pytest.approx(expected)
    assert (scores.newa, scores.newa_by_type) == (50, {"PER": 0, "LOC": 100, "ORG": None})
    texts, references = [one.text for one in output], [[one.text for one in REFERENCE]]
    assert scores.bleu == sacrebleu.corpus_bleu(texts, references).score
    assert scores.ter == pytest.approx(100 * 2 / 11)


def test_the_reference_itself_is_perfect():
    scores = Reference(REFERENCE).score(REFERENCE)
    assert (scores.name_aware_bleu, scores.newa, scores.ter) == (pytest.approx(100), 100, 0)


def test_a_wrong_name_costs_more_than_a_wrong_word_where_bleu_sees_no_difference():
    reference = Reference([marked("Ann saw all the old town today", "Ann"), REFERENCE[1]])
    name = reference.score([marked("Eve saw all the old town today", "Eve"), REFERENCE[1]])
    word = reference.score([marked("Ann saw all the old town tonight", "Ann"), REFERENCE[1]])
    assert name.bleu == word.bleu
    assert name.name_aware_bleu < word.name_aware_bleu


@pytest.mark.parametrize(
    ("output", "newa"),
    [("BANK OF CHINA left China's coast", 100), ("Bank of China left", 50), ("Chinatown bank", 0), ("", 0)],
)
def test_newa_counts_whole_words_once(output, newa):
    reference = Marked("Bank of China left China", [Name(0, 13, "ORG"), Name(19, 24, "LOC")])
    assert Reference([reference]).score([marked(output)]).newa == newa


def test_newa_accepts_listed_variants():
    reference, output = [marked("The WHO agreed", "WHO")], [marked("The World Health Organization agreed")]
    assert Reference(reference).score(output).newa == 0
    assert Reference(reference, [["World Health Organization", "WHO"]]).score(output).newa == 100


def test_an_empty_reference_is_refused():
    with pytest.raises(WebonError, match="no text"):
        Reference([marked(" ")])


def test_the_command_scores_each_file(run, write):
    write("ref.txt", "President Barack Obama arrived in Paris on Monday.", "It rained all day.")
    write(
        "good.txt",
        "President Barack Obama arrived in Paris on Monday.",
        "It rained all day.",
        "",
        encoding="utf-16",
    )
    write("bad.txt", "President Ma Olympic arrived in Paris on Monday.", "It rained all day.")
    result = run("score", "-r", "ref.txt", "good.txt", "bad.txt", "--json")
    good, bad = map(json.loads, result.out.splitlines())
    assert (good["newa"], bad["newa"], bad["newa_by_type"]["PER"]) == (100, 50, 0)
    assert bad["name_aware_bleu"] < good["name_aware_bleu"]


def test_files_of_different_lengths_are_refused(run, write):
    result = run("score", "-r", write("ref.txt", "a", "b"), write("out.txt", "a"))
    assert result.status == 2
    assert "has 1 lines, and the reference has 2" in result.err
