"""What a look-up returns."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from typing import Any, Literal

Origin = Literal["dictionary", "found", "generated"]
Maker = Literal["webon", "llm"]


@dataclass(frozen=True)
class Evidence:
    """A page's own words around the English name."""

    url: str
    text: str
    backend: str


@dataclass(frozen=True)
class Doubt:
    """A stretch of a generated name whose English is a guess."""

    zh: str
    en: str
    why: str


@dataclass(frozen=True)
class Alternative:
    """A runner-up. One that was found carries its own evidence."""

    english: str
    origin: Origin
    confidence: float
    evidence: tuple[Evidence, ...] = ()
    generator: Maker | None = None  # of a generated name


@dataclass(frozen=True)
class Answer:
    """The result for one name. `confidence` estimates the chance that `english` is the accepted name."""

    name: str
    english: str
    origin: Origin
    confidence: float
    evidence: tuple[Evidence, ...] = ()
    alternatives: tuple[Alternative, ...] = ()
    warnings: tuple[str, ...] = ()
    search_failed: bool = False
    explanation: tuple[str, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    generator: Maker | None = None  # of a generated name

    def to_dict(self) -> dict[str, Any]:
        """The JSON object that `webon lookup --json` prints."""
        record = {
            "name": self.name,
            **_choice_to_dict(self),
            "alternatives": [
                {**_choice_to_dict(one), "generator": one.generator} for one in self.alternatives
            ],
            "warnings": list(self.warnings),
            "doubts": [asdict(doubt) for doubt in self.doubts],
            "generator": self.generator,
        }
        if self.explanation:
            record["explanation"] = list(self.explanation)
        return record


def _choice_to_dict(choice: Answer | Alternative) -> dict[str, Any]:
    return {
        "english": choice.english,
        "origin": choice.origin,
        "confidence": round(choice.confidence, 3),
        "evidence": [asdict(item) for item in choice.evidence],
    }


def warnings_without(warnings: Iterable[str], hidden: Iterable[str]) -> list[str]:
    """Leave out what `choosing.notes_on` says of the alternatives whose English is `hidden`."""
    openings = tuple(f"{whose}“{english}”" for english in hidden for whose in ("", "the LLM's "))
    return [warning for warning in warnings if not warning.startswith(openings)]
