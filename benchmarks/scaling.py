"""How the time and memory of `webon mine` grow from 10,000 names to 100,000.

Run it by itself, or call `measure`. It needs a Unix, for the peak memory of a child process.
"""

import argparse
import itertools
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

MAX_TIME_RATIO = 11
MAX_MEMORY_RATIO = 1.3

_PLACES = "北京 上海 广州 深圳 杭州 南京 成都 武汉 西安 青岛 厦门 苏州"
_BRAND_CHARACTERS = "云溪青禾白石松岭兰湾竹川梅山华光明远恒达新宏安泰瑞丰金海天星东盛德信嘉和联创永利中通"
_TRADES = "科技 电子 机械 食品 医药 建筑 物流 化工 能源 贸易"
_KINDS = "有限公司 股份有限公司 集团 研究所 协会 职业学院"


@dataclass(frozen=True)
class Run:
    names: int
    seconds: float
    megabytes: float


@dataclass(frozen=True)
class Scaling:
    small: Run
    large: Run

    @property
    def time_ratio(self) -> float:
        return self.large.seconds / self.small.seconds

    @property
    def memory_ratio(self) -> float:
        return self.large.megabytes / self.small.megabytes

    @property
    def passed(self) -> bool:
        return self.time_ratio <= MAX_TIME_RATIO and self.memory_ratio <= MAX_MEMORY_RATIO

    def __str__(self) -> str:
        runs = (self.small, self.large)
        lines = [f"{run.names:,} names: {run.seconds:.1f} s, {run.megabytes:.0f} MB" for run in runs]
        lines.append(
            f"time x{self.time_ratio:.2f} (at most {MAX_TIME_RATIO}), "
            f"memory x{self.memory_ratio:.2f} (at most {MAX_MEMORY_RATIO})"
        )
        return "\n".join(lines)


def made_up_names() -> Iterator[str]:
    """Distinct names, the same each time, so that no look-up is saved by a repeat."""
    choose = random.Random(0)
    seen = set()
    while True:
        brand = "".join(choose.sample(_BRAND_CHARACTERS, 2))
        place, trade, kind = (choose.choice(words.split()) for words in (_PLACES, _TRADES, _KINDS))
        if (name := place + brand + trade + kind) not in seen:
            seen.add(name)
            yield name


def mine(count: int) -> Run:
    """Mine `count` names into an empty dictionary."""
    with tempfile.TemporaryDirectory() as folder:
        with Path(folder, "names.csv").open("w", encoding="utf-8") as table:
            table.write("id,name\n")
            table.writelines(
                f"{at},{name}\n" for at, name in enumerate(itertools.islice(made_up_names(), count))
            )
        arguments = ["mine", "names.csv", "-o", "out.jsonl", "--no-search", "--quiet", "--jobs", "1"]
        started = time.perf_counter()
        with subprocess.Popen(
            [sys.executable, "-m", "webon", *arguments],
            cwd=folder,
            env={**os.environ, "WEBON_HOME": folder},
            stderr=subprocess.PIPE,
            encoding="utf-8",
        ) as process:
            messages = process.stderr.read() if process.stderr else ""
            _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        if status:
            raise RuntimeError(f"webon mine failed:\n{messages}")
    return Run(count, seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))


def measure(small: int = 10_000) -> Scaling:
    return Scaling(mine(small), mine(10 * small))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--names", type=int, default=10_000, help="the size of the smaller list")
    scaling = measure(parser.parse_args().names)
    print(scaling)
    sys.exit(not scaling.passed)
