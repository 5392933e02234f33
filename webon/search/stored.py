"""Snippets as plain JSON data, for the cache and for recordings."""

from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from webon.search.protocol import Snippet


def snippets_to_json(snippets: Iterable[Snippet]) -> list[dict[str, str]]:
    return [
        {key: value for key, value in asdict(snippet).items() if value or key in ("url", "text")}
        for snippet in snippets
    ]


def snippets_from_json(items: Any) -> tuple[Snippet, ...]:
    """Raises ValueError for data of any other shape."""
    try:
        if isinstance(items, list) and all(type(text) is str for item in items for text in item.values()):
            return tuple(Snippet(**{"title": "", **item}) for item in items)
    except (AttributeError, TypeError):
        pass
    raise ValueError("snippets must be a list of objects with url, text and optional title, backend, stated")
