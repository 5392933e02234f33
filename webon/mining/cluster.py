"""Workers on a Dask cluster. The ledger is an actor there, and the user's entries travel with the job."""

import logging
import secrets
import tempfile
import threading
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any, cast

from webon.dictionary.editing import Snapshot, restore_snapshot, take_snapshot
from webon.dictionary.store import Dictionary
from webon.errors import WebonError
from webon.mining.batches import Batch, Workers, answer_batch
from webon.mining.freshness import backend_specs
from webon.mining.processes import LedgerProxy
from webon.net.ledger import Ledger, MemoryLedger
from webon.options import Options
from webon.translator import Translator

_CONNECT_SECONDS = 10
_WORKER_WAIT_SECONDS = 60
_RUNS_KEPT = 4

# The state of a worker process. One look-up runs at a time, however many threads the worker has.
_turn = threading.Lock()
_runs: dict[str, tuple[Translator, ExitStack]] = {}


@dataclass(frozen=True)
class _Setup:
    run: str
    options: Options
    signature: str
    entries: Snapshot


@contextmanager
def on_cluster(address: str, options: Options, signature: str, dictionary: Dictionary) -> Iterator[Workers]:
    setup = _Setup(secrets.token_hex(8), _portable(options), signature, take_snapshot(dictionary))
    with _connect(address) as client:
        from distributed import KilledWorker

        try:
            ledger = client.submit(MemoryLedger, actor=True, pure=False).result()
            shared = client.scatter(setup, broadcast=True, hash=False)
            submit = partial(client.get_executor(pure=False).submit, _answer, shared, ledger)
            yield Workers(submit, 2 * max(1, len(client.nthreads())))
        except ImportError as error:
            raise WebonError(f"the cluster needs this version of webon installed: {error}") from error
        except (KilledWorker, CancelledError, OSError, RuntimeError) as error:
            raise WebonError(
                f"the cluster at {address} failed ({str(error) or 'the connection is lost'}). "
                "Finished answers are kept; run the same command again"
            ) from error
        finally:
            if client.status == "running":
                with suppress(OSError, CancelledError):
                    client.run(_close, setup.run, on_error="ignore")


@contextmanager
def _connect(address: str) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError as error:
        raise WebonError("--scheduler needs Dask: pip install 'webon[cluster]'") from error
    for logger in ("distributed", "distributed.client"):  # they log tracebacks for what we explain
        logging.getLogger(logger).setLevel(logging.CRITICAL)
    try:
        client = Client(address, timeout=_CONNECT_SECONDS)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise WebonError(f"cannot reach a Dask scheduler at {address}: {error}") from error
    with client:
        try:
            client.wait_for_workers(1, timeout=_WORKER_WAIT_SECONDS)
        except TimeoutError as error:
            raise WebonError(f"the Dask scheduler at {address} has no workers") from error
        yield client


def _portable(options: Options) -> Options:
    """Workers start in other folders, and may have other backends configured."""
    paths = {name: getattr(options, name) for name in ("record", "model", "config")}
    absolute: dict[str, Any] = {
        name: Path(path).expanduser().resolve() for name, path in paths.items() if path
    }
    return replace(options, backends=backend_specs(options), **absolute)


def _answer(setup: _Setup, ledger: Any, names: list[str]) -> Batch:
    with _turn:
        if setup.run not in _runs:
            if len(_runs) >= _RUNS_KEPT:  # a client that was killed never says goodbye
                _runs.pop(next(iter(_runs)))[1].close()
            _runs[setup.run] = _open(setup, ledger)
        return answer_batch(_runs[setup.run][0], names)


def _open(setup: _Setup, ledger: Any) -> tuple[Translator, ExitStack]:
    def call(method: str, *arguments: Any, **keywords: Any) -> Any:
        try:
            return getattr(ledger, method)(*arguments, **keywords).result(_WORKER_WAIT_SECONDS)
        except Exception as error:
            raise WebonError(
                "the worker that kept the rate limits is gone. Finished answers are kept; "
                "run the same command again"
            ) from error

    call("spent")  # an actor finds its worker only from the task's own thread, and searches use others
    with ExitStack() as stack:
        path = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="webon-"))) / "dictionary.sqlite"
        with Dictionary(path) as dictionary:
            restore_snapshot(dictionary, setup.entries)
        options = replace(setup.options, dictionary=path)
        translator = stack.enter_context(Translator(options, ledger=cast(Ledger, LedgerProxy(call))))
        if translator.signature != setup.signature:
            raise WebonError(
                "a worker would give other answers than this machine; give both the same webon, model "
                f"and configuration.\n  here:   {setup.signature}\n  worker: {translator.signature}"
            )
        return translator, stack.pop_all()


def _close(run: str) -> None:
    # Dask calls this on the worker's event loop, which a batch that is still running needs for the ledger.
    def close() -> None:
        with _turn:
            if run in _runs:
                _runs.pop(run)[1].close()

    threading.Thread(target=close, daemon=True).start()
