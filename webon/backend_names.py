"""Which backends exist, by name. The configuration checks names here without importing a backend."""

from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from importlib.metadata import EntryPoint

ENTRY_POINT_GROUP = "webon.backends"
BUILT_IN = (
    "cedict", "local", "recorded", "wikipedia", "wikidata", "ror", "gleif", "ddgs", "searxng", "brave",
    "serper", "bocha",
)  # fmt: skip
PATH_ARGUMENTS = {"local": "INDEX", "recorded": "DIR"}


def known_names() -> list[str]:
    return list(dict.fromkeys([*BUILT_IN, *plugins()]))


def is_known(name: str) -> bool:
    return name in BUILT_IN or name in plugins()


@cache
def plugins() -> dict[str, "EntryPoint"]:
    from importlib.metadata import entry_points

    return {point.name: point for point in entry_points(group=ENTRY_POINT_GROUP)}
