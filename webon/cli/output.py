"""Results go to standard output, all else to standard error, and neither can steer the terminal."""

import re
import sys
from collections.abc import Sequence

EXIT_CLOSED_PIPE = 1
EXIT_BAD_INPUT = 2
EXIT_INCOMPLETE = 3
EXIT_INTERRUPTED = 130

_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


class Skipped:
    """Tells of each row or page that had to be left out, and remembers that there was one."""

    def __init__(self) -> None:
        self._any = False

    def __call__(self, message: str) -> None:
        self._any = True
        tell(message)

    def exit_if_any(self) -> None:
        if self._any:
            sys.exit(EXIT_INCOMPLETE)


def show(text: str) -> None:
    print(_escaped(text))


def tell(message: str) -> None:
    print(f"webon: {_escaped(message)}", file=sys.stderr)


def one_line(text: str) -> str:
    """For text from a page or a cell, whose line breaks would pass for lines of our own."""
    return " ".join(text.splitlines())


def aligned(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def _escaped(text: str) -> str:
    # The escape is also JSON's, so a JSON line keeps its value.
    return _CONTROL.sub(lambda match: f"\\u{ord(match[0]):04x}", text)
