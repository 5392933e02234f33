"""From a backend's spec to its class. A backend's module is imported only when it is used."""

import re
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from webon.backend_names import BUILT_IN, PATH_ARGUMENTS, is_known, known_names, plugins
from webon.config import Config, suggestion
from webon.errors import WebonError
from webon.search.remote import RemoteBackend


def web_specs(config: Config) -> tuple[str, ...]:
    """What `--web` adds."""
    if config.web_backends is not None:
        return config.web_backends
    keyless = ("wikipedia", "wikidata", "ror", "gleif")
    return (*keyless, "ddgs") if find_spec("ddgs") else keyless


def split_spec(spec: str) -> tuple[str, str]:
    """The backend's name, and what follows the colon."""
    name, _, argument = spec.strip().partition(":")
    if name in ("http", "https"):
        raise WebonError("a backend's address needs its name in front, as in searxng:URL")
    if not is_known(name):
        shown = re.split("[=@ ]", name)[0]  # what follows a mistyped colon may be a key
        raise WebonError(f"unknown backend {shown!r}; {suggestion(shown, known_names())}")
    if name in PATH_ARGUMENTS and not argument:
        raise WebonError(f"the {name} backend needs a path: {name}:{PATH_ARGUMENTS[name]}")
    if name == "cedict" and argument:
        raise WebonError("the cedict backend takes nothing after its name")
    return name, argument


def searches_the_web(name: str) -> bool:
    """Of the backend that a recording names. It may be a plug-in that only the recorder's machine has."""
    try:
        kind = backend_class(name) if is_known(name) else None
    except WebonError:
        kind = None
    return kind is None or (issubclass(kind, RemoteBackend) and kind.uses_clues)


def backend_class(name: str) -> Any:
    if name in BUILT_IN:
        return getattr(import_module(f"webon.search.backends.{name}"), f"{name.title()}Backend")
    try:
        kind = plugins()[name].load()
    except Exception as error:  # a plug-in's import can raise anything
        raise WebonError(f"the {name} plug-in cannot be loaded: {type(error).__name__}: {error}") from error
    if not isinstance(kind, type) or not all(
        hasattr(kind, part) for part in ("name", "uses_clues", "search")
    ):
        raise WebonError(f"the {name} plug-in is not a class with name, uses_clues and search")
    return kind
