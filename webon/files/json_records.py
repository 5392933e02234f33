"""The values of a JSON Lines file or of a JSON array, one at a time."""

import codecs
import json
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from webon.errors import WebonError
from webon.files import limits
from webon.files.decoding import UNDECODED, decoded_lines, undecoded_problem
from webon.files.source import Source
from webon.names.normalize import SURROGATE

JSON_SUFFIXES = (".jsonl", ".ndjson", ".json")
_BETWEEN_VALUES = re.compile(r"[\s,\ufeff]*")
_DECODER = json.JSONDecoder(strict=False)


class Record(NamedTuple):
    """A value and the line where it starts, or the reason why that line has none."""

    line: int
    value: Any
    problem: str = ""


def valid_text(text: str) -> str:
    """JSON escapes can spell half a character, which no file or database would take."""
    return SURROGATE.sub("\ufffd", text)


def json_records(source: Source, codec: str) -> Iterator[Record]:
    head = source.head(4096).decode(codec, "replace").lstrip("\ufeff \t\r\n")
    first, _, rest = head.partition("\n")
    array_a_line = first.rstrip().endswith("]") and rest.lstrip().startswith("[")
    if (head.startswith("[") and not array_a_line) or first.strip() == "{":
        return _Document(source, codec).records()
    return _line_records(source, codec)


def _line_records(source: Source, codec: str) -> Iterator[Record]:
    for number, line in enumerate(decoded_lines(source, codec), 1):
        if UNDECODED in line:
            yield Record(number, None, undecoded_problem(codec))
        elif line.strip():
            try:
                yield Record(number, _DECODER.decode(line.strip().removesuffix(",")))
            except (ValueError, RecursionError) as error:
                yield Record(number, None, _problem(error))


def _problem(error: Exception) -> str:
    return f"it is not valid JSON ({getattr(error, 'msg', 'too deep or too long')})"


class _Document:
    """An array, or objects laid out over several lines, parsed piece by piece: a dump may be huge."""

    def __init__(self, source: Source, codec: str) -> None:
        source.stream.seek(0)
        self._source, self._codec = source, codec
        self._decoder = codecs.getincrementaldecoder(codec)()
        self._text, self._position, self._line = "", 0, 1

    def records(self) -> Iterator[Record]:
        in_array = self._next_character() == "["
        if in_array:
            self._position += 1
        while (character := self._next_character()) not in ("", "]"):
            yield Record(self._line, self._next_value())
        self._position += len(character)
        is_closed = character == "]"
        if in_array != is_closed or self._next_character():
            raise self._error("the JSON array is cut short, or something follows it")

    def _next_character(self) -> str:
        while True:
            gap = _BETWEEN_VALUES.match(self._text, self._position)
            self._advance(gap.end() if gap else self._position)
            if self._position < len(self._text) or not self._read_more():
                return self._text[self._position : self._position + 1]

    def _next_value(self) -> Any:
        while True:
            try:
                value, end = _DECODER.raw_decode(self._text, self._position)
            except (ValueError, RecursionError) as error:
                if len(self._text) - self._position > limits.MAX_PAGE_BYTES:
                    what = f"the record at line {self._line} of {self._source.label} is broken or"
                    raise limits.too_large(what, limits.MAX_PAGE_BYTES) from error
                if not self._read_more():
                    raise self._error(_problem(error)) from error
            else:
                if end < len(self._text) or not self._read_more():  # a number may go on
                    self._advance(end)
                    return value

    def _advance(self, end: int) -> None:
        self._line += self._text.count("\n", self._position, end)
        self._position = end

    def _read_more(self) -> bool:
        block = self._source.stream.read(limits.MEGABYTE)
        if self._source.stream.tell() > limits.MAX_FILE_BYTES:
            raise limits.too_large(f"{self._source.label}, unpacked,", limits.MAX_FILE_BYTES)
        try:
            more = self._decoder.decode(block, final=not block)
        except UnicodeError as error:
            raise WebonError(f"{self._source.label}: {undecoded_problem(self._codec)}") from error
        if block:
            self._text, self._position = self._text[self._position :] + more, 0
        return bool(block)

    def _error(self, problem: str) -> WebonError:
        return WebonError(f"{self._source.label}, line {self._line}: {problem}")
