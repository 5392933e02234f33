"""The base of every backend that reaches the network."""

import re
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self
from urllib.parse import urlsplit

from webon.config import BackendSettings, Config, check_url, variable_prefix
from webon.net.redaction import public_url
from webon.search.protocol import Query, Snippet

if TYPE_CHECKING:
    from webon.net.http import Http, Reply

_QUOTES = re.compile('["“”„‟＂\\\\]')
_CLUE_WORD = re.compile(r"[^\W_]+(?:['&-][^\W_]+)*")


class Rate(NamedTuple):
    """At most `requests` in any `seconds`."""

    requests: int
    seconds: float

    @classmethod
    def evenly(cls, per_minute: float) -> Self:
        """With no bursts."""
        return cls(1, 60 / per_minute)


class RemoteBackend(ABC):
    """Builds requests and parses replies. Sending, pacing, counting, cleaning and caching are done for it."""

    name: ClassVar[str]
    default_url: ClassVar[str] = ""
    path: str = ""  # of the endpoint, under the address
    needs_key: ClassVar[bool] = False
    uses_clues: ClassVar[bool] = True
    may_store: ClassVar[bool] = True  # whether its terms let results be cached and recorded
    default_pages: ClassVar[int] = 1
    rate: Rate = Rate(1, 1.0)
    rate_group: ClassVar[str] = ""  # names a limit that several backends share

    def __init__(self, settings: BackendSettings, http: "Http") -> None:
        self.url = settings.url or self.default_url
        self.key = settings.key or ""
        self.pages = settings.pages or self.default_pages
        self.stores = self.may_store if settings.store is None else settings.store
        per_minute = settings.requests_per_minute
        self.chosen_rate = Rate.evenly(per_minute) if per_minute else None
        self.http = http

    @classmethod
    def configured(cls, config: Config, url: str = "", admit: Callable[[float], None] = time.sleep) -> Self:
        """The backend with the user's settings. `url`, from its spec, comes before theirs."""
        from webon.net.http import Http

        settings = config.backend(cls.name)
        if url:
            settings = replace(settings, url=check_url(url, f"what follows `{cls.name}:`"))
        return cls(settings, Http(config.network, contact=config.contact, admit=admit))

    @property
    def rate_in_force(self) -> Rate:
        return self.chosen_rate or self.rate

    @property
    def rate_key(self) -> str:
        """Equal for backends that share a limit."""
        return self.rate_group or f"{self.name} {urlsplit(public_url(self.url)).netloc}"

    @abstractmethod
    def search(self, query: Query) -> Iterable[Snippet]:
        """Nothing for a miss. What was yielded before an error is used, but not cached."""

    def check(self, reply: "Reply") -> None:  # noqa: B027 (optional)
        """Raise for the service's own ways of failing. The usual HTTP statuses are handled afterwards."""

    def lacks(self) -> str:
        """What the user must supply before this backend can search, if anything."""
        prefix, table = variable_prefix(self.name), f"[backend.{self.name}]"
        if not self.url:
            return f"an address: pass {self.name}:URL, or set {prefix}URL, or url in {table}"
        if self.needs_key and not self.key:
            return f"a key: set {prefix}KEY, or key in {table}"
        return ""

    def advice(self) -> str:
        """What would make it work better, if anything."""
        return ""

    def get(self, params: Mapping[str, Any], headers: Mapping[str, str] | None = None) -> Any:
        """The JSON reply to a GET request."""
        return self.http.send_json(self._endpoint(), params=params, headers=headers, check=self.check)

    def post(self, body: Mapping[str, Any], headers: Mapping[str, str] | None = None) -> Any:
        """The JSON reply to a POST request with a JSON body."""
        return self.http.send_json(self._endpoint(), body=body, headers=headers, check=self.check)

    @staticmethod
    def phrase(query: Query) -> str:
        """The name in quotes and then its clues, with nothing that a search engine takes for an operator."""
        name = " ".join(_QUOTES.sub(" ", query.name).split())
        # Some engines read commands such as `!g` or `site:x` even inside quotes.
        name = re.sub(r"(?:^|(?<= ))[!:<?+-]+", "", name).replace(":", " ")
        clues = [word.lower() for clue in query.clues for word in _CLUE_WORD.findall(clue)]
        return " ".join([f'"{name}"', *clues])

    def _endpoint(self) -> str:
        parts = urlsplit(self.url)
        if not self.path:
            return self.url
        # Users paste the site, the whole endpoint, or a start of it such as /v1.
        base = parts.path.rstrip("/")
        starts = (self.path[:end] for end in range(len(self.path), 1, -1) if self.path[end : end + 1] in "/")
        overlap = next((start for start in starts if base.endswith(start)), "")
        return parts._replace(path=base.removesuffix(overlap) + self.path).geturl()
