"""Whether a stored answer still stands."""

import hashlib
import time
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from webon.backend_names import PATH_ARGUMENTS
from webon.config import load_config
from webon.dictionary.mined import DAY, Stored, readings
from webon.dictionary.store import Dictionary
from webon.options import Options
from webon.search import catalog

# Names in use change rarely, whereas a name that was on no page may turn up any day.
_MAX_AGE_DAYS = {"found": 180, "generated": 30}


@dataclass(frozen=True)
class Freshness:
    """`sources` stands for the content of local backends; nothing checked before `since` is reused."""

    dictionary: Dictionary
    sources: str
    max_age_days: float | None = None
    since: float = 0

    def context(self, name: str) -> str:
        """Changes with whatever bears on this name's answer, besides the translator's signature."""
        decisions = [
            (sorted(self.dictionary.known_parts(reading).items()), sorted(self.dictionary.rejected(reading)))
            for reading in readings(name)
        ]
        return digest(self.sources, decisions)

    def holds(self, stored: Stored, context: str) -> bool:
        days = _MAX_AGE_DAYS[stored.answer["origin"]] if self.max_age_days is None else self.max_age_days
        recent = stored.checked >= max(self.since, time.time() - days * DAY)
        return recent and not stored.failed and stored.context == context


def digest(*values: object) -> str:
    return hashlib.blake2b(repr(values).encode(), digest_size=8).hexdigest()


def backend_specs(options: Options) -> list[str]:
    """The backends in use, with their paths made absolute."""
    specs = []
    for spec in () if options.no_search else options.backends or load_config(options.config).backends:
        name, argument = catalog.split_spec(spec)
        specs.append(f"{name}:{Path(argument).expanduser().resolve()}" if name in PATH_ARGUMENTS else spec)
    return specs


def local_sources(options: Options) -> list[Path]:
    named = map(catalog.split_spec, backend_specs(options))
    return [Path(argument) for name, argument in named if name in PATH_ARGUMENTS]


def fingerprint(paths: Iterable[Path]) -> str:
    """Changes when a file under one of the paths does. Lock files, which readers touch, are left out."""
    files = sorted(file for path in paths for file in (path, *path.rglob("*")) if file.is_file())
    stamps = ((file, file.stat()) for file in files if file.suffix != ".lock")
    return digest([(file.name, status.st_size, status.st_mtime_ns) for file, status in stamps])
