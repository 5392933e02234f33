"""The English name of a Chinese organization: found with evidence, or built and marked as such."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from webon.answer import Alternative, Answer, Doubt, Evidence
from webon.errors import InvalidNameError, WebonError
from webon.options import Options
from webon.version import __version__

if TYPE_CHECKING:
    from webon.translator import Translator, lookup

__all__ = [
    "Alternative",
    "Answer",
    "Doubt",
    "Evidence",
    "InvalidNameError",
    "Options",
    "Translator",
    "WebonError",
    "__version__",
    "lookup",
]


def __getattr__(name: str) -> Any:
    # The chain is imported on first use, so that `webon --help` stays quick.
    if name in ("Translator", "lookup"):
        return getattr(import_module("webon.translator"), name)
    raise AttributeError(f"module 'webon' has no attribute {name!r}")
