"""Results go to standard output, all else to standard error, and neither can steer the terminal."""

import re
import sys

EXIT_BAD_INPUT = 2
EXIT_INCOMPLETE = 3
EXIT_INTERRUPTED = 130

_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def show(text: str) -> None:
    print(_escaped(text))


def tell(message: str) -> None:
    print(f"webon: {_escaped(message)}", file=sys.stderr)


def one_line(text: str) -> str:
    """For text from a page or a cell, whose line breaks would pass for lines of our own."""
    return " ".join(text.splitlines())


def _escaped(text: str) -> str:
    # The escape is also JSON's, so a JSON line keeps its value.
    return _CONTROL.sub(lambda match: f"\\u{ord(match[0]):04x}", text)
