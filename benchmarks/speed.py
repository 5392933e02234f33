"""Every speed and memory target, measured in one run. It needs Linux, and an otherwise idle machine."""

import argparse
import compileall
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice
from pathlib import Path

import numpy as np
import scaling
from scipy.optimize import linear_sum_assignment

import webon
from webon import Options, Translator
from webon.extract.aligner import Columns, best_fragment
from webon.extract.links import NameLinks
from webon.files.pages import Page, read_pages
from webon.files.pairs import read_pairs
from webon.generate.parse import parse
from webon.model.folder import Model
from webon.names.english import content_words
from webon.names.normalize import HAN, normalize
from webon.search.backends.local import LocalBackend
from webon.search.index import build_index
from webon.search.protocol import Query

WEBON = [sys.executable, "-m", "webon"]
Row = tuple[str, float, str, float]  # what, measured, "<=" or ">=", target


def run(command: Sequence[str | Path]) -> tuple[float, float]:
    """A command's seconds and peak megabytes."""
    started = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as child:
        _, status, usage = os.wait4(child.pid, 0)
    if status:
        raise RuntimeError(f"failed: {command}")
    return time.perf_counter() - started, usage.ru_maxrss / 1024


def seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def start_up() -> Iterator[Row]:
    def median(command: Sequence[str]) -> list[float]:
        return [statistics.median(column) for column in zip(*(run(command) for _ in range(5)), strict=True)]

    compileall.compile_dir(Path(webon.__file__).parent, quiet=1)  # as installing does
    yardstick = median([sys.executable, "-c", "import jieba; jieba.lcut('云溪大学')"])[0]
    for name in ("云溪大学", "中国农业银行"):
        took, megabytes = median([*WEBON, "lookup", name, "--offline"])
        yield (
            f"cold look-up of {name} ({took:.2f} s), times jieba's start ({yardstick:.2f} s)",
            took / yardstick,
            "<=",
            1.5,
        )
        yield "  its peak memory, MB", megabytes, "<=", 250
    yield "--help, seconds", median([*WEBON, "--help"])[0], "<=", 0.2


def throughput(data: Path, index: Path) -> Iterator[Row]:
    for label, gold, options, target in (
        ("generated", "dev.tsv", Options(no_search=True), 100),
        ("searched", "web-dev.tsv", Options(backends=[f"local:{index}"]), 20),
    ):
        names = [pair.zh for pair in read_pairs(data / "names" / gold)]
        with Translator(options) as translator:
            translator.lookup("云溪大学")
            took = seconds(lambda: list(map(translator.lookup, names)))  # noqa: B023
        yield f"{label} names a second, {gold}", len(names) / took, ">=", target


def two_workers(data: Path, scratch: Path) -> Iterator[Row]:
    names = list(dict.fromkeys(pair.zh for pair in read_pairs(data / "names" / "train.tsv")))[::4]
    (scratch / "names.txt").write_text("\n".join(names), encoding="utf-8")
    mine = [*WEBON, "mine", scratch / "names.txt", "-o", scratch / "out.jsonl", "--no-search", "--refresh"]
    one, two = (run([*mine, "--jobs", jobs])[0] for jobs in "12")
    yield f"two workers against one, {len(names)} names", one / two, ">=", 1.7


def from_scratch(columns: Columns, width: int) -> int:
    """The best window's start, by solving each window on its own."""
    weights = np.array([[column.get(row, 0.0) for column in columns] for row in range(width)])
    best_start, best = 0, 0.0
    for start in range(max(1, len(columns) - width + 1)):
        window = weights[:, start : start + width]
        if (score := window[linear_sum_assignment(window, maximize=True)].sum()) > best + 1e-9:
            best_start, best = start, score
    return best_start


def aligner(data: Path, index: Path) -> Iterator[Row]:
    """On all the English of each page that a search for a prose name returns."""
    model, local, cases = Model.load(), LocalBackend(str(index)), []
    texts = {page.url: page.text for page in read_pages([data / "web"])}
    for pair in read_pairs(data / "names" / "web-dev.tsv"):
        if pair.extra["group"] == "prose":
            links = NameLinks(parse(normalize(pair.zh), model), [], model)
            for snippet in local.search(Query(pair.zh)):
                words = content_words(HAN.sub(" ", texts[snippet.url]))[0]
                cases.append(([links.of(word).rows for word in words], len(links.words)))
    plain, bounded = [], []
    slow = seconds(lambda: plain.extend(from_scratch(*case) for case in cases))
    fast = seconds(lambda: bounded.extend(best_fragment(*case)[0] for case in cases))
    if plain != bounded:
        raise RuntimeError("the aligner's best fragments differ from those found from scratch")
    mean = statistics.mean(len(columns) for columns, _ in cases)
    yield (
        f"aligner against every window from scratch, {len(cases)} texts of {mean:.0f} words",
        slow / fast,
        ">=",
        10,
    )


def index_growth(data: Path, scratch: Path) -> Iterator[Row]:
    pages = list(islice(read_pages([data / "web"]), 0, None, 3))
    tenth = pages[::10]
    text = "\n".join(page.text for page in tenth[::4])
    for what, small, large in (
        ("the pages", tenth, pages),
        ("the length of a page", [Page("long", "", text)], [Page("long", "", text * 10)]),
    ):
        builds = [partial(build_index, scratch / "growth", batch) for batch in (small, large)]
        took = [statistics.median(seconds(build) for _ in range(3)) for build in builds]
        yield f"index time for ten times {what}", took[1] / took[0], "<=", 11


def measure(data: Path, scratch: Path, with_mining: bool) -> Iterator[Row]:
    index = scratch / "index"
    yield from start_up()
    yield "index of all pages, seconds", run([*WEBON, "index", "build", index, data / "web"])[0], "<=", 90
    yield from throughput(data, index)
    yield from two_workers(data, scratch)
    yield from aligner(data, index)
    yield from index_growth(data, scratch)
    if with_mining:
        grown = scaling.measure()
        yield "mining time, 100,000 names against 10,000", grown.time_ratio, "<=", scaling.MAX_TIME_RATIO
        yield "mining memory, the same", grown.memory_ratio, "<=", scaling.MAX_MEMORY_RATIO


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the data folder, with names/ and web/")
    parser.add_argument("--quick", action="store_true", help="leave out the mining of 100,000 names")
    arguments, missed = parser.parse_args(), False
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["WEBON_HOME"] = str(Path(scratch, "home"))
        for what, value, relation, target in measure(arguments.data, Path(scratch), not arguments.quick):
            met = value <= target if relation == "<=" else value >= target
            missed |= not met
            print(f"{'ok  ' if met else 'MISS'} {what}: {value:.2f} (target {relation} {target})", flush=True)
    sys.exit(missed)


if __name__ == "__main__":
    main()
