"""Workers on this machine. The parent keeps the ledger, and serves it over pipes rather than a socket."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any, cast

from webon.collector import collect_seldom
from webon.errors import WebonError
from webon.mining.batches import Batch, Workers, answer_batch
from webon.net.ledger import Ledger
from webon.options import Options
from webon.translator import Translator

# The state of a worker process.
_ledger: Ledger | None = None
_translator: Translator | None = None


class LedgerProxy:
    """Passes each call of a `Ledger` method on to wherever the run's ledger lives."""

    def __init__(self, call: Callable[..., Any]) -> None:
        self._call = call

    def __getattr__(self, method: str) -> Callable[..., Any]:
        return partial(self._call, method)


@contextmanager
def on_this_machine(options: Options, ledger: Ledger, jobs: int) -> Iterator[Workers]:
    # A forked child would inherit open databases, and the lock that keeps other runs waiting.
    context = multiprocessing.get_context("spawn")
    calls, caller = context.Pipe(duplex=False)
    replies, replier = context.Pipe(duplex=False)
    threading.Thread(target=_serve, args=(ledger, calls, replier), daemon=True).start()
    pool = ProcessPoolExecutor(jobs, context, _start_worker, (context.Lock(), caller, replies))

    def submit(names: list[str]) -> Future[Batch]:
        with _holding_interrupts():  # a worker that starts now inherits this, until it is ready
            return pool.submit(_answer, options, names)

    try:
        # Two batches each, so that no worker idles while the parent stores the last one.
        yield Workers(submit, 2 * jobs)
    except BrokenProcessPool as error:
        raise WebonError(
            "a worker process died, perhaps for lack of memory. Finished answers are kept; "
            "run the command again, with fewer --jobs if need be"
        ) from error
    finally:
        pool.shutdown(cancel_futures=True)
        caller.close()


@contextmanager
def _holding_interrupts() -> Iterator[None]:
    _mask_interrupts(True)
    try:
        yield
    finally:
        _mask_interrupts(False)


def _mask_interrupts(held: bool) -> None:
    if hasattr(signal, "pthread_sigmask"):
        signal.pthread_sigmask(signal.SIG_BLOCK if held else signal.SIG_UNBLOCK, {signal.SIGINT})


def _serve(ledger: Ledger, calls: Any, replier: Any) -> None:
    with suppress(EOFError, OSError), calls, replier:
        while True:
            method, arguments, keywords = calls.recv()
            replier.send(getattr(ledger, method)(*arguments, **keywords))


def _start_worker(lock: Any, caller: Any, replies: Any) -> None:
    def call(method: str, *arguments: Any, **keywords: Any) -> Any:
        with lock:
            caller.send((method, arguments, keywords))
            return replies.recv()

    collect_seldom()
    global _ledger
    _ledger = cast(Ledger, LedgerProxy(call))
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C ends a worker at once and without a traceback
    _mask_interrupts(False)
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    """After kill -9 of the parent, nobody would store what this worker goes on to pay for."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _answer(options: Options, names: list[str]) -> Batch:
    global _translator
    # Made here and not at the start, so that an error reaches the parent with its message.
    _translator = _translator or Translator(options, ledger=_ledger)
    return answer_batch(_translator, names)
