"""The taggers beside jieba.posseg, the English of people and places, and discovery in pages."""

import logging
import time
from collections import Counter
from collections.abc import Callable
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from text_data import data_folder, f_score, percent, print_header, print_row, records, sure_pairs

from webon.files.decoding import read_lines
from webon.files.pages import read_pages
from webon.model.folder import Model
from webon.names.cedict import proper_names
from webon.names.english import exact_key
from webon.names.normalize import HAN, name_key
from webon.names.pinyin import romanize
from webon.text.tagging import gazetteer
from webon.text.tagging.discover import organizations
from webon.text.tagging.mending import whole_names
from webon.text.tagging.spans import TYPES, Name
from webon.text.tagging.tagger import Taggers
from webon.text.translate.people import ALIKE, PersonNamer
from webon.text.translate.places import PlaceNamer

JIEBA_TYPES = {"nr": "PER", "nrt": "PER", "nrfg": "PER", "ns": "LOC", "nt": "ORG"}
PAGE_STEP = 25


def jieba_tagger() -> Callable[[str], list[Name]]:
    import jieba.posseg

    jieba.setLogLevel(logging.WARNING)
    with TemporaryDirectory() as folder:
        jieba.dt.tmp_dir = folder
        jieba.initialize()

    def names(text: str) -> list[Name]:
        found, start = [], 0
        for word, tag in jieba.posseg.cut(text):
            if tag in JIEBA_TYPES:
                found.append(Name(start, start + len(word), JIEBA_TYPES[tag]))
            start += len(word)
        return found

    return names


def tagging(gold: list[dict[str, Any]], taggers: Taggers) -> None:
    print_header("tagger", "precision", "recall", "F1", *TYPES)
    for label, names, field in (
        ("webon, Chinese (simplified)", taggers.chinese.names, "zh_simp"),
        ("webon, Chinese (traditional)", taggers.chinese.names, "zh"),
        ("webon, Chinese, mended", lambda text: whole_names(text, taggers.chinese.tag(text)), "zh_simp"),
        ("jieba.posseg, Chinese (simplified)", jieba_tagger(), "zh_simp"),
        ("webon, English", taggers.english.names, "en"),
    ):
        found = {(line, *name) for line, record in enumerate(gold) for name in names(record[field])}
        wanted = {(line, *name) for line, record in enumerate(gold) for name in record[f"{field[:2]}_names"]}
        right, all_names = (
            Counter(one[3] for one in found & wanted),
            Counter(one[3] for one in [*found, *wanted]),
        )
        precision, recall = percent(right.total(), len(found)), percent(right.total(), len(wanted))
        by_type = (percent(2 * right[kind], all_names[kind]) for kind in TYPES)
        print_row(label, (precision, recall, f_score(precision, recall), *by_type))


def resolving(gold: list[dict[str, Any]], taggers: Taggers) -> None:
    model = Model.load(None)
    namers = {"PER": PersonNamer(model, taggers.characters), "LOC": PlaceNamer(model, taggers.characters)}
    outcomes: dict[str, list[bool]] = {}
    for zh, en, kind in sorted({pair for record in gold for pair in sure_pairs(record)}):
        if kind != "ORG" and HAN.search(zh):
            answer = namers[kind].answer(zh)
            outcomes.setdefault(f"{kind}, {answer.origin}", []).append(
                exact_key(answer.english) == exact_key(en)
            )
    print_header("names", "count", "as in the English sentence")
    for label, own in sorted(outcomes.items()):
        print_row(label, (str(len(own)), percent(sum(own), len(own))))


def origins(taggers: Taggers) -> None:
    """CC-CEDICT's people of up to four characters whose gloss is their pinyin, or ends in their sound."""
    sounds = Model.load(None).sounds
    outcomes: dict[bool, list[bool]] = {True: [], False: []}
    for name, kind in gazetteer.chinese_names().items():
        if kind == "PER" and len(name) <= 4 and name.isalpha() and (english := proper_names(name)):
            is_chinese = " " in english[0] and exact_key(english[0]) == exact_key(romanize(name))
            if is_chinese or ALIKE <= sounds.similarity(name, english[0].split()[-1]) < 1:
                outcomes[is_chinese].append(bool(taggers.characters.split_chinese(name)) == is_chinese)
    print_header("origin", "count", "classified right")
    for is_chinese, own in outcomes.items():
        print_row("Chinese" if is_chinese else "foreign", (str(len(own)), percent(sum(own), len(own))))


def discovery(data: Path) -> None:
    pages = list(islice(read_pages([data / "web"]), 0, None, PAGE_STEP))
    started = time.process_time()
    found = set(map(name_key, organizations(pages)))
    seconds = time.process_time() - started
    text = "\n".join(name_key(line) for page in pages for line in (page.title, *page.text.splitlines()))
    rows = [line.split("\t") for line in islice(read_lines(data / "names/web-dev.tsv"), 1, None)]
    present = [(name_key(zh), group) for zh, group, *_ in rows if name_key(zh) in text]
    print(
        f"\n{len(pages):,} pages, {len(text):,} characters: {len(found):,} names in {seconds:.0f} CPU seconds"
    )
    print_header("web-dev names on those pages", "count", "discovered whole")
    for label in ("record", "prose", "absent", "all"):
        own = [key in found for key, group in present if label in (group, "all")]
        print_row(label, (str(len(own)), percent(sum(own), len(own))))


def main() -> None:
    data, taggers = data_folder(__doc__), Taggers()
    gold = records(data / "parallel/pud-dev.jsonl")
    tagging(gold, taggers)
    resolving(gold, taggers)
    origins(taggers)
    discovery(data)


if __name__ == "__main__":
    main()
