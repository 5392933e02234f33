"""An answer as the page shows it: each text cut into pieces, so that the browser marks but never parses."""

import re
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from webon.answer import warnings_without
from webon.choosing import is_noise
from webon.names.abbreviations import expand
from webon.names.cells import read_cell
from webon.names.english import plain_words, unaccented
from webon.names.normalize import fold, normalize
from webon.names.sightings import sightings
from webon.net.addresses import endpoint_of

Pieces = list[tuple[str, str]]  # text, and what it is marked as
Spotter = Callable[[str], Iterable[tuple[int, int]]]


def marked(answer: dict[str, Any]) -> dict[str, Any]:
    name, doubts = answer["name"], answer.get("doubts", [])
    hidden = [
        one
        for one in answer["alternatives"]
        if answer["origin"] != "dictionary"
        and is_noise(one["origin"], one["confidence"], answer["confidence"])
    ]
    return {
        **_with_evidence(answer, name),
        "warnings": warnings_without(answer["warnings"], (one["english"] for one in hidden)),
        "doubts": doubts,
        "name_pieces": _pieces(name, [("doubt", _literal(one["zh"] for one in doubts))]),
        "english_pieces": _pieces(
            answer["english"] or "", [("doubt", _literal(one["en"] for one in doubts))]
        ),
        "alternatives": [
            _with_evidence(other, name) for other in answer["alternatives"] if other not in hidden
        ],
    }


def _with_evidence(choice: dict[str, Any], name: str) -> dict[str, Any]:
    if not choice["evidence"]:
        return choice
    written = normalize(read_cell(name).name)
    patterns: list[tuple[str, Spotter]] = [
        ("zh", partial(sightings, spelling)) for spelling in (expand(written)[0], written)
    ]
    # A page may space, case or punctuate the name otherwise than our repaired form.
    letters = "".join(word if word != "and" else "&" for word in plain_words(choice["english"]))
    spelt = r"[\W_]{0,4}".join("(?:&|and)" if char == "&" else re.escape(char) for char in letters)
    patterns += [("en", _literal([choice["english"]])), ("en", partial(_matches, spelt))]
    evidence = [
        {
            **item,
            "is_link": endpoint_of(item["url"]) is not None,
            "pieces": _pieces(re.sub(r"\n\s*\n", "\n", item["text"]), patterns),
        }
        for item in choice["evidence"]
    ]
    return {**choice, "evidence": evidence}


def _literal(texts: Iterable[str]) -> Spotter:
    return partial(_matches, "|".join(re.escape(_plain(text)) for text in texts if text) or "(?!)")


def _matches(pattern: str, text: str) -> Iterable[tuple[int, int]]:
    return (match.span() for match in re.finditer(pattern, text, re.IGNORECASE))


def _plain(text: str) -> str:
    """In simplified script, without accents or full-width letters, and as long as the text."""
    return "".join(plain if len(plain := unaccented(char)) == 1 else char for char in fold(text))


def _pieces(text: str, patterns: list[tuple[str, Spotter]]) -> Pieces:
    marks, plain = [""] * len(text), _plain(text)
    for mark, spans_in in patterns:
        for start, end in spans_in(plain):
            marks[start:end] = [mark] * (end - start)
    cuts = [at for at in range(len(text)) if not at or marks[at] != marks[at - 1]]
    return [(text[start:end], marks[start]) for start, end in zip(cuts, [*cuts[1:], len(text)], strict=False)]
