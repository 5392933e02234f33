"""One name on its way to an answer."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace

from webon.answer import Answer, Doubt
from webon.choosing import answer_from, choices, doubts_of, notes_on
from webon.extract.finds import Search
from webon.generate.parse import Parse
from webon.generate.senses.doubts import NO_READING
from webon.model.phrases import Guess, Via
from webon.names.cells import Cell
from webon.names.english import match_key
from webon.names.normalize import HAN, as_written, fold, normalize
from webon.names.pinyin import UNREADABLE, readings
from webon.names.strangers import stranger_warning
from webon.names.variants import standard_characters

_ESTABLISHED = (Via.KNOWN, Via.CEDICT, Via.USER)


@dataclass
class Inquiry:
    name: str  # as the user wrote it
    guesses: Sequence[Guess]
    cell: Cell | None = None  # None for an English name, as is the next
    parsed: Parse | None = None
    rejected: Collection[str] = ()  # match keys
    entries: Collection[str] = ()  # the English of the user's entries inside the name
    notes: list[str] = field(default_factory=list)
    search: Search = field(default_factory=Search)
    llm_lines: list[str] = field(default_factory=list)  # for the explanation

    @property
    def bare_name(self) -> str:
        return self.cell.name if self.cell else self.name

    def answer(self, bar: float, top: int, explain: bool) -> Answer:
        search, guesses = self.search, self.guesses
        answer = answer_from(self.name, choices(search.finds, guesses, self.rejected, bar), top)
        notes = [*notes_on(answer, guesses), *self._cautions(answer)]
        return replace(
            answer,
            doubts=tuple(replace(doubt, zh=self._as_written(doubt.zh)) for doubt in self._doubts(answer)),
            warnings=(*self.notes, *map(self._as_written, notes), *search.failures),
            search_failed=bool(search.failures),
            explanation=self._explanation(answer) if explain else (),
        )

    def _doubts(self, answer: Answer) -> Iterator[Doubt]:
        doubts = doubts_of(answer, self.guesses)
        yield from doubts
        if answer.generator == "webon" and UNREADABLE in answer.english:
            doubted = "".join(doubt.zh for doubt in doubts if doubt.why == NO_READING)
            for char in dict.fromkeys(HAN.findall(standard_characters(self.bare_name))):
                if not readings(char) and char not in doubted:
                    yield Doubt(char, UNREADABLE, NO_READING)

    def _cautions(self, answer: Answer) -> Iterator[str]:
        if not self.cell:
            return
        if self.cell.english and match_key(self.cell.english) != match_key(answer.english):
            yield f"the English that came with the name, “{self.cell.english}”, was not taken for it"
        draft = self.guesses[0].draft
        is_built = draft and any(phrase.via not in _ESTABLISHED for phrase in draft.phrases)
        if (
            answer.generator == "webon"
            and is_built
            and (warning := stranger_warning(normalize(self.cell.name)))
        ):
            yield warning

    def _explanation(self, answer: Answer) -> tuple[str, ...]:
        built = (guess for guess in self.guesses if answer.generator and guess.english == answer.english)
        return (
            *map(self._as_written, self.parsed.explanation() if self.parsed else ()),
            *self.llm_lines,
            *self.search.explanation(),
            *(self._as_written(line) for guess in built for line in guess.derivation()),
        )

    def _as_written(self, text: str) -> str:
        """Our own Chinese is folded, which turns 乾安 into 干安."""
        written = normalize(self.bare_name)
        return as_written(text, written, fold(standard_characters(written)))


def cell_notes(cell: Cell) -> list[str]:
    if not cell.further_names:
        return []
    others = "、".join(cell.further_names)
    return [f"the cell holds more than one name; this answers {cell.name}, and not {others}"]


Inquire = Callable[[str], Inquiry | Answer]  # the user's own entry is an answer at once
