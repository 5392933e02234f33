"""The candidates for one name, gathered as snippets arrive."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from heapq import nlargest
from itertools import islice

from webon.extract.features import WindowFeatures
from webon.extract.guards import WEIGHED, Guards, Objection
from webon.extract.links import NameLinks
from webon.extract.page.layout import Layout
from webon.extract.vocabulary import Vocabulary
from webon.extract.windows import Window, WindowCutter
from webon.generate.parse import Parse
from webon.model.features import Features
from webon.model.folder import Model
from webon.model.phrases import Guess
from webon.names.english import exact_key, plain_words
from webon.search.protocol import Snippet

# Set by hand, to bound the time that a name takes.
_JUDGED_PER_PAGE, _KEPT_PER_PAGE, _MOST_WINDOWS = 50, 8, 48
_CUT_PROMISE, _TITLE_PROMISE = 0.5, 0.7  # on the scale of a window's fit
_CONTEXT = 25  # characters either side by which a copy of a text is known


class Candidates:
    def __init__(
        self,
        parsed: Parse,
        guesses: Sequence[Guess],
        model: Model,
        vocabulary: Vocabulary,
        weighed: Collection[Objection] = WEIGHED,
    ) -> None:
        """`weighed` are the objections that the ranker will judge; any other refuses a window."""
        self._weighed, self._likeness = weighed, vocabulary.likeness
        is_company = bool(parsed.anatomy.legal_form)
        self.links = NameLinks(parsed, guesses, model)
        self._cutter = WindowCutter(self.links, vocabulary)
        self._guards = Guards(self.links, vocabulary, model.lexicon, is_company)
        self._features = WindowFeatures(self.links, guesses, is_company, vocabulary, model.fluency)
        self.promise: dict[
            Snippet, float
        ] = {}  # for each snippet with the name, how likely its page is to help
        self.stated: list[Snippet] = []
        self.allowed: list[Window] = []
        self.refused: list[tuple[Window, str]] = []

    def add(self, name: str, snippets: Iterable[Snippet]) -> None:
        """Read snippets that were returned for `name`. One that does not hold the name proves nothing."""
        for snippet in snippets:
            if snippet.stated:
                if exact_key(snippet.stated) in exact_key(f"{snippet.title} {snippet.text}"):
                    self.stated.append(snippet)
            elif (layout := Layout(snippet, name, self._likeness)).mentions:
                self.promise[snippet] = _TITLE_PROMISE * layout.is_titled
                self.allowed += islice(self._unobjectionable(layout), _KEPT_PER_PAGE)

    def _unobjectionable(self, layout: Layout) -> Iterator[Window]:
        for window in self._cutter.windows(layout)[:_JUDGED_PER_PAGE]:
            for objection in self._guards.objections(window):
                if objection not in self._weighed:
                    self.refused.append((window, objection.value))
                    if objection == Objection.CUT:
                        self._note(window, _CUT_PROMISE)
                    break
                window.objections += (objection.feature,)
            else:
                self._note(window, 0.0)
                yield window

    def _note(self, window: Window, bonus: float) -> None:
        snippet = window.sentence.layout.snippet
        self.promise[snippet] = max(self.promise[snippet], window.promise + bonus)

    def shortlist(self) -> list[Window]:
        """The likeliest windows, each text once, in an order that does not depend on the snippets'."""
        distinct: dict[tuple[str, ...], Window] = {}
        for window in sorted(self.allowed, key=lambda one: (one.sentence.layout.snippet.url, one.span)):
            start, end = window.span
            around = window.sentence.layout.text[max(0, start - _CONTEXT) : end + _CONTEXT]
            distinct.setdefault((window.key, window.tie.name, exact_key(around)), window)
        return nlargest(_MOST_WINDOWS, distinct.values(), key=lambda one: one.promise - bool(one.objections))

    def describe(self, windows: Sequence[Window]) -> Features:
        return self._features.describe(windows)

    def is_garbled(self, english: str) -> bool:
        """Whether it was badly scanned, or runs on into a second copy of itself."""
        words = plain_words(english)
        return (len(words) > 2 and words[0] == words[-1]) or any(map(self._features.has_lost_letters, words))

    def is_linked(self, english: str) -> bool:
        """Whether at least half of the words of an English name translate something in ours."""
        words = [word for word in plain_words(english) if len(word) > 3] or plain_words(english)
        return 2 * sum(self.links.of(word).weight > 0 for word in words) >= len(words)
