"""`webon mine`."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from webon.cli.flags import EncodingFlag, SheetFlag, with_options
from webon.cli.output import EXIT_INCOMPLETE, tell
from webon.errors import WebonError
from webon.options import Options

if TYPE_CHECKING:
    from webon.mining.job import Summary

commands = typer.Typer()

_SECONDS_BETWEEN_LINES = 30


@commands.command()
@with_options
def mine(
    inputs: Annotated[
        list[Path],
        typer.Argument(
            metavar="INPUT", help="A list: text, CSV, a workbook, Word, Markdown or JSON Lines; - is stdin."
        ),
    ],
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="A .jsonl, .csv, .tsv or .xlsx file; - prints."),
    ] = None,
    column: Annotated[
        str | None, typer.Option(metavar="C", help="The column of names: its heading, number or letter.")
    ] = None,
    sheet: SheetFlag = None,
    encoding: EncodingFlag = None,
    header: Annotated[
        bool | None, typer.Option("--header/--no-header", help="Whether the input has a header row.")
    ] = None,
    jobs: Annotated[int, typer.Option(min=1, max=256, metavar="N", help="Use N worker processes.")] = 1,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Use the workers of this Dask scheduler.")
    ] = None,
    max_age: Annotated[
        float | None, typer.Option(min=0, metavar="DAYS", help="Look up again what is older than this.")
    ] = None,
    discover: Annotated[
        bool, typer.Option("--discover", help="The inputs are pages: mine the organizations they name.")
    ] = False,
    quiet: Annotated[bool, typer.Option("--quiet", "-q", help="Show no progress.")] = False,
    *,
    options: Options,
) -> None:
    """Answer a file of names, and keep the answers in your dictionary."""
    if discover and (column, sheet, encoding, header) != (None, None, None, None):
        raise WebonError("--column, --sheet, --encoding and --header describe a list; --discover reads pages")
    if not discover and len(inputs) > 1:
        raise WebonError("give one list of names, or pages with --discover")
    if not discover and output is None:
        raise WebonError("say where the answers go: -o FILE (.jsonl, .csv, .tsv or .xlsx), or -o - to print")
    if scheduler and jobs > 1:
        raise WebonError("give --jobs for this machine or --scheduler for a cluster, not both")

    from webon.mining.job import Job
    from webon.mining.job import mine as mine_list
    from webon.mining.names import open_names
    from webon.mining.output import check_output

    if output is not None:
        check_output(output, inputs)
    with _progress(quiet) as progress:
        job = Job(options, output, jobs, scheduler, max_age, tell, progress)
        if discover:
            from webon.mining.discovery import discover as mine_pages

            summary = mine_pages(inputs, job)
        else:
            with open_names(inputs[0], column=column, sheet=sheet, encoding=encoding, header=header) as names:
                summary = mine_list(names, job)
    _summarize(summary)
    if summary.failed or summary.origins[None] or summary.skipped_pages:
        raise typer.Exit(EXIT_INCOMPLETE)


def _summarize(summary: "Summary") -> None:
    origins, news = summary.origins, summary.news
    tell(
        f"rows: {origins.total():,} ({origins['found']:,} found, {origins['generated']:,} generated, "
        f"{origins['dictionary']:,} from your dictionary, {origins[None]:,} refused)"
    )
    tell(
        f"names: {summary.looked_up:,} looked up, {summary.reused:,} reused; "
        f"{news['new']:,} new and {news['changed']:,} changed since the last run"
    )
    if summary.sections:
        tell(f"section headings, kept without an answer: {summary.sections:,}")
    if summary.pages_read:
        tell(f"result pages read: {summary.pages_read:,}")
    advice = "; run the same command again to retry them" if summary.failed else ""
    tell(f"remote queries: {summary.queries:,}; rows whose search failed: {summary.failed:,}{advice}")


@contextmanager
def _progress(quiet: bool) -> Iterator[Callable[[int, int], None]]:
    """A bar on a terminal, and in a log a plain line now and then."""
    if quiet:
        yield lambda done, due: None
        return
    if not sys.stderr.isatty():
        yield _progress_lines()
        return

    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    columns = (BarColumn(), MofNCompleteColumn(), "names", TimeRemainingColumn())
    bar = Progress(*columns, console=Console(stderr=True), redirect_stdout=False)
    task = bar.add_task("")

    def advance(done: int, due: int) -> None:
        bar.update(task, completed=done, total=due)
        if done < due:
            bar.start()
        else:
            bar.stop()

    try:
        yield advance
    finally:
        if bar.live.is_started:
            bar.stop()


def _progress_lines() -> Callable[[int, int], None]:
    last_line = time.monotonic()

    def advance(done: int, due: int) -> None:
        nonlocal last_line
        if not done or time.monotonic() - last_line >= _SECONDS_BETWEEN_LINES:
            last_line = time.monotonic()
            tell(f"answered {done:,} of {due:,} names" if done else f"names to look up: {due:,}")

    return advance
