"""Cutting a service's snippets down to plain text of a bounded length."""

from webon.net.plain_text import plain_text, printable
from webon.search.protocol import Snippet

LONGEST_TEXT = 4000


def cleaned(snippet: Snippet, backend: str) -> Snippet:
    text = plain_text(snippet.text[: 4 * LONGEST_TEXT])
    if len(text) > LONGEST_TEXT or len(snippet.text) > 4 * LONGEST_TEXT:
        text = text[:LONGEST_TEXT] + "..."
    return Snippet(
        url="%20".join(printable(snippet.url).split()),
        title=plain_text(snippet.title[:LONGEST_TEXT]).replace("\n", " "),
        text=text,
        backend=backend,
        stated=plain_text(snippet.stated).replace("\n", " "),
    )
