"""Python's cycle collector, for processes that are webon's own. A library leaves it alone."""

import atexit
import gc

_ALLOCATIONS = 100_000  # between collections; Python's own 700 walks through the tables over and over


def collect_seldom() -> None:
    gc.set_threshold(_ALLOCATIONS)
    atexit.register(gc.freeze)  # nor need it walk through them to exit
