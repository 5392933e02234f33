"""Asking the LLM for names in batches: paced, counted, cached, and rested when it fails."""

import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from webon.config import LlmSettings, check_url
from webon.errors import WebonError
from webon.generate.llm.messages import INSTRUCTIONS, Language, Proposal, proposal_from, read_reply
from webon.generate.llm.shelf import ReplyShelf
from webon.net.chat import ChatClient
from webon.net.failures import ServiceError
from webon.net.http import Http
from webon.net.redaction import Redactor, public_url, secrets_in
from webon.search.gate import Gate, Run
from webon.search.remote import Rate

_NAME = "the LLM"
_DEFAULT_RATE = Rate(60, 60.0)
_LONGEST_ECHO = 3  # spellings of one name in a batch; set by hand
_SMALLEST_RETRY = 2  # names; a model that cannot finish so few will not finish one


class Offer(NamedTuple):
    """No proposal and no failure means that the LLM has none, or that --offline kept it from being asked."""

    proposal: Proposal | None = None
    failure: str = ""


class _CutShortError(ServiceError):
    """The reply ended before its first name did."""


class Proposer:
    def __init__(self, settings: LlmSettings, run: Run) -> None:
        url, model = check_url(settings.url or "", "what follows --llm"), settings.model
        if not model:
            raise WebonError(
                "an LLM needs a model: pass --llm-model, or set WEBON_LLM_MODEL or model in [llm]"
            )
        self.batch_size = settings.batch_size
        self._run, address = run, public_url(url)
        self.label = f"LLM {model} at {address}"
        self.signature = f"{self.label} (cache only)" if run.options.offline else self.label
        pace = settings.requests_per_minute
        identity = f"llm:{address}"
        self._gate = Gate(run, _NAME, identity, identity, Rate.evenly(pace) if pace else _DEFAULT_RATE)
        http = Http(replace(run.config.network, timeout=settings.timeout), admit=self._gate.admit)
        self._client = ChatClient(http, url, model, settings.key)
        self._shelf = ReplyShelf(run, address, model)
        self._redact = Redactor([settings.key or "", *secrets_in(url)], shortest=8)

    @property
    def queries_made(self) -> int:
        return self._gate.queries_made

    def stored(self, name: str, language: Language) -> Offer | None:
        """What can be had without a request; None if one is needed."""
        reply = self._shelf.get(name, language)
        if reply is not None:
            return self._offer(name, language, proposal_from(reply, name, language))
        if self._run.options.offline:
            self._run.say("offline: the LLM answered only what was in the cache")
            return Offer()
        return None

    def ask(self, names: Sequence[str], language: Language) -> dict[str, Offer]:
        """An offer for each name. Those that a reply leaves out are asked again, while that helps."""
        offers: dict[str, Offer] = {}
        left, size = list(dict.fromkeys(names)), self.batch_size
        while batch := left[:size]:
            try:
                values = self._request(batch, language)
            except ServiceError as error:
                if isinstance(error, _CutShortError) and len(batch) > _SMALLEST_RETRY:
                    size = max(_SMALLEST_RETRY, len(batch) // 4)
                    continue
                offers.update(dict.fromkeys(batch, Offer(failure=self._warning_for(error))))
            else:
                self._gate.succeeded()
                offers.update({name: self._take(name, language, values[name]) for name in values})
            left = [name for name in left if name not in offers]
        return offers

    def close(self) -> None:
        self._client.close()

    def _request(self, names: list[str], language: Language) -> dict[str, Any]:
        message = json.dumps(names, ensure_ascii=False)
        completion = self._client.complete(INSTRUCTIONS[language], message, as_json=True)
        if values := read_reply(completion.text, names):
            return _without_echoes(values)
        if completion.cut_by:
            raise _CutShortError(f"its reply was cut off (finish_reason is {completion.cut_by})")
        raise ServiceError("its reply has no JSON entry for this name")

    def _take(self, name: str, language: Language, value: Any) -> Offer:
        proposal = proposal_from(value, name, language)
        if proposal and self._redact(proposal.text) != proposal.text:  # the server repeats our key
            proposal = None
        if value is not None and not proposal:
            self._run.say("some of the LLM's replies were no usable name, and were left out")
        self._shelf.put(name, language, proposal)
        return self._offer(name, language, proposal)

    def _offer(self, name: str, language: Language, proposal: Proposal | None) -> Offer:
        self._shelf.record(name, language, proposal)
        return Offer(proposal)

    def _warning_for(self, error: ServiceError) -> str:
        reason = self._gate.failed(error, str(error))
        return f"{_NAME} was not asked: {reason}" if reason else f"{_NAME} failed: {error}"


def _without_echoes(values: dict[str, Any]) -> dict[str, Any]:
    """A small model gives one answer for name after name."""
    counts = Counter(map(repr, values.values()))
    most = max(_LONGEST_ECHO, len(values) // 2)
    return {name: "" if value and counts[repr(value)] > most else value for name, value in values.items()}
