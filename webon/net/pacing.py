"""Rate limits that hold across the processes of one machine, through a locked file for each service."""

import hashlib
import json
import time
from pathlib import Path

from filelock import FileLock

from webon.net.ledger import MemoryLedger, with_next_slot

FORMAT_VERSION = 1
_LOCK_WAIT = 10


class MachinePace:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._fallback = MemoryLedger()

    def reserve(self, service: str, requests: int, seconds: float, delay: float = 0.0) -> float:
        """As `Ledger.reserve`. Where the folder cannot be written, the limit holds for this process alone."""
        # The version is in the name: these files are worthless within minutes, so none is ever migrated.
        stem = f"pace{FORMAT_VERSION}-{hashlib.sha256(service.encode()).hexdigest()[:16]}"
        file = self._folder / f"{stem}.json"
        try:
            self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            with FileLock(self._folder / f"{stem}.lock", timeout=_LOCK_WAIT):
                now = time.time()
                slots = with_next_slot(_read_slots(file, now), requests, seconds, now + delay)
                file.write_text(json.dumps({"written": now, "slots": slots}), encoding="ascii")
                return slots[-1] - now
        except OSError:
            return self._fallback.reserve(service, requests, seconds, delay)


def _read_slots(file: Path, now: float) -> list[float]:
    try:
        content = json.loads(file.read_bytes())
        clock_went_back = content["written"] > now
        return [] if clock_went_back else [float(slot) for slot in content["slots"]]
    except (FileNotFoundError, ValueError, TypeError, KeyError):
        return []
