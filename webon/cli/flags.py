"""The flags that several commands have, defined once."""

import functools
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from webon.options import Options


def _flag(kind: Any, name: str, text: str, metavar: str | None = None) -> Any:
    return Annotated[kind, Option(name, help=text, metavar=metavar, show_default=False)]


ModelFlag = Annotated[
    Path | None, Option("--model", metavar="DIR", help="Use a model made by `webon train`.")
]
DictionaryFlag = Annotated[
    Path | None, Option("--dictionary", metavar="FILE", help="Use this dictionary instead of your usual one.")
]
ConfigFlag = Annotated[Path | None, Option("--config", metavar="FILE", help="Read this TOML configuration.")]
EncodingFlag = Annotated[
    str | None, Option(metavar="NAME", help="The input's encoding, where it cannot be told.")
]
SheetFlag = Annotated[
    str | None, Option(metavar="NAME", help="One sheet or table of the file, by name or number.")
]

# Those of every command that looks names up.
_FLAGS = {
    "backends": _flag(
        list[str] | None, "--backend", "Search this instead of the configured backends; repeatable.", "SPEC"
    ),
    "web": _flag(bool, "--web", "Add the public services that need no key. Names leave this machine."),
    "offline": _flag(bool, "--offline", "Open no socket: cache, recordings and local backends only."),
    "no_search": _flag(bool, "--no-search", "Ask no backend at all."),
    "refresh": _flag(bool, "--refresh", "Ask again instead of using stored results."),
    "record": _flag(Path | None, "--record", "Save search results for `--backend recorded:DIR`.", "DIR"),
    "max_queries": _flag(int | None, "--max-queries", "Make at most this many remote queries.", "N"),
    "read_pages": _flag(
        int | None, "--read-pages", "If snippets settle nothing, read up to N result pages for a name.", "N"
    ),
    "llm": _flag(
        str | None,
        "--llm",
        "Ask this OpenAI-compatible endpoint for drafts, or `off`. Names go there.",
        "URL",
    ),
    "llm_model": _flag(str | None, "--llm-model", "The model to ask at that endpoint.", "NAME"),
    "min_confidence": _flag(float | None, "--min-confidence", "The bar for a found name, 0 to 1.", "P"),
    "region": _flag(str | None, "--region", "Where the organization is from.", "cn|hk|tw"),
    "method": _flag(str | None, "--method", "Use one generator alone.", "structure|joint"),
    "model": ModelFlag,
    "dictionary": DictionaryFlag,
    "config": ConfigFlag,
}


def with_options(command: Callable[..., None]) -> Callable[..., None]:
    """Replace the command's keyword parameter `options` by the flags that make up an `Options`."""

    @functools.wraps(command)
    def run(**arguments: Any) -> None:
        chosen = {name: arguments.pop(name) for name in _FLAGS}
        chosen["backends"] = tuple(chosen["backends"] or ())
        command(**arguments, options=Options(**chosen))

    own = [item for item in inspect.signature(command).parameters.values() if item.name != "options"]
    shared = [
        inspect.Parameter(
            name, inspect.Parameter.KEYWORD_ONLY, default=getattr(Options, name), annotation=flag
        )
        for name, flag in _FLAGS.items()
    ]
    run.__signature__ = inspect.Signature([*own, *shared])  # type: ignore[attr-defined]
    run.__annotations__ = {item.name: item.annotation for item in (*own, *shared)}
    return run
