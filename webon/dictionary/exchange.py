"""TMX 1.4 and TBX, the XML formats that translation tools exchange."""

import io
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import IO, NamedTuple
from xml.etree.ElementTree import Element, ParseError, SubElement, indent, tostring

from webon.dictionary.entries import Entry
from webon.errors import WebonError
from webon.files.atomic import atomic_text
from webon.files.decoding import choose_encoding
from webon.files.pairs import Pair
from webon.files.sheets import xml_text
from webon.files.source import Source
from webon.version import __version__

XML_SUFFIXES = (".tmx", ".tbx")
_LANGUAGE = "{http://www.w3.org/XML/1998/namespace}lang"
_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
_TMX_START = f"""<tmx version="1.4">
  <header creationtool="webon" creationtoolversion="{__version__}" segtype="phrase" o-tmf="webon"
    adminlang="en" srclang="zh" datatype="plaintext"/>
  <body>
"""
_SOURCE = f"<sourceDesc><p>Exported by webon {__version__}</p></sourceDesc>"
_TBX_3_START = f"""<tbx type="TBX-Basic" style="dca" xml:lang="en" xmlns="urn:iso:std:iso:30042:ed-2">
  <tbxHeader><fileDesc>{_SOURCE}</fileDesc></tbxHeader>
  <text><body>
"""
_TBX_2_START = f"""<martif type="TBX" xml:lang="en">
  <martifHeader><fileDesc>{_SOURCE}</fileDesc></martifHeader>
  <text><body>
"""


class _TbxTags(NamedTuple):
    start: str
    root: str
    concept: str
    language: str
    term: str


TBX_VERSIONS = {
    2: _TbxTags(_TBX_2_START, "martif", "termEntry", "langSet", "tig"),
    3: _TbxTags(_TBX_3_START, "tbx", "conceptEntry", "langSec", "termSec"),
}


def write_tmx(path: Path, entries: Iterable[Entry]) -> None:
    with atomic_text(path) as stream:
        stream.write(_DECLARATION + _TMX_START)
        for entry in entries:
            dates = {"creationdate": entry.created, "changedate": entry.updated}
            unit = Element("tu", {name: re.sub("[-:]", "", date) for name, date in dates.items()})
            if entry.note:
                _child(unit, "note", entry.note)
            _child(unit, "prop", entry.origin, type="x-origin")
            _child(unit, "prop", str(entry.confidence), type="x-confidence")
            for item in entry.evidence:
                _child(unit, "prop", item["url"], type="x-evidence-url")
                _child(unit, "prop", item["text"], type="x-evidence")
            for language, name in (("zh", entry.name), ("en", entry.english)):
                _child(SubElement(unit, "tuv", {_LANGUAGE: language}), "seg", name)
            _write(stream, unit)
        stream.write("  </body>\n</tmx>\n")


def write_tbx(path: Path, entries: Iterable[Entry], version: int = 3) -> None:
    tags = TBX_VERSIONS[version]
    with atomic_text(path) as stream:
        stream.write(_DECLARATION + tags.start)
        for number, entry in enumerate(entries, 1):
            concept = Element(tags.concept, id=f"c{number}")
            _child(concept, "note", f"origin: {entry.origin}; confidence: {entry.confidence}")
            if entry.note:
                _child(concept, "note", entry.note)
            for language, name in (("zh", entry.name), ("en", entry.english)):
                term = SubElement(SubElement(concept, tags.language, {_LANGUAGE: language}), tags.term)
                _child(term, "term", name)
                _child(term, "termNote", "noun", type="partOfSpeech")
            for item in entry.evidence:  # under the English term, which came last
                _child(term, "descrip", item["text"], type="context")
                _child(term, "admin", item["url"], type="source")
            _write(stream, concept)
        stream.write(f"  </body></text>\n</{tags.root}>\n")


def _child(parent: Element, tag: str, text: str, **attributes: str) -> None:
    SubElement(parent, tag, attributes).text = xml_text(text)


def _write(stream: IO[str], element: Element) -> None:
    indent(element, level=2)
    stream.write(f"    {tostring(element, 'unicode')}\n")


def xml_pairs(source: Source) -> Iterator[tuple[Pair, str]]:
    """The first Chinese and English term of each unit, in TMX or either version of TBX.

    A pair's `line` is the number of its unit.
    """
    from defusedxml.ElementTree import iterparse

    codec = choose_encoding(source)
    source.stream.seek(0)
    number = 0
    try:
        # Decoded here, because the XML parser knows neither GBK nor Big5.
        for _, unit in iterparse(io.TextIOWrapper(source.stream, codec)):
            if _tag(unit) in ("tu", "conceptEntry", "termEntry"):
                number += 1
                terms = dict(reversed(list(_terms(unit))))
                if "zh" in terms and "en" in terms:
                    yield Pair(number, terms["zh"], terms["en"], {"origin": _origin(unit)}), ""
                unit.clear()
    except (ParseError, ValueError) as error:
        raise WebonError(f"{source.label} is not readable as TMX or TBX: {error}") from error


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _terms(unit: Element) -> Iterator[tuple[str, str]]:
    for section in unit:
        language = (section.get(_LANGUAGE) or section.get("lang") or "")[:2].lower()
        for element in section.iter():
            if _tag(element) in ("seg", "term"):
                yield language, "".join(element.itertext()).strip()


def _origin(unit: Element) -> str:
    """What webon's own export says, so that a round trip does not promote a guess."""
    for element in unit:
        if element.get("type") == "x-origin":
            return element.text or ""
        if match := re.match(r"origin: (\w+); confidence", element.text or ""):
            return match[1]
    return ""
