"""Markup that is left in a name when it is copied from a page, a terminal or a chat."""

import html
import re

_COLOUR_CODE = re.compile(
    r"(?:\x1b\[|\x9b)[0-?]*[ -/]*[@-~]|(?:\\e|\\033|\\x1b|\^\[)?\[[0-9;]{1,12}m|§[0-9a-fk-or]"
)
# "<Yunxi University>" is no tag: an attribute needs a value.
_VALUE = r"""(?:"[^"<>]*"|'[^'<>]*'|[^\s<>]+)"""
_TAG = re.compile(
    rf"</?(?:[a-z][a-z0-9:]*|[A-Z][0-9]?|BR|TD|EM|DIV|FONT|SPAN|STRONG)(?:={_VALUE})?(?:\s+[\w-]+={_VALUE})*\s*/?>"
)
_BREAK = re.compile(r"<(?:br\s*/?|/p|/li|/div|/td)>", re.IGNORECASE)
_FORUM_TAG = re.compile(
    r"\[/?(?:[biu]|color|size|font|url)(?:=[^][]*)?\]|\[/(?:COLOR|[BIU])\]|\[COLOR[= ][^][]*\]"
)
_ENTITY = re.compile(r"&(?:amp;)?(?:[A-Za-z][A-Za-z0-9]{1,30};|#[0-9]{1,7};|#[xX][0-9A-Fa-f]{1,6};|nbsp)")
_LINK = re.compile(r"\[([^][]+)\]\((?:https?://|[./#])[^()\s]*\)")
_EMPHASIS = re.compile(r"(\*\*|__|~~|`)(.+?)\1")


def without_markup(text: str) -> str:
    """No tags, entities, colour codes or Markdown marks. A tag that ends a line becomes a line break."""
    text = _ENTITY.sub(lambda match: html.unescape(html.unescape(match[0])), text.replace("_x000D_", ""))
    text = _FORUM_TAG.sub("", _TAG.sub("", _BREAK.sub("\n", _COLOUR_CODE.sub("", text))))
    return _EMPHASIS.sub(r"\2", _LINK.sub(r"\1", text)).strip()
