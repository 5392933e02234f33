"""The manners and the error form that all Wikimedia sites share."""

from collections.abc import Mapping
from typing import Any

from webon.config import BackendSettings
from webon.net.failures import BusyError, ServiceError
from webon.net.http import Http, Reply
from webon.search.remote import Rate, RemoteBackend

_PASSING = ("maxlag", "ratelimited", "cirrussearch-too-busy-error", "cirrussearch-backend-error")


class WikimediaBackend(RemoteBackend):
    path = "/w/api.php"
    uses_clues = False
    rate_group = "wikimedia"

    def __init__(self, settings: BackendSettings, http: Http) -> None:
        super().__init__(settings, http)
        self.rate = Rate(1, 0.31) if http.contact else Rate(10, 61.0)
        if self.url.endswith("/api.php"):  # a mirror may keep it elsewhere than under /w
            self.path = ""

    def advice(self) -> str:
        if self.http.contact:
            return ""
        return "Wikimedia allows 10 requests a minute, or 200 with your e-mail or URL in WEBON_CONTACT"

    def call(self, params: Mapping[str, Any]) -> Any:
        return self.get({"format": "json", **params}, self.http.contact_header)

    def check(self, reply: Reply) -> None:
        if reply.status == 200 and reply.field("error"):
            if reply.field("error", "code") in _PASSING:
                raise BusyError(reply.detail, reply.retry_after)
            raise ServiceError(reply.detail)
