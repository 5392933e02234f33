import json

import pytest

from webon.files.pairs import Pair
from webon.model.folder import Model
from webon.text.pairs.costs import TranslationCost, TransliterationCost
from webon.text.pairs.pairing import Linked, Linker, PairedSpans, dictionary_of
from webon.text.pairs.windows import chinese_side, english_side
from webon.text.tagging.spans import Name, Span
from webon.text.tagging.tagger import Tagging

CORPUS = [
    "王建国在巴黎会见了李小梅。\tLi Xiaomei met Wang Jianguo in Paris.",
    "今天下雨了。\tIt rained today.",
    "",
    "安德森曾在雲溪理工大學任教。\tAnderson once taught at Yunxi University of Technology.",
    "他住在巴黎。\tHe lives in Paris.",
]


def records(text):
    return [tuple(json.loads(line).values()) for line in text.splitlines()]


def test_mentions_are_linked_across_word_order_with_their_lines(run, write):
    result = run("pairs", write("corpus.tsv", *CORPUS), "--mentions")
    assert records(result.out) == [
        (1, "王建国", "Wang Jianguo", "PER"),
        (1, "巴黎", "Paris", "LOC"),
        (1, "李小梅", "Li Xiaomei", "PER"),
        (4, "安德森", "Anderson", "PER"),
        (4, "雲溪理工大學", "Yunxi University of Technology", "ORG"),
        (5, "巴黎", "Paris", "LOC"),
    ]


def test_a_name_that_was_not_translated_gets_no_partner(run, write):
    result = run(
        "pairs", write("corpus.tsv", *CORPUS, "王建国笑了。\tHe smiled at Mr. Schmidt."), "--mentions"
    )
    assert records(result.out)[-1][0] == 5


@pytest.mark.parametrize("output", ["names.tsv", "names.jsonl", "names.xlsx"])
def test_the_dictionary_can_be_imported(run, write, output):
    assert run("pairs", write("corpus.tsv", *CORPUS), "-o", output).status == 0
    assert run("dict", "import", output).status == 0
    answer = json.loads(run("lookup", "云溪理工大学", "--json").out)
    assert (answer["english"], answer["origin"]) == ("Yunxi University of Technology", "dictionary")


def test_the_dictionary_pools_spellings_and_puts_the_best_first():
    def mention(zh, en):
        return Linked(Pair(1, zh, en, {}), [PairedSpans(Span(0, len(zh)), Span(0, len(en)), "LOC", 0.0)])

    pairs = [
        ("杭州", "Hangzhou"),
        ("美国", "America"),
        ("美國", "U.S."),
        ("美国", "US"),
        ("美国", "US"),
        ("BBC", "BBC"),
    ]
    assert dictionary_of(mention(*pair) for pair in pairs) == [
        ("美国", "US", "LOC", 3, 0.75),
        ("美国", "America", "LOC", 1, 0.25),
        ("杭州", "Hangzhou", "LOC", 1, 1.0),
    ]


def test_replacement_adds_to_the_original_sentences(run, write, tmp_path):
    run("pairs", write("corpus.tsv", *CORPUS), "--replace", "-o", "train.tsv")
    assert (tmp_path / "train.tsv").read_text("utf-8").splitlines() == [
        *filter(None, CORPUS),
        "PER 在 LOC 会见了 PER 。\tPER met PER in LOC.",
        "PER 曾在 ORG 任教。\tPER once taught at ORG.",
        "他住在 LOC 。\tHe lives in LOC.",
    ]


@pytest.mark.parametrize(
    ("tagged", "chances"),
    [
        ([Name(3, 5, "PER")], [{"B": 1.0}, {"E": 0.55, "I": 0.45}, {"E": 0.45}]),
        ([], [{"B": 0.3}, {"I": 0.3}, {"E": 0.3}]),
    ],
    ids=["cut short", "missed"],
)
def test_one_sides_tag_mends_the_others(taggers, tagged, chances):
    pair = Pair(1, "他见了王建国。", "He met Wang Jianguo.", {})
    marginals = {
        token: {place: [own.get(place, 0.0), 0.0, 0.0] for place in "BIES"}
        for token, own in enumerate(chances, 3)
    }
    faulty = Tagging(taggers.chinese.tag(pair.zh).tokens, tagged, marginals)
    sides = chinese_side(pair.zh, faulty), english_side(pair.en, taggers.english.tag(pair.en))
    links = Linker(TransliterationCost(Model.load(None)), TranslationCost([sides])).link(pair, *sides)
    assert list(Linked(pair, links).mentions()) == [("王建国", "Wang Jianguo", "PER")]


def test_a_broken_row_is_reported_and_stops_nothing(run, write):
    result = run("pairs", write("corpus.tsv", *CORPUS, "只有中文。", CORPUS[-1]), "--mentions")
    assert (result.status, records(result.out)[-1][0]) == (3, 7)
    assert "line 6: the English is missing" in result.err


def test_a_whole_document_on_one_line_is_refused(run, write):
    result = run("pairs", write("corpus.tsv", *CORPUS, "好。" * 2000 + "\t" + "Good. " * 2000))
    assert result.status == 3
    assert "line 6: it is longer than 10,000 characters" in result.err


@pytest.mark.parametrize(
    ("lines", "flags", "cause"),
    [
        ([], [], "holds no sentence pairs"),
        (["只有中文。"], [], "English"),
        (CORPUS, ["--mentions", "--replace"], "not both"),
        (CORPUS, ["-o", "names.doc"], "cannot tell the format"),
        (CORPUS, ["-o", "corpus.tsv"], "is the input"),
    ],
)
def test_bad_input_is_explained(run, write, lines, flags, cause):
    result = run("pairs", write("corpus.tsv", *lines), *flags)
    assert result.status == 2
    assert cause in result.err
