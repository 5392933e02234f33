"""The commonest stretches of a list of names that no table covers: where the terminology should grow."""

import argparse
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from webon.generate.parse import parse
from webon.generate.pieces import Role
from webon.model.folder import Model
from webon.names.normalize import HAN, normalize

UNCOVERED = (Role.LEARNT, Role.GLOSSED, Role.UNKNOWN)


def uncovered(name: str, model: Model) -> Iterator[tuple[str, str]]:
    """Each stretch with how it was read. A word that the tables lack may pass for a brand's end."""
    parsed = parse(name, model)
    if parsed.parent:
        yield from uncovered(parsed.parent, model)
    for start, end, role, _ in parsed.reading.pieces if parsed.reading else ():
        if role in UNCOVERED:
            yield parsed.key[start:end], role.name.lower()
        elif role == Role.BRAND and not parsed.reading.is_branch:
            yield parsed.key[start + 2 if end - start > 3 else start : end], "brand"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", type=Path, help="a table with the names in its first column")
    parser.add_argument("--least", type=int, default=3, help="leave out rarer stretches")
    arguments, model = parser.parse_args(), Model.load()
    counts, roles, examples = Counter[str](), {}, {}
    with arguments.names.open(encoding="utf-8") as lines:
        for name in (normalize(line.split("\t")[0]) for line in lines):
            for text, role in uncovered(name, model) if HAN.search(name) else ():
                counts[text] += 1
                roles[text], examples[text] = role, name
    for text, count in counts.most_common():
        if count >= arguments.least:
            print(count, text, roles[text], examples[text], sep="\t")


if __name__ == "__main__":
    main()
