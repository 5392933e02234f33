"""Chinese Wikipedia: the English article linked from ours, and search snippets, in one request."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any
from urllib.parse import quote

from webon.names.normalize import name_key, normalize
from webon.net.plain_text import plain_text
from webon.search.backends.registries import is_english, same_name, statement, without_qualifier
from webon.search.backends.subjects import is_organization, is_same_body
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
            # Without the ~, a phrase matches in its own script only.
            "srsearch": self.phrase(Query(query.name)) + "~",
            "srprop": "snippet",
            "srlimit": 20,
        }
        extra = _link_request(query.name)
        namesakes: set[str] = set()
        for _ in range(self.pages):
            reply = self.call({**search, **extra})
            result = reply["query"]
            linked = list(_linked(result, query.name))
            # The snippet of a plant that has our name would offer its English just as its link does.
            namesakes |= {page["title"] for page in _pages(result) if _is_namesake(page)}
            namesakes -= {snippet.title for snippet in linked}
            if not query.is_variant:
                yield from linked
            yield from (_mention(hit) for hit in result["search"] if hit["title"] not in namesakes)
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
        "prop": "langlinks|pageprops|categories|extracts",
        "clshow": "!hidden",
        "cllimit": "max",
        "exintro": 1,
        "explaintext": 1,
        "exchars": 500,
        "ppprop": "disambiguation",
        "lllang": "en",
        "lllimit": "max",
        "redirects": 1,
        "converttitles": 1,
    }


def _pages(result: Any) -> list[Any]:
    pages = result.get("pages", ())
    return list(pages.values() if isinstance(pages, dict) else pages)  # an old mirror gives a map


def _linked(result: Any, name: str) -> Iterator[Snippet]:
    # The wiki's conversion changes words as well as characters: 悉尼大学 is 雪梨大學.
    spellings = [name]
    spellings += [step["to"] for step in result.get("converted", ()) if same_name(step["from"], name)]
    targets = {
        step["to"]
        for step in result.get("redirects", ())
        if not step.get("tofragment") and any(same_name(step["from"], one) for one in spellings)
    }
    targets |= {step["to"] for step in result.get("converted", ()) if step["from"] in targets}
    for page in _pages(result):
        title, english = page.get("title"), _english(page)
        if not english or "disambiguation" in page.get("pageprops", {}):
            continue
        if any(same_name(title, one) for one in spellings):
            is_ours = _is_body(page)
        else:
            is_ours = title in targets and any(_is_article_of(one, page) for one in spellings)
        if is_ours:
            chinese = title if same_name(title, name) else f"{name} → {title}"
            yield replace(statement(_address(title), chinese, without_qualifier(english, name)), title=title)


def _english(page: Any) -> str:
    links = (link.get("title") or link["*"] for link in page.get("langlinks", ()) if link["lang"] == "en")
    return next((title for title in links if is_english(title) and not _NOT_A_NAME.search(title)), "")


def _is_body(page: Any) -> bool:
    categories = [category["title"] for category in page.get("categories", ())]
    return is_organization(page["title"], page.get("extract", ""), categories)


def _is_namesake(page: Any) -> bool:
    return any(part in page for part in ("extract", "categories", "langlinks")) and not _is_body(page)


def _is_article_of(name: str, page: Any) -> bool:
    lead = page.get("extract", "")
    # A mirror may give neither opening nor categories, and then the legal name's redirect is the only sign.
    is_bare = not lead and "categories" not in page
    opens_with_body = name_key(lead).startswith(name_key(name)) and is_organization(name, lead, ())
    return is_same_body(name, page["title"], lead) and (is_bare or opens_with_body or _is_body(page))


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
