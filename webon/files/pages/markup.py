"""The visible text of HTML.

It follows the tags as they come and builds no tree: tree builders nest unclosed cells in each other, and
let a stray end tag in a cell close the whole table.
"""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser
from itertools import groupby

from webon.errors import WebonError
from webon.files import limits
from webon.files.pages.grid import GridCell, page_text, row_lines, set_apart, spread
from webon.files.pages.page import Page

_START = re.compile(r"[\s\ufeff]*(<\?xml[^>]*>\s*)?<(!doctype html|html|head|body|table|!--)", re.IGNORECASE)
_BLOCK = re.compile(
    "address|article|aside|blockquote|body|br|button|caption|center|d[dlt]|details|div|fieldset|figcaption"
    "|figure|footer|form|h[1-6r]|head|header|legend|li|main|nav|[ou]l|option|p|pre|section|summary"
    "|table|t[dhr]|tbody|tfoot|thead"
)
_ROW_GROUPS = ("thead", "tbody", "tfoot")
_MOST_COLUMNS, _MOST_ROWS = 1000, 65_534  # that one cell spans, by the HTML standard
# Set by hand: a wrapped name or address stays below these, and an article or a menu does not.
_LONG_TEXT, _MANY_LINES, _LONG_LIST = 300, 8, 100
_FEWEST_DATA_ROWS = 3
# Stands for a line break in the source, which is a space in running text but may wrap a name in a cell.
_SOFT_BREAK = "\u2028"


def starts_as_html(text: str) -> bool:
    return bool(_START.match(text))


def html_page(markup: str, url: str, label: str) -> Page:
    parser = _VisibleText(label)
    try:
        parser.feed(markup)
        parser.close()
    except (AssertionError, ValueError) as error:  # how html.parser rejects a declaration or a reference
        raise WebonError(f"{label} is not readable as HTML: {str(error)[:80]}") from error
    text = page_text(parser.lines).replace(_SOFT_BREAK, " ")
    return Page(parser.canonical or url, " ".join("".join(parser.title).split()), text)


@dataclass
class _OpenTable:
    around: list[str]  # the lines that it stands in
    rows: list[list[GridCell]] = field(default_factory=list)
    group_start: int = 0
    in_row: bool = False
    is_layout: bool = False

    def start_row(self) -> None:
        self.rows.append([])
        self.in_row = True

    def end_group(self) -> None:
        """A rowspan stops at the end of its thead or tbody."""
        for number in range(self.group_start, len(self.rows)):
            for cell in self.rows[number]:
                cell.rows = min(cell.rows, len(self.rows) - number)
        self.group_start, self.in_row = len(self.rows), False


class _VisibleText(HTMLParser):
    def __init__(self, label: str) -> None:
        super().__init__()
        self.lines: list[str] = []
        self.title: list[str] = []
        self.canonical = ""
        self._label = label
        self._into = self.lines  # or the lines of the open cell
        self._pieces: list[str] = []
        self._tables: list[_OpenTable] = []
        self._table_size = 0
        self._unseen = ""  # the element whose text is being left out
        self._templates = 0
        self._in_pre = self._titled = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "template":
            self._templates += 1
        if self._templates:
            return
        if tag in ("script", "style", "title", "svg", "rt", "rp"):
            if self._unseen != "svg":
                self._unseen = tag
        elif tag == "link" and not self.canonical:
            given = {name: value or "" for name, value in attrs}
            if "canonical" in given.get("rel", "").split() and re.match("https?://", given.get("href", "")):
                self.canonical = given["href"]
        elif _BLOCK.fullmatch(tag):
            self._end_line()
            if tag == "pre":
                self._in_pre = True
            if tag == "table":
                self._start_table()
            elif self._tables:
                self._start_in_table(self._tables[-1], tag, dict(attrs))

    def handle_startendtag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.handle_starttag(tag, attrs)
        if tag not in ("table", "tr", "td", "th"):  # browsers ignore the slash
            self.handle_endtag(tag)

    def handle_endtag(self, tag: str) -> None:
        if self._templates:
            if tag == "template":
                self._templates -= 1
        elif tag == self._unseen or tag == "ruby":
            if tag == "title":
                self._titled = True
            self._unseen = ""
        elif _BLOCK.fullmatch(tag):
            self._end_line()
            if tag in ("pre", "td", "th"):
                self._in_pre = False
            if self._tables:
                self._end_in_table(self._tables[-1], tag)

    def handle_data(self, data: str) -> None:
        if self._unseen == "title" and not self._titled:
            self.title.append(data)
        elif not self._unseen and not self._templates:
            self._pieces.append(data)

    def close(self) -> None:
        super().close()
        self._end_line()
        while self._tables:
            self._end_table()

    def _end_line(self) -> None:
        self._unseen = ""  # an unclosed title, svg or rt must not hide the rest of the page
        parts = "".join(self._pieces).split("\n")
        self._pieces.clear()
        if self._in_pre:
            self._into += [part.rstrip(" ") for part in parts if part.strip()]
        elif line := _SOFT_BREAK.join(filter(None, (" ".join(part.split()) for part in parts))):
            self._into.append(line)

    def _start_table(self) -> None:
        if self._tables and self._into is self._tables[-1].around:  # in no cell, so the last one is unclosed
            self._end_table()
        if self._tables:
            self._tables[-1].is_layout = True
        self._tables.append(_OpenTable(self._into))

    def _start_in_table(self, table: _OpenTable, tag: str, attributes: dict[str, str | None]) -> None:
        if tag in ("td", "th"):
            if not table.in_row:
                table.start_row()
            columns = _span(attributes.get("colspan"), _MOST_COLUMNS) or 1
            cell = GridCell([], columns, _span(attributes.get("rowspan"), _MOST_ROWS) or _MOST_ROWS)
            table.rows[-1].append(cell)
            self._into = cell.lines
        elif tag == "tr":
            table.start_row()
            self._into = table.around
        elif tag in (*_ROW_GROUPS, "caption"):
            table.end_group()
            self._into = table.around
        elif tag == "dt":  # a term and its definition need a line each
            table.is_layout = True

    def _end_in_table(self, table: _OpenTable, tag: str) -> None:
        if tag == "table":
            self._end_table()
        elif tag in ("td", "th", "tr", *_ROW_GROUPS):
            self._into = table.around
            if tag == "tr":
                table.in_row = False
            elif tag in _ROW_GROUPS:
                table.end_group()

    def _end_table(self) -> None:
        table = self._tables.pop()
        lines = _table_lines(table, self._label)
        self._table_size += sum(len(line) + 1 if not table.is_layout else 1 for line in lines)
        if self._table_size > limits.MAX_PAGE_BYTES:  # spans make much text of little markup
            raise limits.too_large(f"the text of {self._label}", limits.MAX_PAGE_BYTES)
        self._into = table.around
        self._into += lines


def _span(value: str | None, most: int) -> int:
    match = re.match(r"\s*\+?([0-9]{1,9})", value or "")
    return min(int(match[1]), most) if match else 1


def _table_lines(table: _OpenTable, label: str) -> list[str]:
    rows = table.rows
    prose = [any(map(_is_prose, row)) for row in rows]
    data_rows = sum(len(row) > 1 and not is_prose for row, is_prose in zip(rows, prose, strict=True))
    # One long description does not turn a table of facts into layout: it costs only its own row.
    mostly_prose = any(prose) and data_rows < max(_FEWEST_DATA_ROWS, sum(prose))
    if table.is_layout or mostly_prose or sum(map(len, rows)) == 1:
        return [line for row in rows for cell in row for line in cell.lines]
    placed = spread(rows, label)
    width = max(map(len, placed), default=0)
    lines: list[str] = []
    for is_prose, numbers in groupby(range(len(rows)), prose.__getitem__):
        if is_prose:
            lines += [line for at in numbers for cell in rows[at] for line in cell.lines]
        else:
            lines += set_apart(row_lines([[""] * width, *(placed[at] for at in numbers)]))
    return lines


def _is_prose(cell: GridCell) -> bool:
    longest = _LONG_LIST if len(cell.lines) >= _MANY_LINES else _LONG_TEXT
    return len(cell.lines) > 1 and sum(map(len, cell.lines)) > longest
