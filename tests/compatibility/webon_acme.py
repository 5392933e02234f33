"""A plug-in written for release 1.0.0 from docs/backends.md. Its author will not change it, so nor may we."""

from webon.search import BusyError, Rate, RefusedError, RemoteBackend, ServiceError, Snippet


class AcmeBackend(RemoteBackend):
    name = "acme"
    default_url = "https://search.example.org"
    path = "/v1/find"
    needs_key = True
    may_store = True

    def search(self, query):
        reply = self.get({"q": self.phrase(query)}, {"X-Api-Key": self.key})
        for hit in reply["hits"]:
            yield Snippet(hit["url"], hit["title"], hit["text"])

    def check(self, reply):
        if reply.field("status") == "no credit":
            raise RefusedError("the quota is spent")


class PostingBackend(RemoteBackend):
    name = "posting"
    path = "/v1/post"
    may_store = False
    rate = Rate(requests=100, seconds=1)
    uses_clues = False

    def search(self, query):
        reply = self.post({"name": query.name, "clues": list(query.clues), "pages": self.pages})
        return [Snippet(url=hit["url"], title=hit["title"], text=hit["text"]) for hit in reply["hits"]]

    def check(self, reply):
        if reply.field("status") == "busy":
            raise BusyError("try again")
        if reply.field("status") == "broken":
            raise ServiceError("this search broke")


class ShelfBackend:
    """Needs no network."""

    name = "shelf"
    uses_clues = False

    def __init__(self, shelf="plain"):
        self.shelf = shelf

    def search(self, query):
        yield Snippet(
            f"https://example.org/{self.shelf}", "简介", f"{query.name}（Yunxi University）位于杭州。"
        )
