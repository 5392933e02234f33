"""The LLM's part in a look-up: it proposes, and the Chinese, the pages and the user's word decide."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress

from webon.answer import Answer
from webon.config import LlmSettings
from webon.extract import trust
from webon.extract.finder import Finder
from webon.extract.proposals import OTHER_BRAND, Comparer
from webon.generate.generator import Generator
from webon.generate.llm.messages import Language, Proposal
from webon.generate.llm.proposer import Offer, Proposer
from webon.inquiry import Inquire, Inquiry
from webon.model.folder import Model
from webon.model.phrases import Guess
from webon.names.english import exact_key, match_key
from webon.names.normalize import name_key, normalize
from webon.search.gate import Run

_LARGEST_GROUP = 128  # names held back, with their snippets, while a request fills up

_Outcomes = dict[tuple[str, Inquire], Inquiry | Answer]


class Consultant:
    def __init__(
        self, settings: LlmSettings, run: Run, model: Model, generator: Generator, finder: Finder
    ) -> None:
        self.proposer = Proposer(settings, run)
        self._model, self._generator, self._finder = model, generator, finder
        self._ready: _Outcomes = {}

    def groups(self, names: Iterable[str], inquire: Inquire) -> Iterator[list[str]]:
        """Hold names back until a request is full. `consulted` then has each one ready."""
        group: list[str] = []
        waiting: list[Inquiry] = []
        begun: _Outcomes = {}
        for name in names:
            group.append(name)
            with suppress(Exception):  # its own look-up raises it again, where the caller expects it
                if (name, inquire) not in begun:
                    waiting += self._unanswered(outcome := inquire(name))
                    begun[name, inquire] = outcome
            if not waiting or len(waiting) == self.proposer.batch_size or len(group) == _LARGEST_GROUP:
                self._make_ready(waiting, begun)
                yield group
                group, waiting, begun = [], [], {}
        if group:
            self._make_ready(waiting, begun)
            yield group

    def consulted(self, name: str, inquire: Inquire) -> Inquiry | Answer:
        if ready := self._ready.pop((name, inquire), None):
            return ready
        outcome = inquire(name)
        self._ask(self._unanswered(outcome))
        return outcome

    def _make_ready(self, waiting: Sequence[Inquiry], begun: _Outcomes) -> None:
        self._ask(waiting)
        self._ready = begun

    def _assess(self, inquiry: Inquiry, proposal: Proposal) -> tuple[Guess, int | None]:
        """The proposal with its confidence and doubts, and its place among our own guesses."""
        key: Callable[[str], str]
        if inquiry.parsed:
            english, parsed, guesses, key = proposal.text, inquiry.parsed, inquiry.guesses, match_key
        else:
            chinese = normalize(proposal.text)
            english, parsed, key = inquiry.name, self._generator.parse(chinese), name_key
            guesses = self._generator.generate(chinese)
        doubts = Comparer(english, parsed, guesses, self._model, self._finder.vocabulary).doubts(
            proposal.known
        )
        rank = trust.rank_among(inquiry.guesses, proposal, key)
        return trust.as_guess(proposal, parsed, doubts, rank), rank

    def _unanswered(self, outcome: Inquiry | Answer) -> list[Inquiry]:
        """The inquiry, unless it is settled, or its reply was stored and has now been taken in."""
        if isinstance(outcome, Answer) or (outcome.entries and outcome.guesses[0].draft is None):
            return []
        if self._finder.is_sure(outcome.search):
            return []
        if offer := self.proposer.stored(outcome.bare_name, _language(outcome)):
            self._take(outcome, offer)
            return []
        return [outcome]

    def _ask(self, inquiries: Sequence[Inquiry]) -> None:
        if inquiries:
            offers = self.proposer.ask([one.bare_name for one in inquiries], _language(inquiries[0]))
            for inquiry in inquiries:
                self._take(inquiry, offers[inquiry.bare_name])

    def _take(self, inquiry: Inquiry, offer: Offer) -> None:
        if offer.failure:
            inquiry.search.failures.append(offer.failure)
        if not (proposal := offer.proposal):
            return
        inquiry.llm_lines.append(f"LLM: {proposal.text} ({'known' if proposal.known else 'translated'})")
        if match_key(proposal.text) in inquiry.rejected:
            return
        proposed, rank = self._assess(inquiry, proposal)
        guesses = trust.merged(proposed, inquiry.guesses, rank)
        # A name that contradicts the Chinese may be a neighbour's, which a page would seem to confirm.
        if inquiry.parsed and all(doubt.why == OTHER_BRAND for doubt in proposed.doubts):
            self._finder.confirm(inquiry.search, proposal.text, inquiry.parsed, guesses, inquiry.rejected)
        if _keeps_entries(inquiry, proposal):
            inquiry.guesses = guesses


def _language(inquiry: Inquiry) -> Language:
    return Language.ENGLISH if inquiry.parsed else Language.CHINESE


def _keeps_entries(inquiry: Inquiry, proposal: Proposal) -> bool:
    """Whether it has each of the user's entries that our own name has."""
    ours, theirs = exact_key(inquiry.guesses[0].english), exact_key(proposal.text)
    return all(key in theirs for key in map(match_key, inquiry.entries) if key in ours)
