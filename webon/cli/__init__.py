"""The `webon` command. Commands import the library inside their bodies, so that `--help` stays quick."""

import io
import os
import sys

from webon.errors import WebonError


def main() -> None:
    from webon.cli.app import app
    from webon.cli.output import EXIT_BAD_INPUT, tell

    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        app(prog_name="webon")
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except WebonError as error:
        tell(f"error: {error}")
        sys.exit(EXIT_BAD_INPUT)
    except OSError as error:
        tell(f"error: {error.filename}: {error.strerror}" if error.filename else f"error: {error}")
        sys.exit(EXIT_BAD_INPUT)
