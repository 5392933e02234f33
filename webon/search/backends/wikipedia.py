"""Chinese Wikipedia: the English article linked from ours, and search snippets, in one request."""

import re
from collections.abc import Iterator
from typing import Any
from urllib.parse import quote

from webon.names.normalize import name_key, normalize
from webon.net.plain_text import plain_text
from webon.search.backends.registries import is_english, same_name, statement, without_qualifier
from webon.search.backends.wikimedia import WikimediaBackend
from webon.search.protocol import Query, Snippet

_NOT_A_NAME = re.compile(r"#|^Lists? of |^History of |\(disambiguation\)$")


class WikipediaBackend(WikimediaBackend):
    name = "wikipedia"
    default_url = "https://zh.wikipedia.org"

    def search(self, query: Query) -> Iterator[Snippet]:
        search = {
            "action": "query",
            "formatversion": 2,
            "maxlag": 5,
            "list": "search",
            "srsearch": self.phrase(query),
            "srprop": "snippet",
            "srlimit": 20,
        }
        extra = _link_request(query.name)
        for _ in range(self.pages):
            reply = self.call({**search, **extra})
            yield from _linked(reply["query"], query.name)
            yield from map(_mention, reply["query"]["search"])
            if "sroffset" not in reply.get("continue", {}):
                return
            extra = {"sroffset": reply["continue"]["sroffset"]}


def _link_request(name: str) -> dict[str, Any]:
    name = normalize(name)
    if re.search(r"[|#<>\[\]{}]", name):  # no title has these, and | would ask for another page
        return {}
    spellings = [name, name.replace("(", "（").replace(")", "）"), name.replace("(", " (")]
    return {
        "titles": "|".join(dict.fromkeys(spellings)),
        "prop": "langlinks|pageprops",
        "ppprop": "disambiguation",
        "lllang": "en",
        "lllimit": "max",
        "redirects": 1,
        "converttitles": 1,
    }


def _linked(result: Any, name: str) -> Iterator[Snippet]:
    pages = result.get("pages", ())
    for page in pages.values() if isinstance(pages, dict) else pages:  # an old mirror gives a map
        # A redirect can lead to a parent or a successor, so the page's own title must be our name.
        if not same_name(page.get("title"), name) or "disambiguation" in page.get("pageprops", {}):
            continue
        for link in page.get("langlinks", ()):
            english = link.get("title") or link["*"]
            if link["lang"] == "en" and is_english(english) and not _NOT_A_NAME.search(english):
                yield statement(_address(page["title"]), page["title"], without_qualifier(english, name))


def _mention(hit: Any) -> Snippet:
    # The service cuts snippets without a mark, even in the middle of a name.
    text = plain_text(hit.get("snippet") or "")
    if text and not name_key(text).startswith(name_key(hit["title"])):
        text = "... " + text
    if text and not text.endswith(("。", "！", "？", "）", ")")):
        text += " ..."
    return Snippet(_address(hit["title"]), hit["title"], text)


def _address(title: str) -> str:
    path = "".join(char if char.isalnum() else quote(char, safe="/:(),") for char in title.replace(" ", "_"))
    return f"https://zh.wikipedia.org/wiki/{path}"
