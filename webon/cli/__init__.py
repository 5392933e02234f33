"""The `webon` command. Commands import the library inside their bodies, so that `--help` stays quick."""

import io
import os
import sys

from webon.cli.output import EXIT_BAD_INPUT, EXIT_CLOSED_PIPE, EXIT_INTERRUPTED, show, tell
from webon.cli.overview import overview
from webon.collector import collect_seldom
from webon.errors import WebonError


def _run(arguments: list[str]) -> None:
    if arguments in (["--help"], ["-h"]):
        show(overview())
    else:
        from webon.cli.app import build_app

        build_app(*arguments[:1])(prog_name="webon")


def main() -> None:
    collect_seldom()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        _run(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(EXIT_INTERRUPTED)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(EXIT_CLOSED_PIPE)
    except WebonError as error:
        tell(f"error: {error}")
        sys.exit(EXIT_BAD_INPUT)
    except OSError as error:
        tell(f"error: {error.filename}: {error.strerror}" if error.filename else f"error: {error}")
        sys.exit(EXIT_BAD_INPUT)
