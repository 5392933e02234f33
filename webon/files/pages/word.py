"""The text of a Word document.

It walks python-docx's elements, because that library's `text` leaves out tracked insertions, content
controls and text boxes, and its `cells` repeats the merged ones.
"""

from collections.abc import Iterator
from typing import Any

from webon.files import limits
from webon.files.office import check_unpacked_size, explaining_damage
from webon.files.pages.grid import GridCell, page_text, row_lines, set_apart, spread
from webon.files.source import Source

_W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
# Deleted text, phonetic guides, tab stops, and the second copy of a text box that is kept for old programs.
_UNSEEN = ("del", "moveFrom", "rt", "pPr", "Fallback")


def word_text(source: Source) -> str:
    import docx

    with explaining_damage(source, ".docx document"):
        check_unpacked_size(source)
        document = docx.Document(source.stream)
        body = _lines(document.element.body, source.label)
        headers, footers = (_margin(document, kind, source.label) for kind in ("header", "footer"))
    text = page_text([*headers, *body, *footers])
    if len(text.encode()) > limits.MAX_PAGE_BYTES:
        raise limits.too_large(f"the text of {source.label}", limits.MAX_PAGE_BYTES)
    return text


def word_tables(source: Source) -> list[list[list[str]]]:
    """Each table's rows. A cell keeps its line breaks."""
    import docx

    with explaining_damage(source, ".docx document"):
        check_unpacked_size(source)
        return list(_tables(docx.Document(source.stream).element.body, source.label))


def _tables(container: Any, label: str) -> Iterator[list[list[str]]]:
    for table in _within(container, "tbl"):
        if inner := list(_tables(table, label)):  # then this one is only a frame
            yield from inner
        else:
            yield spread([list(_cells(row, label)) for row in _within(table, "tr")], label, str.strip)


def _margin(document: Any, kind: str, label: str) -> list[str]:
    """The page headers or the footers, each once however many sections repeat it."""
    keys = dict.fromkeys(document.element.xpath(f"//w:{kind}Reference/@r:id"))
    parts = document.part.related_parts
    texts = dict.fromkeys(tuple(_lines(parts[key].element, label)) for key in keys if key in parts)
    return [line for text in texts for line in text]


def _name(element: Any) -> str:
    return str(element.tag).rpartition("}")[2]


def _within(element: Any, *names: str) -> Iterator[Any]:
    """The outermost visible elements with these names, whatever they are wrapped in."""
    for child in element:
        if _name(child) in names:
            yield child
        elif _name(child) not in _UNSEEN and not _is_hidden(child):
            yield from _within(child, *names)


def _is_hidden(element: Any) -> bool:
    return element.tag == f"{_W}r" and _setting(element, "rPr", "vanish") in ("", "1", "true", "on")


def _setting(element: Any, group: str, name: str) -> str | None:
    found = element.find(f"{_W}{group}/{_W}{name}")
    return None if found is None else str(found.get(f"{_W}val", ""))


def _lines(container: Any, label: str) -> list[str]:
    lines: list[str] = []
    size = 0
    for block in _within(container, "p", "tbl"):
        more = _paragraph(block, label) if _name(block) == "p" else _table(block, label)
        size += sum(map(len, more))
        if size > limits.MAX_PAGE_BYTES:
            raise limits.too_large(f"the text of {label}", limits.MAX_PAGE_BYTES)
        lines += more
    return lines


def _paragraph(paragraph: Any, label: str) -> list[str]:
    pieces, boxes = [], []
    for part in _within(paragraph, "t", "txbxContent", *_CHARACTERS):
        if _name(part) == "txbxContent":
            boxes += _lines(part, label)
        else:
            pieces.append(_CHARACTERS.get(_name(part)) or part.text or "")
    return [line.strip() for line in "".join(pieces).split("\n") if line.strip()] + boxes


def _table(table: Any, label: str) -> list[str]:
    rows = [list(_cells(row, label)) for row in _within(table, "tr")]
    cells = [cell for row in rows for cell in row]
    if len(cells) == 1 or any("" in cell.lines for cell in cells):  # a frame around text or other tables
        return [line for cell in cells for line in cell.lines]
    return set_apart(row_lines(spread(rows, label)))


def _cells(row: Any, label: str) -> Iterator[GridCell]:
    if skipped := _count(_setting(row, "trPr", "gridBefore")):
        yield GridCell(columns=skipped)
    for cell in _within(row, "tc"):
        continues = _setting(cell, "tcPr", "vMerge") in ("", "continue")
        columns = _count(_setting(cell, "tcPr", "gridSpan")) or 1
        yield GridCell([] if continues else _lines(cell, label), columns)


def _count(value: str | None) -> int:
    return int(value) if value and value.isdecimal() else 0
