"""What passes between the chain and a backend."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Protocol


@dataclass(frozen=True)
class Query:
    """A Chinese name, to be matched as a phrase, and English words likely to be in its translation.

    A clue may also be a Chinese label such as 英文名称. A variant asks for the name in the other script, or
    without its legal form, after the name as written has been tried.
    """

    name: str
    clues: tuple[str, ...] = ()
    is_variant: bool = False
    hints: tuple[str, ...] = field(default=(), compare=False)  # likely words, for ranking but never demanded


@dataclass(frozen=True)
class Snippet:
    """Plain text from one page. A gap between passages, or a cut end, is marked with "...".

    A registry that lists exactly the queried name puts its English name in `stated`; `text` holds both.
    """

    url: str
    title: str
    text: str
    backend: str = ""
    stated: str = ""


class Backend(Protocol):
    """A source of snippets. One that reaches the network derives from `RemoteBackend` instead."""

    @property
    def name(self) -> str:
        """What the evidence calls it."""

    @property
    def uses_clues(self) -> bool:
        """False if the clues change nothing, so that asking once for a name is enough."""

    def search(self, query: Query) -> Iterable[Snippet]:
        """Nothing for a miss. A search that could not be made raises `ServiceError`."""


@dataclass(frozen=True)
class Round:
    """What one step of searching added. Each failure is a search that was due and gave no answer."""

    snippets: tuple[Snippet, ...] = ()
    failures: tuple[str, ...] = ()
    query: Query = Query("")
