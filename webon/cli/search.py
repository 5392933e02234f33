"""`webon index`, `webon backends` and `webon cache`."""

import json
import signal
import sys
from contextlib import closing
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from webon.cli.flags import ConfigFlag
from webon.cli.output import Skipped, aligned, show, tell

commands = typer.Typer()
index = typer.Typer(no_args_is_help=True, help="Make your own pages searchable.")
commands.add_typer(index, name="index")
cache = typer.Typer(no_args_is_help=True, help="Look at or empty the cache of search results.")
commands.add_typer(cache, name="cache")

JsonFlag = Annotated[bool, typer.Option("--json", help="Print JSON, one object a line.")]


@index.command()
def build(
    folder: Annotated[Path, typer.Argument(metavar="INDEX", help="The folder to make or replace.")],
    paths: Annotated[
        list[Path],
        typer.Argument(
            metavar="PATH",
            help="Pages: .jsonl, HTML, Markdown, text, .csv, .tsv, workbooks, .docx, .warc, .wet, "
            "or folders. Files may be gzipped.",
        ),
    ],
) -> None:
    """Index pages, for `--backend local:INDEX`."""
    from webon.files.pages import read_pages
    from webon.search.index import build_index

    # So that a scheduler's or a container's stop clears the half-built index away.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    skipped = Skipped()
    tell(f"pages indexed in {folder}: {build_index(folder, read_pages(paths, skipped))}")
    skipped.exit_if_any()


@commands.command()
def backends(as_json: JsonFlag = False, config: ConfigFlag = None) -> None:
    """List the search backends: which are ready, and what the others lack."""
    from webon.config import load_config
    from webon.search.overview import backend_states

    states = list(backend_states(load_config(config)))
    if as_json:
        for state in states:
            show(json.dumps({**asdict(state), "ready": not state.lacks}, ensure_ascii=False))
        return
    rows = [("backend", "used by", "results", "state")]
    for state in states:
        storage = "cached" if state.cached else "not stored"
        results = storage if state.remote else "local"
        ready = f"ready; {state.advice}" if state.advice else "ready"
        rows.append((state.name, state.used, results, f"needs {state.lacks}" if state.lacks else ready))
    show(aligned(rows))


@cache.command()
def stats(as_json: JsonFlag = False, config: ConfigFlag = None) -> None:
    """Show where the cache is, its size, and its entries by backend."""
    from webon.config import load_config
    from webon.paths import cache_folder
    from webon.search.cache import SnippetCache

    settings = load_config(config).cache
    with closing(SnippetCache(cache_folder(), settings, tell)) as snippets:
        counted = snippets.stats()
    entries = counted.hits + counted.misses
    if as_json:
        by_backend = {name: {"entries": entries[name], "misses": counted.misses[name]} for name in entries}
        totals = {"folder": str(cache_folder()), "bytes": counted.size, "entries": entries.total()}
        show(json.dumps({**totals, "backends": by_backend}, ensure_ascii=False))
        return
    show(f"folder: {cache_folder()}")
    show(f"size: {counted.size / 1e6:.1f} of {settings.size_mb:g} MB")
    show(f"entries: {entries.total()}")
    for name in sorted(entries):
        show(f"  {name}: {entries[name]} (misses: {counted.misses[name]})")


@cache.command()
def clear() -> None:
    """Remove every cached search result. Recordings and the dictionary stay."""
    from webon.config import CacheSettings
    from webon.paths import cache_folder
    from webon.search.cache import SnippetCache

    with closing(SnippetCache(cache_folder(), CacheSettings(), tell)) as snippets:
        show(f"entries removed: {snippets.clear()}")
