"""How many of the names that `webon translate` forces on an engine stand in a human translation."""

import os
from tempfile import TemporaryDirectory

from text_data import data_folder, percent, print_header, print_row, records

from webon import Options
from webon.text.tagging.tagger import Taggers
from webon.text.translate.glossary import read_glossary


def main() -> None:
    gold = records(data_folder(__doc__) / "parallel/pud-dev.jsonl")
    with TemporaryDirectory() as home:
        os.environ["WEBON_HOME"] = home
        glossary = read_glossary([record["zh_simp"] for record in gold], "pud", Options(), Taggers())
    outcomes = [
        (not term.left_because, term.answer.english.lower() in record["en"].lower())
        for record, mentions in zip(gold, glossary.mentions, strict=True)
        for _, term in mentions
    ]
    print_header("protected", "mentions", "in the English sentence", "share")
    for label, hits in (
        ("sure names", [hit for is_sure, hit in outcomes if is_sure]),
        ("--protect-all", [hit for _, hit in outcomes]),
    ):
        print_row(label, (str(len(hits)), str(sum(hits)), percent(sum(hits), len(hits))))


if __name__ == "__main__":
    main()
