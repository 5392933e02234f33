"""Every speed and memory target, measured in one run. It needs Linux, and an otherwise idle machine."""

import argparse
import compileall
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, chdir
from functools import partial
from itertools import islice
from pathlib import Path

import numpy as np
import scaling
from scipy.optimize import linear_sum_assignment

import webon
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
ROUNDS = 7
# Only the public API, so that any release can run it.
LOOKING_UP = """
import json, sys, time, webon
options = webon.Options(backends=sys.argv[1:]) if sys.argv[1] else webon.Options(no_search=True)
with webon.Translator(options) as translator:
    translator.lookup("云溪大学")
    for line in sys.stdin:
        started = time.perf_counter()
        for name in json.loads(line):
            translator.lookup(name)
        print(time.perf_counter() - started, flush=True)
"""
TURNS = 40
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


def start_up(baseline: str | None) -> Iterator[Row]:
    compileall.compile_dir(Path(webon.__file__).parent, quiet=1)  # as installing does
    for name in ("云溪大学", "中国农业银行", "杭州云溪科技有限公司"):
        # In turn, so that a slow minute slows both.
        runs = [
            [run([python, "-m", "webon", "lookup", name, "--offline"]) for python in pythons(baseline)]
            for _ in range(ROUNDS)
        ]
        (took, megabytes), *others = np.median(runs, 0).tolist()
        yield f"cold look-up of {name} ({took:.2f} s): peak MB", megabytes, "<=", 250
        for before, _ in others:
            yield f"  times as fast as the baseline ({before:.2f} s)", before / took, ">=", 1.5
    yield "--help, seconds", statistics.median(run([*WEBON, "--help"])[0] for _ in range(ROUNDS)), "<=", 0.2


def pythons(baseline: str | None) -> list[str]:
    return [sys.executable, *filter(None, [baseline])]


def names_a_second(interpreters: Sequence[str], backend: str, names: Sequence[str]) -> list[float]:
    """The releases take short turns, so that a slow minute slows all."""
    took = [0.0] * len(interpreters)
    with ExitStack() as stack:
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "bufsize": 1}
        children = [
            stack.enter_context(subprocess.Popen([one, "-c", LOOKING_UP, backend], **pipes))
            for one in interpreters
        ]
        for turn in [[], *np.array_split(names, TURNS)]:  # the first waits until all have started
            for at, child in enumerate(children):
                print(json.dumps(list(turn)), file=child.stdin)
                took[at] += float(child.stdout.readline())
    return [len(names) / own for own in took]


def throughput(data: Path, index: Path, baseline: str | None) -> Iterator[Row]:
    for label, gold, backend, target in (
        ("generated", "dev.tsv", "", 1.4),
        ("searched", "web-dev.tsv", f"local:{index}", 1.5),
    ):
        names = [pair.zh for pair in read_pairs(data / "names" / gold)]
        rate, *others = names_a_second(pythons(baseline), backend, names)
        yield f"{label} names a second, {gold}", rate, ">=", 0
        for before in others:
            yield f"  times as fast as the baseline ({before:.0f})", rate / before, ">=", target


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


def measure(data: Path, scratch: Path, with_mining: bool, baseline: str | None) -> Iterator[Row]:
    index = scratch / "index"
    yield from start_up(baseline)
    yield "index of all pages, seconds", run([*WEBON, "index", "build", index, data / "web"])[0], "<=", 90
    yield from throughput(data, index, baseline)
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
    parser.add_argument("--baseline", metavar="PYTHON", help="the interpreter of a release to compare with")
    arguments, missed = parser.parse_args(), False
    data, baseline = (
        arguments.data.absolute(),
        arguments.baseline and str(Path(arguments.baseline).absolute()),
    )
    # Not in a clone, whose own package the baseline would import.
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        os.environ["WEBON_HOME"] = str(Path(scratch, "home"))
        for what, value, relation, target in measure(data, Path(scratch), not arguments.quick, baseline):
            met = value <= target if relation == "<=" else value >= target
            missed |= not met
            print(f"{'ok  ' if met else 'MISS'} {what}: {value:.2f} (target {relation} {target})", flush=True)
    sys.exit(missed)


if __name__ == "__main__":
    main()
