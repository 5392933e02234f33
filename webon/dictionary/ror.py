"""Name pairs from the data dump of the Research Organization Registry."""

import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from webon.errors import WebonError
from webon.files import limits
from webon.files.decoding import choose_encoding
from webon.files.json_records import json_records
from webon.files.pairs import Pair
from webon.files.source import Source
from webon.names.english import match_key
from webon.names.normalize import HAN, name_key

_RECORD = re.compile(rb'"id"\s*:\s*"https?:\\?/\\?/ror\.org\\?/')
_CHINESE_SPEAKING = ("CN", "HK", "MO", "TW")
_KANA_OR_HANGUL = re.compile("[\u3041-\u30fa\uac00-\ud7af]")


def is_ror_dump(source: Source) -> bool:
    head = source.head(2**16)
    if head.startswith(b"PK\x03\x04"):
        return source.suffix == ".zip" or b"ror-data" in head[:200]
    if re.match(rb"[^\n]*(names\.types\.label|country\.country_code)", head):
        raise WebonError(f"{source.label} is the CSV of a ROR dump; import the zip file or its JSON instead")
    return bool(_RECORD.search(head) and re.search(rb'"(names|labels)"\s*:', head))


def ror_pairs(source: Source) -> Iterator[tuple[Pair, str]]:
    """Each Chinese name once, marked ambiguous where two organizations share it and differ in English."""
    by_name: dict[str, list[Pair]] = defaultdict(list)
    for line, record, problem in _records(source):
        try:
            for pair in () if problem else _pairs(line, record):
                by_name[name_key(pair.zh)].append(pair)
        except (KeyError, TypeError, AttributeError):
            problem = "it is not a ROR record"
        if problem:
            yield Pair(line, "", "", {}), problem
    for pairs in by_name.values():
        pairs = [pair for pair in pairs if pair.extra["status"] == "active"] or pairs
        shared = len({match_key(pair.en) for pair in pairs}) > 1
        yield pairs[0]._replace(extra={**pairs[0].extra, "ambiguous": "yes" if shared else ""}), ""


def _records(source: Source) -> Iterator[tuple[int, Any, str]]:
    if source.head(2) != b"PK":
        yield from json_records(source, choose_encoding(source))
        return
    try:
        with zipfile.ZipFile(source.stream) as archive:
            members = [
                member
                for member in archive.infolist()
                if member.filename.endswith(".json") and not member.filename.startswith("__MACOSX")
            ]
            if not members:
                raise WebonError(f"{source.label} is not a ROR dump: it holds no .json file")
            member = max(members, key=lambda member: member.filename.endswith("_schema_v2.json"))
            if member.file_size > limits.MAX_FILE_BYTES:
                raise limits.too_large(f"{source.label}, unpacked,", limits.MAX_FILE_BYTES)
            with archive.open(member) as stream:
                yield from json_records(Source(stream, source.label, ".json"), "utf-8")
    except (zipfile.BadZipFile, NotImplementedError, RuntimeError) as error:
        raise WebonError(f"{source.label} is not a readable zip file: {error}") from error


def _pairs(line: int, record: dict[str, Any]) -> Iterator[Pair]:
    if "names" not in record:
        record = _in_second_schema(record)
    places = [location["geonames_details"] for location in record.get("locations") or ()]
    local = any(place.get("country_code") in _CHINESE_SPEAKING for place in places)
    chinese = [name for name in record["names"] if _is_chinese(name, local)]
    # An alias is often a former name, whose English was another one.
    chinese = [name for name in chinese if _is_official(name)] or [
        name for name in chinese if "alias" in name["types"]
    ]
    english = _english(record["names"]) if chinese and record.get("status") != "withdrawn" else None
    if english is None:
        return
    for place in places:  # ROR files a company as "Name (Country)"
        english = english.removesuffix(f" ({place.get('country_name')})")
    for name in chinese:
        yield Pair(
            line, name["value"], english, {"ror": record["id"], "status": record.get("status", "active")}
        )


def _in_second_schema(record: dict[str, Any]) -> dict[str, Any]:
    names = [{"value": record["name"], "lang": None, "types": ["ror_display"]}]
    names += [
        {"value": item["label"], "lang": item["iso639"], "types": ["label"]} for item in record["labels"]
    ]
    names += [{"value": alias, "lang": None, "types": ["alias"]} for alias in record.get("aliases") or ()]
    return {**record, "names": names, "locations": [{"geonames_details": record.get("country") or {}}]}


def _is_official(name: dict[str, Any]) -> bool:
    return "label" in name["types"] or "ror_display" in name["types"]


def _is_chinese(name: dict[str, Any], local: bool) -> bool:
    """Japanese names are written in the same characters, so one without a language needs a Chinese seat."""
    in_chinese = name.get("lang") == "zh" or (local and not name.get("lang"))
    return in_chinese and bool(HAN.search(name["value"])) and not _KANA_OR_HANGUL.search(name["value"])


def _english(names: list[dict[str, Any]]) -> str | None:
    usable = [
        name
        for name in names
        if _is_official(name)
        and name.get("lang") in ("en", None)
        and re.search("[A-Za-z]", name["value"])
        and not HAN.search(name["value"])
    ]
    best = max(
        usable, key=lambda name: (name.get("lang") == "en", "ror_display" in name["types"]), default=None
    )
    return best["value"] if best else None
