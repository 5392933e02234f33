"""The share of mainland provinces, prefectures and counties that keep their spelling in a court's name."""

import argparse
import csv
import gzip
import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path

from webon import Options, Translator
from webon.names.tables import mapping

COURT = "人民法院"
MINORITY_PINYIN = "areacity_pinyin_minority"
SUFFIXES = (*"省市县区旗盟", "自治州")
GENERIC_WORDS = (
    "province city municipality prefecture county district banner league region autonomous special "
    "administrative new area forestry forest mining people's peoples court intermediate of the and "
    "various nationalities kazak kirghiz uyghur mongolian"
)


def read_divisions(path: Path) -> dict[str, dict[str, str]]:
    """Each division that is written with its suffix, with every spelling in the file and its source."""
    spellings: dict[str, dict[str, str]] = defaultdict(dict)
    with gzip.open(path, "rt", encoding="utf-8") as file:
        for row in csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE):
            if row["zh"].endswith(SUFFIXES) and "townships" not in row["source"]:
                spellings[row["zh"]][row["en"]] = row["source"]
    return spellings


def letters(english: str, chinese: str) -> str:
    """A place's name without case, accents, apostrophes, spacing or generic words."""
    plain = unicodedata.normalize("NFKD", english.lower()).encode("ascii", "ignore").decode()
    generic = set(GENERIC_WORDS.split())
    words = [word for word in re.findall("[a-z']+", plain) if word not in generic]
    peoples = {name.lower() for group, name in mapping("divisions/peoples").items() if group in chinese[2:]}
    joined = "".join(words[:1] + [word for word in words[1:] if word not in peoples]).replace("'", "")
    # A suffix is a generic word even in pinyin: Shanxian is Shan County, Fengfengkuang is Fengfeng Mining.
    if chinese.endswith(("矿区", "特区")) and len(chinese) > 2:
        return re.sub("(?:kuang|te)$", "", joined)
    return re.sub("(?<=.)(?:xian|qu|shi)$", "", joined) if len(chinese) == 2 else joined


def report(divisions: dict[str, dict[str, str]], translate: Callable[[str], str]) -> None:
    misses = set()
    for chinese, spellings in divisions.items():
        english = translate(chinese + COURT)
        if letters(english, chinese) not in {letters(spelling, chinese) for spelling in spellings}:
            misses.add(chinese)
            print(chinese, english, " | ".join(sorted(spellings)), sep="\t")
    # For many Tibetan and Mongolian names the file has only pinyin, so the customary spelling is a miss.
    attested = {name for name, rows in divisions.items() if set(rows.values()) != {MINORITY_PINYIN}}
    for label, names in (("all", set(divisions)), ("without minority names given only in pinyin", attested)):
        missed = len(misses & names)
        print(f"{label}: {1 - missed / len(names):.2%} of {len(names)} right, {missed} missed")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="divisions.tsv.gz, or the folder that holds lexicon/")
    data = parser.parse_args().data
    divisions = read_divisions(data / "lexicon" / "divisions.tsv.gz" if data.is_dir() else data)
    with Translator(Options(no_search=True)) as translator:
        report(divisions, lambda name: translator.lookup(name).english)


if __name__ == "__main__":
    main()
