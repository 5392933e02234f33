"""Name-aware translation: webon supplies the names, and the user's engine everything else."""

import re
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass, field
from typing import Any

from webon.errors import WebonError
from webon.names.normalize import HAN
from webon.net.failures import RefusedError, ServiceError, UnreachableError
from webon.text.tagging.spans import Span
from webon.text.translate import protection
from webon.text.translate.engines import Engine, Request
from webon.text.translate.glossary import Glossary, Occurrence
from webon.text.translate.protection import Slot

_METHODS = {
    "glossary": protection.by_glossary,
    "placeholders": protection.by_placeholders,
    "inline": protection.inline,
    "pieces": protection.in_pieces,
    "plain": protection.plain,
}
_LADDER = ("placeholders", "inline", "pieces")  # what any engine can be asked, the best first
_SENTENCE_END = re.compile(r"[。！？]+[”’」』）)\"]*\s*")
# After so many failed requests in a row, the engine is taken to be down.
_PATIENCE = 5
_EMPTY = "the engine's translation is empty"


@dataclass
class SourceSentence:
    """`method` is the one that worked, after those in `damaged_by`. Without `english`, `error` says why."""

    source: str
    slots: list[Slot]
    english: str | None = None
    method: str | None = None
    damaged_by: list[str] = field(default_factory=list)
    error: str = ""

    @property
    def warning(self) -> str:
        if self.english is None:
            return f"left in Chinese: {self.error}"
        if not self.damaged_by:
            return ""
        doubt = ", so check the word order" if self.method == "pieces" else ""
        failed = " or ".join(self.damaged_by)
        return f"names did not come back exactly once by {failed}; used {self.method}{doubt}"


@dataclass(frozen=True)
class Line:
    """A line of the document. A sentence that could not be translated stays in it as it was."""

    number: int
    source: str
    sentences: list[SourceSentence]
    mentions: list[Occurrence]

    @property
    def english(self) -> str:
        indent = self.source[: len(self.source) - len(self.source.lstrip(" \t"))]
        return indent + " ".join(one.english or one.source for one in self.sentences)

    @property
    def is_translated(self) -> bool:
        return all(one.english for one in self.sentences)

    @property
    def warnings(self) -> list[str]:
        return list(dict.fromkeys(one.warning for one in self.sentences if one.warning))

    def to_dict(self) -> dict[str, Any]:
        return {
            "line": self.number,
            "source": self.source,
            "english": self.english,
            "names": [term.to_dict() for _, term in self.mentions if not term.left_because],
            "left": [
                {**term.to_dict(), "why": term.left_because} for _, term in self.mentions if term.left_because
            ],
            "methods": [one.method for one in self.sentences],
            "warnings": self.warnings,
        }


def translate_lines(texts: Sequence[str], glossary: Glossary, engine: Engine) -> list[Line]:
    """One line for each, or an error if the engine translated nothing at all. Closes the engine."""
    lines = []
    for number, (text, mentions) in enumerate(zip(texts, glossary.mentions, strict=True), 1):
        slots = [Slot(span, term.answer.english) for span, term in mentions if not term.left_because]
        lines.append(Line(number, text, split_sentences(text, slots), mentions))
    sentences = [sentence for line in lines for sentence in line.sentences]
    with closing(engine):
        _Session(engine).translate(sentences)
    asked = [sentence for sentence in sentences if sentence.method != "copied"]
    if asked and not any(sentence.english for sentence in asked):
        raise WebonError(f"the engine translated nothing: {asked[0].error}")
    return lines


def split_sentences(line: str, slots: Sequence[Slot]) -> list[SourceSentence]:
    """A line's sentences, never cut inside a name or a quotation."""
    ends = [
        end
        for end in (match.end() for match in _SENTENCE_END.finditer(line))
        if not any(slot.span.start < end < slot.span.end for slot in slots)
        and all(
            line.count(left, 0, end) <= line.count(right, 0, end) for left, right in ("“”", "「」", "（）")
        )
    ]
    sentences = []
    for start, end in zip([len(line) - len(line.lstrip()), *ends], [*ends, len(line)], strict=True):
        inside = [Slot(Span(a - start, b - start), english) for (a, b), english in slots if start <= a < end]
        if source := line[start:end].rstrip():
            sentences.append(SourceSentence(source, inside))
    return sentences


class _Session:
    """Translates sentences through one engine, and stops asking once it is down or refuses."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._ladder = ("glossary", *_LADDER) if engine.takes_glossary else _LADDER
        self._failures = 0
        self._stopped_by: ServiceError | None = None

    def translate(self, sentences: Sequence[SourceSentence]) -> None:
        """Fill each sentence in, trying one method after another until its names come back."""
        for sentence in sentences:
            if not HAN.search(sentence.source):
                sentence.english = sentence.source.translate(protection.PUNCTUATION)
                sentence.method = "copied"
        chinese = [sentence for sentence in sentences if sentence.english is None]
        # Each batch is finished before the next, so that a spent quota leaves no gaps in the early text.
        for start in range(0, len(chinese), self._engine.batch_size):
            pending = chinese[start : start + self._engine.batch_size]
            for method in self._ladder:
                pending = self._attempt(pending, method)
            for sentence in pending:
                sentence.error = _EMPTY

    def _attempt(self, sentences: list[SourceSentence], method: str) -> list[SourceSentence]:
        """The sentences that need another method."""
        methods = [method if sentence.slots else "plain" for sentence in sentences]
        attempts = [
            _METHODS[name](one.source, one.slots) for name, one in zip(methods, sentences, strict=True)
        ]
        requests = [request for attempt in attempts for request in attempt.requests]
        size = self._engine.batch_size
        replies = (
            reply for at in range(0, len(requests), size) for reply in self._ask(requests[at : at + size])
        )
        pending = []
        for sentence, used, attempt in zip(sentences, methods, attempts, strict=True):
            own = [next(replies) for _ in attempt.requests]
            if error := next((reply for reply in own if isinstance(reply, ServiceError)), None):
                sentence.error = str(error)
            elif english := attempt.finish([" ".join(str(reply).split()) for reply in own]):
                sentence.english, sentence.method = english, used
            elif sentence.slots:
                sentence.damaged_by.append(used)
                pending.append(sentence)
            else:
                sentence.error = _EMPTY
        return pending

    def _ask(self, requests: Sequence[Request]) -> Sequence[str | ServiceError]:
        if self._stopped_by:
            return [self._stopped_by] * len(requests)
        try:
            replies = self._engine.translate(requests)
        except (RefusedError, UnreachableError) as error:
            self._stopped_by = error
            return [error] * len(requests)
        except KeyboardInterrupt:  # what is translated so far may have been paid for
            self._stopped_by = ServiceError("the run was interrupted")
            return [self._stopped_by] * len(requests)
        except ServiceError as error:
            if len(requests) > 1:  # one bad sentence must not cost the others theirs
                return [reply for request in requests for reply in self._ask([request])]
            self._failures += 1
            if self._failures == _PATIENCE:
                self._stopped_by = error
            return [error]
        self._failures = 0
        return replies
