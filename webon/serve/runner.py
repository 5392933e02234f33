"""Mining the page's lists one after another, in a worker process, so that the page stays quick."""

import multiprocessing
import threading
from collections.abc import Sequence
from contextlib import suppress

from webon.errors import WebonError
from webon.mining.job import Answered, Job, mine
from webon.mining.names import plain_list
from webon.serve.desk import Desk
from webon.serve.lists import Kept, Lists, NoSuchListError, State

_GRACE = 0.5  # seconds; Ctrl-C reaches the worker before it reaches us
_REUSED_AT_ONCE = 200
_LABEL = "the list"  # opens a message about one name, which that name's own card shows


class _StoppedError(Exception):
    """The user stopped or deleted the list."""


class Runner:
    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self._wanted, self._closing, self._stopping = threading.Event(), threading.Event(), threading.Event()
        self._current: int | None = None
        self._thread = threading.Thread(target=self._work, name="lists", daemon=True)

    def start(self) -> None:
        with self._desk.stores() as (_, lists, _):
            # Under other settings, names might now go where the user did not mean them to.
            for number in lists.numbers(State.RUNNING):
                if lists.record(number)["signature"] != self._desk.signature:
                    lists.set_state(number, State.STOPPED)
        self._thread.start()
        self.wake()

    def wake(self) -> None:
        self._wanted.set()

    def stop(self, number: int) -> None:
        """Once the list's state says so. A request to a service is not waited for."""
        if number == self._current:
            self._stopping.set()
            for worker in multiprocessing.active_children():
                worker.terminate()

    def close(self) -> None:
        self._closing.set()
        self.wake()
        self.stop(self._current or 0)
        self._thread.join(10 * _GRACE)

    def _work(self) -> None:
        while self._wanted.wait() and not self._closing.is_set():
            self._wanted.clear()
            try:
                with self._desk.stores() as (_, lists, _):
                    while not self._closing.is_set() and (waiting := lists.numbers(State.RUNNING)):
                        with suppress(NoSuchListError):
                            self._run(waiting[0], lists)
            except (WebonError, OSError) as error:
                self._desk.notices.append(str(error))

    def _run(self, number: int, lists: Lists) -> None:
        self._stopping.clear()
        self._current = number
        try:
            self._mine(number, lists)
            lists.set_state(number, State.DONE)
        except Exception as error:  # whatever stops one list must not stop the next
            if not self._stopping.is_set() and not self._closing.wait(_GRACE):
                lists.set_state(number, State.STOPPED)
                if isinstance(error, WebonError | OSError):
                    lists.tell(number, str(error))
                elif not isinstance(error, _StoppedError):  # its text could hold a key
                    lists.tell(number, f"webon failed on this list ({type(error).__name__})")
        finally:
            self._current = None

    def _mine(self, number: int, lists: Lists) -> None:
        held: list[tuple[str, Kept]] = []

        def save(*_: int) -> None:
            lists.keep(held, number)
            held.clear()
            if self._stopping.is_set() or lists.record(number)["state"] != State.RUNNING:
                raise _StoppedError

        def answered(answers: Sequence[Answered]) -> None:
            held.extend((task.name, Kept(answer, task.context, failed)) for task, answer, failed in answers)
            if len(held) >= _REUSED_AT_ONCE:
                save()

        def tell(message: str) -> None:
            if not message.startswith(_LABEL):
                lists.tell(number, message)

        job = Job(
            self._desk.options,
            tell=tell,
            progress=save,
            answered=answered,
            isolated=True,
            ledger=self._desk.ledger,
        )
        mine(plain_list(_LABEL, lists.due(number)), job, self._desk.sources)
        save()
