"""How quickly `webon serve` answers with a list of 10,000 rows, while the list runs and after it."""

import argparse
import csv
import gzip
import os
import subprocess
import sys
import time
from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

import requests

ROWS, LIMIT_MS, ROUNDS = 10_000, 200, 40
DECISIONS = {"approving": "approve", "rejecting": "reject"}
NEEDS_LIMIT = ("paging", *DECISIONS, "undoing")


def pool(data: Path) -> Iterator[str]:
    with gzip.open(data / "names/everyday-pool.tsv.gz", "rt", encoding="utf-8") as file:
        yield from (row["zh"] for row in csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


class Reviewer:
    def __init__(self, url: str, others: Iterator[str]) -> None:
        self.times: dict[str, list[float]] = defaultdict(list)
        self._url, self._others, self._random = url, others, Random(0)

    def call(self, label: str, path: str, **request: Any) -> Any:
        started, method = time.perf_counter(), "POST" if request.keys() - {"params"} else "GET"
        reply = requests.request(
            method, f"{self._url}api/{path}", headers={"X-Webon": "1"}, timeout=600, **request
        )
        self.times[label].append(1000 * (time.perf_counter() - started))
        reply.raise_for_status()
        return reply.json()

    def work(self, answered: int) -> None:
        offset = self._random.randrange(answered)
        cards = self.call("paging", "lists/1/page", params={"offset": offset})["cards"]
        for (label, action), card in zip(DECISIONS.items(), cards, strict=False):
            decision = {"name": card["name"], "action": action, "english": card["english"]}
            self.call(label, "decisions", json=decision)
        self.call("undoing", "decisions", json={"name": cards[0]["name"], "action": "undo"})
        self.call("a look-up", "lookup", params={"name": next(self._others)})

    def report(self, title: str) -> bool:
        print(title)
        for label, times in self.times.items():
            print(f"  {label}: median {median(times):.0f} ms, slowest {max(times):.0f} ms, of {len(times)}")
        is_quick = all(max(self.times.pop(label)) < LIMIT_MS for label in NEEDS_LIMIT)
        self.times.clear()
        return is_quick


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the data folder, with names/")
    names = pool(parser.parse_args().data)
    content = "id,name\n" + "".join(f'{at},"{name}"\n' for at, name in enumerate(islice(names, ROWS)))
    command = [sys.executable, "-m", "webon", "serve", "--port", "0"]
    with (
        TemporaryDirectory() as home,
        subprocess.Popen(
            command, stdout=subprocess.PIPE, text=True, env={**os.environ, "WEBON_HOME": home}
        ) as server,
    ):
        try:
            reviewer = Reviewer(server.stdout.readline().strip(), names)
            reviewer.call("the upload", "lists", data=content.encode(), params={"filename": "list.csv"})
            while (summary := reviewer.call("progress", "lists/1"))["state"] == "running":
                if summary["answered"]:
                    reviewer.work(summary["answered"])
                time.sleep(1)
            is_quick = reviewer.report("while the list runs")
            for _ in range(ROUNDS):
                reviewer.work(summary["answered"])
            is_quick &= reviewer.report(f"with all {summary['answered']:,} names answered")
        finally:
            server.terminate()
    sys.exit(0 if is_quick else f"paging or a decision took {LIMIT_MS} ms or more")


if __name__ == "__main__":
    main()
