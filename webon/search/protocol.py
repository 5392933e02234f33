"""What passes between the chain and a backend."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Query:
    """A Chinese name, to be matched as a phrase, and English words likely to be in its translation."""

    name: str
    clues: tuple[str, ...] = ()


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
