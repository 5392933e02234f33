"""One name on its way to an answer."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field, replace

from webon.answer import Answer
from webon.choosing import answer_from, choices, doubts_of, notes_on
from webon.extract.finder import Search
from webon.generate.parse import Parse
from webon.model.phrases import Guess


@dataclass
class Inquiry:
    name: str  # as the user wrote it
    guesses: Sequence[Guess]
    parsed: Parse | None = None  # None for an English name
    rejected: Collection[str] = ()  # match keys
    entries: Collection[str] = ()  # the English of the user's entries inside the name
    notes: list[str] = field(default_factory=list)
    search: Search = field(default_factory=Search)
    llm_lines: list[str] = field(default_factory=list)  # for the explanation

    def answer(self, bar: float, top: int, explain: bool) -> Answer:
        search, guesses = self.search, self.guesses
        answer = answer_from(self.name, choices(search.finds, guesses, self.rejected, bar), top)
        return replace(
            answer,
            doubts=doubts_of(answer, guesses),
            warnings=(*self.notes, *notes_on(answer, guesses), *search.failures),
            search_failed=bool(search.failures),
            explanation=self._explanation(answer) if explain else (),
        )

    def _explanation(self, answer: Answer) -> tuple[str, ...]:
        built = (guess for guess in self.guesses if answer.generator and guess.english == answer.english)
        return (
            *(self.parsed.explanation() if self.parsed else ()),
            *self.llm_lines,
            *self.search.explanation(),
            *(line for guess in built for line in guess.derivation()),
        )


Inquire = Callable[[str], Inquiry | Answer]  # the user's own entry is an answer at once
