"""Turning what a service sent into plain text that is safe to store and to print."""

import re

_BLOCKS = "blockquote|br|dd|div|dl|dt|h[1-6]|hr|li|ol|p|table|td|th|tr|ul"
_INLINE = "a|b|cite|code|em|font|i|img|mark|script|small|span|strong|style|sub|sup|u|wbr"
_TAG = rf"""/?(?:{_BLOCKS}|{_INLINE})(?:\s+[\w-]+=(?:"[^"<]*"|'[^'<]*'|[^\s<>"']+))*\s*/?>"""
_ENTITY = r"(?:[A-Za-z][A-Za-z0-9]{1,30}|#[0-9]{1,7}|#[xX][0-9A-Fa-f]{1,6});"
_MARKUP = re.compile(f"<{_TAG}|&{_ENTITY}", re.IGNORECASE)
# Snippets mix markup with plain text, in which "R&D" and "<Yunxi University>" must survive.
_LITERAL = re.compile(f"<(?!{_TAG})|&(?!{_ENTITY})", re.IGNORECASE)
_TERMINAL_COMMAND = re.compile(r"(?:\x1b\[|\x9b)[0-?]*[ -/]*[@-~]|\x1b\][^\x07\x1b]*(?:\x07|\x1b\\)")
_INVISIBLE = re.compile(
    "[\x00-\x08\x0e-\x1f\x7f-\x9f\xad\u061c\u200b-\u200f\u202a-\u202e\u2060-\u2069\ud800-\udfff\ufeff]"
)


def plain_text(text: str) -> str:
    """No tags, entities or control characters. Line breaks stay, as layout is evidence."""
    text = printable(text)
    if _MARKUP.search(text):
        text = printable(_without_markup(text))
    return "\n".join(filter(None, (" ".join(line.split()) for line in text.splitlines())))


def printable(text: str) -> str:
    return _INVISIBLE.sub("", _TERMINAL_COMMAND.sub("", text))


def _without_markup(text: str) -> str:
    from bs4 import BeautifulSoup

    escaped = _LITERAL.sub(lambda match: f"&#{ord(match[0])};", text)
    escaped = re.sub(rf"</?(?:{_BLOCKS})\b", lambda match: "\n" + match[0], escaped, flags=re.IGNORECASE)
    # Inline tags go without leaving a space: highlighting often splits a Chinese name.
    return BeautifulSoup(f"<div>{escaped}</div>", "html.parser").get_text()
