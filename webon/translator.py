"""The way of a name: the user's dictionary, then search, then generation, with the LLM if there is one."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Self

from webon.answer import Answer
from webon.choosing import DEFAULT_BAR
from webon.config import LlmSettings, load_config
from webon.dictionary.store import Dictionary
from webon.errors import WebonError
from webon.extract.finder import Finder
from webon.generate.drafting import Settings
from webon.generate.generator import Generator
from webon.generate.reverse import ReverseGenerator
from webon.inquiry import Inquire, Inquiry, cell_notes
from webon.model.folder import Model
from webon.names import cedict
from webon.names.abbreviations import expand
from webon.names.cells import read_cell
from webon.names.normalize import check_english_name, check_name, normalize
from webon.names.variants import standard_characters
from webon.net.ledger import Ledger
from webon.options import Options
from webon.search.searcher import Searcher
from webon.version import __version__

if TYPE_CHECKING:
    from webon.consulting import Consultant


class Translator:
    """Looks names up. Make one and keep it: it holds the model, the backends and the dictionary open."""

    def __init__(self, options: Options | None = None, *, ledger: Ledger | None = None) -> None:
        self._options = options = options or Options()
        cedict.read_ahead()
        config = load_config(options.config)
        bars = (options.min_confidence, config.min_confidence, DEFAULT_BAR)
        self._bar = next(bar for bar in bars if bar is not None)
        self._model = Model.load(options.model or config.model)
        self._generator = Generator(self._model, Settings(options.region, options.method))
        self._reverse = ReverseGenerator(self._model)
        self._dictionary = Dictionary(options.dictionary)
        self._searcher = Searcher(options, ledger)
        self._finder = Finder(self._model, self._searcher, self._bar)
        self._llm: Consultant | None = None
        if settings := config.llm.chosen(options.llm, options.llm_model):
            self._llm = self._consultant(settings)

    def lookup(self, name: str, *, top: int = 5, explain: bool = False) -> Answer:
        """The English name of a Chinese organization, with up to `top` - 1 alternatives."""
        return self._answer(name, self._inquire, top, explain)

    def to_chinese(self, name: str, *, top: int = 5, explain: bool = False) -> Answer:
        """The Chinese for an English name, in the answer's `english` field. No backend is asked."""
        return self._answer(name, self._inquire_back, top, explain)

    def lookup_many(self, names: Iterable[str], *, top: int = 5, explain: bool = False) -> Iterator[Answer]:
        """As `lookup` for each name in turn, but an LLM is asked about many at once."""
        for group in self.groups(names):
            yield from (self.lookup(name, top=top, explain=explain) for name in group)

    def groups(self, names: Iterable[str], *, reverse: bool = False) -> Iterator[list[str]]:
        """The names in runs that shared a request to the LLM. Look each run up before taking the next."""
        if self._llm is None:
            return ([name] for name in names)
        return self._llm.groups(names, self._inquire_back if reverse else self._inquire)

    def _consultant(self, settings: LlmSettings) -> "Consultant":
        from webon.consulting import Consultant

        return Consultant(settings, self._searcher.run, self._model, self._generator, self._finder)

    def _answer(self, name: str, inquire: Inquire, top: int, explain: bool) -> Answer:
        outcome = self._llm.consulted(name, inquire) if self._llm else inquire(name)
        return outcome if isinstance(outcome, Answer) else outcome.answer(self._bar, top, explain)

    def _inquire(self, name: str) -> Inquiry | Answer:
        name = check_name(name)
        cell = read_cell(name)
        written = normalize(cell.name)
        full, expansions = expand(standard_characters(written))
        notes = [*cell_notes(cell), *(f"{short} was read as {long}" for short, long in expansions)]
        keys = list(dict.fromkeys([normalize(name), written, full]))
        asked = [] if self._dictionary.is_silent() else keys
        for key in asked:
            if own := self._dictionary.own_name(key):
                return Answer(name, own, "dictionary", 1.0, warnings=() if key == keys[0] else tuple(notes))

        rejected = {english for key in asked for english in self._dictionary.rejected(key)}
        parsed, parts = self._generator.parse(full), self._dictionary.known_parts(full) if asked else {}
        inquiry = Inquiry(
            name, self._generator.generate(full, parts), cell, parsed, rejected, parts.values(), notes
        )
        if cell.english or not self._options.no_search:
            # A bare short form would match inside other names: 北大 is in 西北大学.
            spellings = [full] if expansions and len(written) < 5 else list(dict.fromkeys([written, full]))
            inquiry.search = self._finder.search(spellings, parsed, inquiry.guesses, rejected, cell)
        return inquiry

    def _inquire_back(self, name: str) -> Inquiry | Answer:
        name = check_english_name(name)
        if self._options.method == "structure":
            raise WebonError("only the joint model translates into Chinese; leave out --method structure")
        if own := self._dictionary.own_chinese(name):
            return Answer(name, own, "dictionary", 1.0)
        return Inquiry(name, self._reverse.generate(normalize(name)))

    @property
    def signature(self) -> str:
        """Equal for translators that would give the same answers from the same pages and dictionary."""
        settings = f"region {self._options.region}, method {self._options.method}, bar {self._bar}"
        sources = self._searcher.signature + (f", {self._llm.proposer.signature}" if self._llm else "")
        return f"webon {__version__}, model {self._model.fingerprint}, {settings}, {sources}"

    @property
    def queries_made(self) -> int:
        """Requests sent to remote services so far, the LLM included."""
        return self._searcher.queries_made + (self._llm.proposer.queries_made if self._llm else 0)

    @property
    def pages_read(self) -> int:
        """Result pages fetched from their sites so far."""
        return self._searcher.pages_read

    @property
    def batch_size(self) -> int:
        """How many names are best looked up together."""
        return self._llm.proposer.batch_size if self._llm else 1

    def forecast(self, names: int) -> str:
        """A message on how long the remote backends will need for so many names; empty without any."""
        return self._searcher.forecast(names)

    @property
    def destinations(self) -> list[str]:
        """Where names are sent. An LLM counts wherever it runs, since it may pass them on."""
        llm = [self._llm.proposer.label] if self._llm and not self._options.offline else []
        return [*self._searcher.destinations, *llm]

    @property
    def searches_remotely(self) -> bool:
        """Whether names leave this machine."""
        return bool(self.destinations)

    def take_notices(self) -> list[str]:
        """Messages that concern the whole run, such as a refused key. Each is returned once."""
        return self._searcher.take_notices()

    def close(self) -> None:
        if self._llm:
            self._llm.proposer.close()
        self._searcher.close()
        self._dictionary.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()


def lookup(name: str, options: Options | None = None) -> Answer:
    """Look one name up. For many names, a `Translator` is much faster."""
    with Translator(options) as translator:
        answer = translator.lookup(name)
        return replace(answer, warnings=(*answer.warnings, *translator.take_notices()))
