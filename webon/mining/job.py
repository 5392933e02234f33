"""A mining run: read the whole list, answer what the dictionary cannot, then write the output.

The dictionary is the only checkpoint. Each answer is stored as it arrives, so going on after a crash is
the same as running on the next night.
"""

from collections import Counter, deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from webon.dictionary.mined import MinedAnswers
from webon.dictionary.store import Dictionary
from webon.mining.batches import Batch, Workers, in_this_process
from webon.mining.freshness import Freshness, digest, fingerprint, local_sources
from webon.mining.names import SECTION, NameList
from webon.mining.output import check_size, write_output
from webon.mining.processes import on_this_machine
from webon.mining.worklist import Result, Task, Worklist, open_worklist
from webon.net.ledger import Ledger, MemoryLedger
from webon.options import Options
from webon.translator import Translator

_LARGEST_BATCH = 64


class Answered(NamedTuple):
    task: Task
    answer: dict[str, Any]
    failed: bool


@dataclass(frozen=True)
class Job:
    """`tell` gets each message for the user, `progress` the names answered and the names due, and
    `answered` each name's answer once it is stored. An `isolated` job keeps look-ups out of this process.
    """

    options: Options
    output: str | Path | None = None
    jobs: int = 1
    scheduler: str | None = None
    max_age_days: float | None = None
    tell: Callable[[str], None] = lambda message: None
    progress: Callable[[int, int], None] = lambda done, due: None
    answered: Callable[[Sequence[Answered]], None] = lambda answers: None
    isolated: bool = False
    ledger: Ledger | None = None


@dataclass
class Summary:
    """The first three count rows, with a refused row's origin None. The next count distinct names."""

    origins: Counter[str | None] = field(default_factory=Counter)
    failed: int = 0
    sections: int = 0
    news: Counter[str] = field(default_factory=Counter)
    looked_up: int = 0
    reused: int = 0
    queries: int = 0
    pages_read: int = 0
    skipped_pages: int = 0


def mine(names: NameList, job: Job, sources: str | None = None) -> Summary:
    """`sources` stands for the content of the local backends, where their files' dates would mislead."""
    ledger = job.ledger or MemoryLedger()
    with ExitStack() as stack:
        worklist = stack.enter_context(open_worklist())
        _read(names, worklist, job)
        translator = stack.enter_context(Translator(job.options, ledger=ledger))
        dictionary = stack.enter_context(Dictionary(job.options.dictionary))
        with dictionary.writing():  # one that cannot be written must fail before any query is spent
            pass
        if translator.searches_remotely:
            stack.enter_context(taking_turns(Path(f"{dictionary.path}.lock"), job.tell))
        run = _MiningRun(job, worklist, dictionary, translator.signature)
        if due := run.plan(sources or fingerprint(local_sources(job.options))):
            if forecast := translator.forecast(due):
                job.tell(forecast)
            with _workers(job, translator, ledger, dictionary, due) as workers:
                run.answer(workers, due, translator.batch_size)
        return run.finish(names)


@contextmanager
def taking_turns(lock_file: Path, tell: Callable[[str], None]) -> Iterator[None]:
    """Overlapping runs would pay twice for the same names, and together break the rate limits."""
    from filelock import FileLock, Timeout

    lock = FileLock(lock_file)
    try:
        lock.acquire(blocking=False)
    except Timeout:
        tell("another run is at work; waiting for it to finish")
        lock.acquire(poll_interval=0.25)
    try:
        yield
    finally:
        lock.release()


def _read(names: NameList, worklist: Worklist, job: Job) -> None:
    for remark in names.remarks:
        job.tell(remark)
    for row in names.rows:
        worklist.add(row)
        if row.problem not in ("", SECTION):
            job.tell(f"{names.place(row)}: {row.problem}")
    if job.output is not None:
        check_size(
            job.output, worklist.row_count + len(names.titles), max(worklist.width, len(names.headings))
        )


def _workers(
    job: Job, translator: Translator, ledger: Ledger, dictionary: Dictionary, due: int
) -> AbstractContextManager[Workers]:
    if job.scheduler:
        from webon.mining.cluster import on_cluster

        return on_cluster(job.scheduler, job.options, translator.signature, dictionary)
    if min(job.jobs, due) > 1 or job.isolated:
        return on_this_machine(job.options, ledger, min(job.jobs, due))
    return nullcontext(in_this_process(translator))


class _MiningRun:
    def __init__(self, job: Job, worklist: Worklist, dictionary: Dictionary, signature: str) -> None:
        self._job, self._worklist, self._dictionary = job, worklist, dictionary
        self._mined = MinedAnswers(dictionary, signature)
        self._summary = Summary()
        self._told: set[str] = set()
        options = job.options
        # A recording needs every name asked, just as a refresh does.
        self._refresh = None
        if options.refresh or options.record is not None:
            self._refresh = digest(signature, str(job.output), options.refresh, str(options.record))

    def plan(self, sources: str) -> int:
        """Take over the stored answers that still hold, and count the names that are left."""
        since = self._mined.begin_refresh(self._refresh) if self._refresh else 0
        freshness = Freshness(self._dictionary, sources, self._job.max_age_days, since)
        due = 0
        for task in self._worklist.names():
            context, stored = freshness.context(task.name), self._mined.get(task.name)
            if stored and freshness.holds(stored, context) and not self._dictionary.own_name(task.name):
                self._worklist.set_answer(task, stored.answer, False, stored.news)
                self._job.answered([Answered(task._replace(context=context), stored.answer, False)])
                self._summary.reused += 1
            else:
                self._worklist.set_due(task._replace(context=context), bool(stored and not stored.failed))
                due += 1
        return due

    def answer(self, workers: Workers, due: int, smallest_batch: int) -> None:
        tasks = self._worklist.due()
        waiting: deque[Task] = deque()
        running: dict[Future[Batch], list[Task]] = {}
        self._job.progress(0, due)
        while left := due - self._summary.looked_up:
            # Smaller batches share out the last names, but an LLM's request should be full.
            size = smallest_batch * max(1, min(_LARGEST_BATCH, left // workers.capacity) // smallest_batch)
            while len(running) < workers.capacity:
                waiting.extend(islice(tasks, max(0, size - len(waiting))))
                if not waiting:
                    break
                sent = [waiting.popleft() for _ in range(min(size, len(waiting)))]
                running[workers.submit([task.name for task in sent])] = sent
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                sent, batch = running.pop(future), future.result()
                self._store(sent, batch)
                waiting.extendleft(reversed(sent[len(batch.answers) :]))
            self._job.progress(self._summary.looked_up, due)

    def finish(self, names: NameList) -> Summary:
        results = self._counted(names)
        if self._job.output is None:
            for _ in results:  # reading them is what counts them
                pass
        else:
            headings = names.headings_for(self._worklist.width)
            write_output(self._job.output, headings, names.column, results, names.titles)
        # Only now, so that the run that completes also reports the news of one that was killed.
        with self._dictionary.writing():
            for name, news in self._worklist.with_news():
                self._summary.news[news] += 1
                self._mined.mark_reported(name)
            if self._refresh and not self._summary.failed:
                self._mined.end_refresh(self._refresh)
        return self._summary

    def _store(self, tasks: list[Task], batch: Batch) -> None:
        answered = []
        with self._dictionary.writing():
            for task, (answer, failed) in zip(tasks, batch.answers, strict=False):
                news = None
                if answer["origin"] in ("found", "generated"):
                    stored = self._mined.put(task.name, answer, task.context, failed)
                    answer, news = stored.answer, stored.news
                elif answer["origin"] == "dictionary" and not self._dictionary.own_name(task.name):
                    self._mined.forget(task.name)  # an abbreviation, whose full name now has an own entry
                answered.append((Answered(task, answer, failed), news))
        for one, news in answered:
            self._worklist.set_answer(one.task, one.answer, one.failed, news)
        self._job.answered([one for one, _ in answered])
        self._summary.looked_up += len(answered)
        self._summary.queries += batch.queries
        self._summary.pages_read += batch.pages_read
        for notice in batch.notices:
            if notice not in self._told:
                self._told.add(notice)
                self._job.tell(notice)

    def _counted(self, names: NameList) -> Iterator[Result]:
        for result in self._worklist.results():
            row, answer, failed = result
            unexplained = answer["origin"] is None and not row.problem
            if unexplained or (failed and not self._summary.failed):  # one failure shows the cause
                self._job.tell(f"{names.place(row)}: {'; '.join(answer['warnings'])}")
            if row.problem == SECTION:
                self._summary.sections += 1
            else:
                self._summary.origins[answer["origin"]] += 1
            self._summary.failed += failed
            yield result
