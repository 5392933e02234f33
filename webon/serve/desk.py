"""The look-ups behind the page: those that are typed, and those that a decision has outdated."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from typing import NamedTuple, TypeVar

from webon.dictionary.mined import MinedAnswers, spelling_of
from webon.dictionary.store import Dictionary
from webon.errors import WebonError
from webon.mining.batches import answer_one
from webon.mining.freshness import Freshness, fingerprint, local_sources
from webon.net.ledger import MemoryLedger
from webon.options import Options
from webon.serve.lists import Kept, Lists
from webon.translator import Translator

_RECENT = 2000  # typed names whose answers are remembered, for the decisions that follow

T = TypeVar("T")


class Stores(NamedTuple):
    """One thread's connections."""

    dictionary: Dictionary
    lists: Lists
    freshness: Freshness


class Desk:
    """Safe for any thread. The translator is not, so it has one of its own."""

    def __init__(self, options: Options) -> None:
        self.options, self.ledger = options, MemoryLedger()
        self._thread = ThreadPoolExecutor(1, "lookup")
        self._translator = self._thread.submit(Translator, options, ledger=self.ledger).result()
        self.signature, self.destinations = self._translator.signature, self._translator.destinations
        self.sources = fingerprint(local_sources(options))
        self.notices: list[str] = []
        self._recent: OrderedDict[str, Kept] = OrderedDict()
        self._outdated: OrderedDict[str, Future[None]] = OrderedDict()
        self._lock = threading.Lock()

    @contextmanager
    def stores(self) -> Iterator[Stores]:
        with Dictionary(self.options.dictionary) as dictionary, Lists.beside(dictionary.path) as lists:
            yield Stores(dictionary, lists, Freshness(dictionary, self.sources))

    def ask(self, question: Callable[[Translator], T]) -> T:
        return self._thread.submit(self._asked, question).result()

    def look_up(self, names: Sequence[str]) -> None:
        """Afresh. `kept` then has the answers."""

        def run(translator: Translator) -> None:
            with self.stores() as stores:
                for group in translator.groups(names):
                    for name in group:
                        self._look_up(name, stores)

        self.ask(run)

    def kept(self, name: str, stores: Stores) -> Kept | None:
        return stores.lists.kept(name) or self._recent.get(spelling_of(name))

    def update(self, names: Iterable[str], *, first: bool = False) -> list[Future[None]]:
        """Look these up again in the background, one at a time, so that typed names need not wait."""
        futures = []
        with self._lock:
            was_idle = not self._outdated
            for name in names:
                futures.append(self._outdated.setdefault(name, Future()))
                self._outdated.move_to_end(name, last=not first)
            if was_idle and self._outdated:
                self._thread.submit(self._update_next)
        return futures

    def close(self) -> None:
        self._thread.shutdown(wait=False, cancel_futures=True)

    def _asked(self, question: Callable[[Translator], T]) -> T:
        try:
            return question(self._translator)
        finally:
            self.notices += self._translator.take_notices()

    def _update_next(self) -> None:
        with self._lock:
            name, future = next(iter(self._outdated.items()))
        try:
            with self.stores() as stores:
                self._asked(lambda _: self._look_up(name, stores, is_update=True))
        except (WebonError, OSError) as error:
            if str(error) not in self.notices:
                self.notices.append(str(error))
        finally:
            with self._lock:
                del self._outdated[name]
                future.set_result(None)
                if self._outdated:
                    with suppress(RuntimeError):  # the server is closing
                        self._thread.submit(self._update_next)

    def _look_up(self, name: str, stores: Stores, *, is_update: bool = False) -> None:
        # First, so that a decision made meanwhile outdates the answer.
        context = stores.freshness.context(name)
        answer, failed = answer_one(self._translator, name)
        mined = MinedAnswers(stores.dictionary, self.signature)
        if is_update and answer["origin"] in ("found", "generated") and mined.get(name):
            answer = mined.put(name, answer, context, failed).answer
        kept, spelling = Kept(answer, context, failed), spelling_of(name)
        stores.lists.keep([(name, kept)])
        self._recent[spelling] = kept
        self._recent.move_to_end(spelling)
        if len(self._recent) > _RECENT:
            self._recent.popitem(last=False)
