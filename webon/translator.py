"""The way of a name: the user's dictionary, then search, then generation."""

from dataclasses import replace
from typing import Self

from webon.answer import Answer
from webon.choosing import DEFAULT_BAR, answer_from, choices, doubts_of, generated, short_form_notes
from webon.config import load_config
from webon.dictionary.store import Dictionary
from webon.errors import WebonError
from webon.extract.finder import Finder, Search
from webon.generate.drafting import Settings
from webon.generate.generator import Generator
from webon.generate.reverse import ReverseGenerator
from webon.model.folder import Model
from webon.names.abbreviations import expand
from webon.names.normalize import check_english_name, check_name, normalize
from webon.net.ledger import Ledger
from webon.options import Options
from webon.search.searcher import Searcher
from webon.version import __version__


class Translator:
    """Looks names up. Make one and keep it: it holds the model, the backends and the dictionary open."""

    def __init__(self, options: Options | None = None, *, ledger: Ledger | None = None) -> None:
        self._options = options = options or Options()
        config = load_config(options.config)
        bars = (options.min_confidence, config.min_confidence, DEFAULT_BAR)
        self._bar = next(bar for bar in bars if bar is not None)
        self._model = Model.load(options.model or config.model)
        self._generator = Generator(self._model, Settings(options.region, options.method))
        self._reverse = ReverseGenerator(self._model)
        self._dictionary = Dictionary(options.dictionary)
        self._searcher = Searcher(options, ledger)
        self._finder = None if options.no_search else Finder(self._model, self._searcher, self._bar)

    def lookup(self, name: str, *, top: int = 5, explain: bool = False) -> Answer:
        """The English name of a Chinese organization, with up to `top` - 1 alternatives."""
        name = check_name(name)
        written = normalize(name)
        full, expansions = expand(written)
        notes = [f"{short} was read as {long}" for short, long in expansions]
        for spelling, said in ((written, ()), (full, tuple(notes))):
            if own := self._dictionary.own_name(spelling):
                return Answer(name, own, "dictionary", 1.0, warnings=said)

        rejected = self._dictionary.rejected(written) | self._dictionary.rejected(full)
        parsed = self._generator.parse(full)
        guesses = self._generator.generate(full, self._dictionary.known_parts(full))
        search = Search()
        if self._finder:
            # A bare short form would match inside other names: 北大 is in 西北大学.
            spellings = [full] if len(written) < 5 else list(dict.fromkeys([written, full]))
            search = self._finder.search(spellings, parsed, guesses, rejected)
        answer = answer_from(name, choices(search.finds, guesses, rejected, self._bar), top)
        notes += short_form_notes(answer, guesses)
        answer = replace(
            answer,
            doubts=doubts_of(answer, guesses),
            warnings=(*notes, *search.failures),
            search_failed=bool(search.failures),
        )
        if explain:
            built = [
                line for guess in guesses if guess.english == answer.english for line in guess.derivation()
            ]
            lines = [*parsed.explanation(), *search.explanation(), *(built * (answer.origin == "generated"))]
            answer = replace(answer, explanation=tuple(lines))
        return answer

    def to_chinese(self, name: str, *, top: int = 5, explain: bool = False) -> Answer:
        """The Chinese for an English name, in the answer's `english` field. No backend is asked."""
        name = check_english_name(name)
        if self._options.method == "structure":
            raise WebonError("only the joint model translates into Chinese; leave out --method structure")
        if own := self._dictionary.own_chinese(name):
            return Answer(name, own, "dictionary", 1.0)
        guesses = self._reverse.generate(normalize(name))
        answer = answer_from(name, generated(guesses), top)
        return replace(answer, explanation=tuple(guesses[0].derivation() * explain))

    @property
    def signature(self) -> str:
        """Equal for translators that would give the same answers from the same pages and dictionary."""
        settings = f"region {self._options.region}, method {self._options.method}, bar {self._bar}"
        return f"webon {__version__}, model {self._model.fingerprint}, {settings}, {self._searcher.signature}"

    @property
    def queries_made(self) -> int:
        """Requests sent to remote services so far."""
        return self._searcher.queries_made

    @property
    def pages_read(self) -> int:
        """Result pages fetched from their sites so far."""
        return self._searcher.pages_read

    def forecast(self, names: int) -> str:
        """A message on how long the remote backends will need for so many names; empty without any."""
        return self._searcher.forecast(names)

    @property
    def searches_remotely(self) -> bool:
        """Whether names leave this machine."""
        return self._searcher.remote

    def take_notices(self) -> list[str]:
        """Messages that concern the whole run, such as a refused key. Each is returned once."""
        return self._searcher.take_notices()

    def close(self) -> None:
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
