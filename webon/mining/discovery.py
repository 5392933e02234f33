"""Mining without a list: the organizations that a set of pages names, searched for in those pages too."""

import shutil
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from webon import paths
from webon.errors import WebonError
from webon.files.pages import read_pages
from webon.mining.freshness import backend_specs, digest, fingerprint, local_sources
from webon.mining.job import Job, Summary, mine, taking_turns
from webon.mining.names import plain_list
from webon.search.index import build_index
from webon.text.tagging.discover import organizations

_LABEL = "the discovered names"


def discover(pages: Sequence[Path], job: Job) -> Summary:
    if Path("-") in pages:
        raise WebonError("--discover reads its pages twice, so it needs files, not standard input")
    skipped: list[str] = []

    def skip(problem: str) -> None:
        skipped.append(problem)
        job.tell(problem)

    names = list(organizations(read_pages(pages, skip)))
    job.tell(f"organizations in the pages: {len(names):,}")
    if job.options.no_search or not names:
        summary = mine(plain_list(_LABEL, names), job)
    else:
        summary = _mine_with_index(pages, names, job)
    summary.skipped_pages = len(skipped)
    return summary


def _mine_with_index(pages: Sequence[Path], names: list[str], job: Job) -> Summary:
    # The same pages get the same folder each night, since its path is part of the answers' signature.
    home = paths.cache_folder() / "discover"
    folder = home / digest(sorted(str(path.resolve()) for path in pages))
    home.mkdir(mode=0o700, parents=True, exist_ok=True)
    sources = fingerprint([*pages, *local_sources(job.options)])
    options = replace(job.options, backends=(*backend_specs(job.options), f"local:{folder}"))
    with taking_turns(folder.with_suffix(".lock"), job.tell):
        try:
            shutil.rmtree(folder, ignore_errors=True)
            build_index(folder, read_pages(pages, lambda told_already: None))
            return mine(plain_list(_LABEL, names), replace(job, options=options), sources)
        finally:
            shutil.rmtree(folder, ignore_errors=True)
