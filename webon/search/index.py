"""A full-text index of the user's own pages, on tantivy."""

import json
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import tantivy

from webon.errors import WebonError
from webon.files.folders import replacing_folder
from webon.names.normalize import HAN_RANGES, fold, name_key
from webon.search.passages import OPENING

if TYPE_CHECKING:
    from webon.files.pages import Page

FORMAT_VERSION = 1
_MARKER = "webon-index.json"
_NOT_CHINESE = re.compile(f"[^{HAN_RANGES}]+")
_ENGLISH_WORD = re.compile("[A-Z][a-z]{2,}|[a-z]{3,}|[A-Z]{3,}(?![a-z])")
_LABELLED = re.compile("[英外]文(?:名|全称|全稱)")
_HAS_LABEL = "0label"
_WRITER_MEMORY = 200_000_000


def _characters(text: str) -> str:
    # Each character is a term, so a phrase query finds a name wherever a word boundary might have been.
    return " ".join(fold(_NOT_CHINESE.sub("", text)))


def _english_terms(text: str) -> list[str]:
    return [word[:OPENING].lower() for word in _ENGLISH_WORD.findall(text)]


def build_index(folder: Path, pages: Iterable["Page"]) -> int:
    """Index the pages and return their number. An older index is replaced only once the new one is whole."""
    with replacing_folder(folder, _MARKER, "index") as fresh:
        try:
            count = _write(fresh, pages)
        except ValueError as error:  # all that tantivy raises
            raise WebonError(f"cannot write the index {folder}: {error}") from error
        if not count:
            raise WebonError("there are no pages to index")
        (fresh / _MARKER).write_text(json.dumps({"format": FORMAT_VERSION, "pages": count}), encoding="utf-8")
    return count


def _write(folder: Path, pages: Iterable["Page"]) -> int:
    schema = tantivy.SchemaBuilder()
    for field in ("chinese", "heading"):
        schema.add_text_field(field, tokenizer_name="whitespace")
    schema.add_text_field("english", tokenizer_name="whitespace", index_option="freq")
    schema.add_bytes_field("page", stored=True)
    # One thread keeps the pages in order, and so the results of equal score.
    writer = tantivy.Index(schema.build(), path=str(folder)).writer(_WRITER_MEMORY, 1)
    count = 0
    for count, page in enumerate(pages, 1):  # noqa: B007
        whole = f"{page.title}\n{page.text}"
        document = tantivy.Document()
        document.add_text("chinese", _characters(whole))
        document.add_text("heading", _characters(page.title))
        labels = [_HAS_LABEL] if _LABELLED.search(whole) else []
        document.add_text("english", " ".join([*_english_terms(whole), *labels]))
        document.add_bytes(
            "page", json.dumps([page.url, page.title, page.text], ensure_ascii=False).encode(errors="replace")
        )
        writer.add_document(document)
    writer.commit()
    writer.wait_merging_threads()
    return count


class Index:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        try:
            version = json.loads((folder / _MARKER).read_bytes())["format"]
        except (OSError, ValueError, KeyError, TypeError):
            raise WebonError(f"{folder} is not a webon index; make one with `webon index build`") from None
        if version != FORMAT_VERSION:
            raise WebonError(f"the index {folder} has format {version}; this webon reads {FORMAT_VERSION}")
        try:
            index = tantivy.Index.open(str(folder))
            self._schema, self._searcher = index.schema, index.searcher()
        except ValueError as error:
            raise self._damaged(error) from error

    def _damaged(self, error: Exception) -> WebonError:
        return WebonError(f"the index {self._folder} cannot be read ({error}); build it again")

    def pages(self, name: str, clues: Sequence[str], limit: int) -> list[tuple[str, str, str]]:
        """URL, title and text of pages with the name's characters in a row. Clues only raise the rank."""
        query, should = tantivy.Query, tantivy.Occur.Should
        characters = _characters(name_key(name)).split()
        parts = [
            (tantivy.Occur.Must, query.const_score_query(self._phrase("chinese", characters), 1.0)),
            (should, query.const_score_query(self._phrase("heading", characters), 4.0)),
            (should, query.const_score_query(query.term_query(self._schema, "english", _HAS_LABEL), 2.0)),
            *(
                (should, query.term_query(self._schema, "english", term, "freq"))
                for term in _english_terms(" ".join(clues))
            ),
        ]
        try:
            hits = self._searcher.search(query.boolean_query(parts), limit, count=False).hits
            return [tuple(json.loads(self._searcher.doc(address)["page"][0])) for _, address in hits]
        except ValueError as error:
            raise self._damaged(error) from error

    def _phrase(self, field: str, characters: list[str]) -> tantivy.Query:
        if len(characters) == 1:
            return tantivy.Query.term_query(self._schema, field, characters[0])
        return tantivy.Query.phrase_query(self._schema, field, list(characters))
