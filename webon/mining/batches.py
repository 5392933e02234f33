"""Answering a batch of names, the unit of work wherever it runs."""

import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from dataclasses import dataclass
from typing import Any

from webon.errors import InvalidNameError, WebonError
from webon.mining.worklist import refusal
from webon.translator import Translator

_BATCH_SECONDS = 1.0


@dataclass(frozen=True)
class Batch:
    """The answers to the first names of a batch, each with whether its search failed."""

    answers: list[tuple[dict[str, Any], bool]]
    queries: int
    notices: list[str]
    pages_read: int


@dataclass(frozen=True)
class Workers:
    """Takes batches of names, up to `capacity` of them at a time."""

    submit: Callable[[list[str]], Future[Batch]]
    capacity: int


def answer_batch(translator: Translator, names: Sequence[str]) -> Batch:
    """Stop after a second, or after a remote query, so that a crash loses little time and no money."""
    deadline = time.monotonic() + _BATCH_SECONDS
    queries_before, pages_before = translator.queries_made, translator.pages_read
    answers = []
    for group in translator.groups(names):
        answers += [answer_one(translator, name) for name in group]
        if time.monotonic() > deadline or translator.queries_made > queries_before:
            break
    queries, pages = translator.queries_made - queries_before, translator.pages_read - pages_before
    return Batch(answers, queries, translator.take_notices(), pages)


def answer_one(translator: Translator, name: str) -> tuple[dict[str, Any], bool]:
    """The answer or the refusal, and whether its search failed."""
    try:
        answer = translator.lookup(name)
    except InvalidNameError as error:
        return refusal(name, str(error)), False
    except (WebonError, OSError):
        raise
    except Exception as error:  # one odd name must not stop a night's work; its text could hold a key
        return refusal(name, f"webon failed on this name ({type(error).__name__}); please report it"), False
    return answer.to_dict(), answer.search_failed


def in_this_process(translator: Translator) -> Workers:
    def submit(names: list[str]) -> Future[Batch]:
        future: Future[Batch] = Future()
        future.set_result(answer_batch(translator, names))
        return future

    return Workers(submit, 1)
