"""The one way out to the network: JSON over HTTP, with deadlines, a size cap and retries."""

import json
import math
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from email.utils import mktime_tz, parsedate_tz
from functools import partial
from typing import Any
from urllib.parse import quote, urlsplit

import requests
from urllib3.exceptions import MaxRetryError, ReadTimeoutError

from webon.config import NetworkSettings
from webon.search.background import in_background
from webon.search.cleaning import plain_text
from webon.search.connecting import PromptAdapter
from webon.search.failures import BusyError, RefusedError, ServiceError, TimedOutError, UnreachableError
from webon.search.redaction import Redactor, public_url
from webon.version import __version__

FIRST_BACKOFF = 0.5
LONGEST_WAIT = 60.0
_LONGEST_DETAIL = 200


@dataclass(frozen=True)
class Reply:
    """`body` is the parsed JSON, or None where the server sent something else."""

    status: int
    headers: Mapping[str, str]
    body: Any

    def field(self, *path: str) -> Any:
        """The value under these nested keys, or None."""
        value = self.body
        for key in path:
            value = value.get(key) if isinstance(value, dict) else None
        return value

    @property
    def detail(self) -> str:
        """The server's own words on what went wrong, from wherever services tend to put them."""
        places = ("error detail", "error info", "error message", "error", "errors", "message", "msg")
        value = next(filter(None, (self.field(*place.split()) for place in places)), "")
        if isinstance(value, list):
            value = value[0].get("title", value[0]) if isinstance(value[0], dict) else value[0]
        return str(value)

    @property
    def summary(self) -> str:
        return f"HTTP {self.status}: {self.detail}" if self.detail else f"HTTP {self.status}"

    @property
    def retry_after(self) -> float | None:
        """The seconds that the Retry-After header asks for, given there as a number or a date."""
        text = self.headers.get("Retry-After", "")
        try:
            date = parsedate_tz(text)
            seconds = mktime_tz(date) - time.time() if date else float(text)
        except (ValueError, OverflowError):
            return None
        return max(seconds, 0.0) if math.isfinite(seconds) else None


class Http:
    """A client for one service. Every failure is a `ServiceError` whose message holds no secret.

    `admit(delay)` is called before each attempt; it waits at least that long, or raises to refuse.
    """

    def __init__(
        self,
        settings: NetworkSettings | None = None,
        *,
        contact: str | None = None,
        admit: Callable[[float], None] = time.sleep,
    ) -> None:
        self.settings = settings or NetworkSettings()
        self.contact = contact
        self.admit = admit
        self._session = requests.Session()
        self._session.headers["Accept"] = "application/json"
        self._session.headers["User-Agent"] = f"webon/{__version__}"
        for scheme in ("http://", "https://"):
            self._session.mount(scheme, PromptAdapter())

    @property
    def contact_header(self) -> dict[str, str]:
        """A User-Agent that names the operator, for the services that ask for one."""
        if not self.contact:
            return {}
        return {"User-Agent": f"webon/{__version__} ({quote(self.contact, safe=' @:/;,+=?&#%')})"}

    def send_json(
        self,
        url: str,
        *,
        params: Mapping[str, Any] | None = None,
        body: Any = None,
        headers: Mapping[str, str] | None = None,
        check: Callable[[Reply], None] | None = None,
    ) -> Any:
        """POST `body` as JSON, or GET where there is none, and return the parsed reply.

        `check` sees each reply first, to raise for the failures that only this service has.
        """
        attempt, delay = 0, 0.0
        while True:
            self.admit(delay)
            try:
                reply = self._exchange(url, params, body, headers)
                if check:
                    check(reply)
                _check_status(reply)
                return reply.body
            except ServiceError as error:
                asked = error.retry_after if isinstance(error, BusyError) else math.inf
                if attempt == self.settings.retries or (asked or 0) > LONGEST_WAIT:
                    redact = Redactor.for_request(url, headers or {}, body, self.settings.proxy)
                    error.args = (_short(redact(plain_text(redact(str(error))))),)
                    raise error from None
                delay = max(asked or 0, min(FIRST_BACKOFF * 2**attempt, LONGEST_WAIT))
                attempt += 1

    def close(self) -> None:
        self._session.close()

    def _exchange(self, url: str, params: Any, body: Any, headers: Any) -> Reply:
        # A socket's time-out restarts with every byte, so a dripping reply needs a deadline of its own.
        allowed = self.settings.connect_timeout + self.settings.timeout
        download = partial(self._download, url, params, body, headers, time.monotonic() + allowed)
        try:
            return in_background(download).result(allowed)
        except (OSError, ValueError) as error:
            raise self._classified(error, url) from None

    def _download(self, url: str, params: Any, body: Any, headers: Any, deadline: float) -> Reply:
        proxy = self.settings.proxy
        content = bytearray()
        with self._session.request(
            "GET" if body is None else "POST",
            url,
            params=params,
            json=body,
            headers=headers,
            # With no auth at all, requests would put a ~/.netrc login in place of our key.
            auth=None if urlsplit(url).username else lambda request: request,
            proxies={"http": proxy, "https": proxy} if proxy else None,
            timeout=(self.settings.connect_timeout, self.settings.timeout),
            allow_redirects=False,  # a redirect would carry the name and the key to another host
            stream=True,
            hooks={"response": _leave_redirect_unread},
        ) as response:
            for chunk in response.iter_content(16384):
                content += chunk
                if len(content) > self.settings.max_reply_mb * 1e6:
                    raise ServiceError(f"the reply is larger than {self.settings.max_reply_mb:g} MB")
                if time.monotonic() > deadline:
                    raise TimeoutError
        try:
            parsed = json.loads(content)
        except (ValueError, RecursionError):
            parsed = None
        return Reply(response.status_code, response.headers, parsed)

    def _classified(self, error: Exception, url: str) -> ServiceError:
        """In our own words: those of requests hold the whole URL, and with it the name and any secret."""
        kinds, host = requests.exceptions, urlsplit(public_url(url)).netloc
        cause = error.args[0] if error.args else None
        if isinstance(error, kinds.ProxyError):
            return UnreachableError(f"cannot reach {host} through the proxy")
        if isinstance(error, kinds.SSLError):
            return UnreachableError(f"no secure connection to {host}: its certificate or TLS is at fault")
        if isinstance(cause, MaxRetryError):
            return UnreachableError(f"cannot reach {host}")
        if isinstance(error, kinds.Timeout | TimeoutError) or isinstance(cause, ReadTimeoutError):
            return TimedOutError(f"timed out after {self.settings.timeout:g} s")
        if isinstance(error, kinds.ConnectionError | kinds.ChunkedEncodingError | kinds.ContentDecodingError):
            return BusyError("the reply was cut short")
        if "SOCKS" in str(error):
            return RefusedError("a SOCKS proxy needs the PySocks package")
        return ServiceError(f"the request to {host} could not be sent ({type(error).__name__})")


def _leave_redirect_unread(response: requests.Response, **_: Any) -> None:
    """requests reads a redirect's whole body even when told not to follow it, which would evade the cap."""
    response.headers.pop("Location", None)


def _check_status(reply: Reply) -> None:
    if reply.status in (401, 403):
        raise RefusedError(f"access was refused ({reply.summary})")
    if reply.status == 402:
        raise RefusedError(f"the quota is spent ({reply.summary})")
    if reply.status == 429:
        raise BusyError(f"too many requests ({reply.summary})", reply.retry_after)
    if reply.status == 408 or reply.status >= 500:
        raise BusyError(reply.summary, reply.retry_after)
    if 300 <= reply.status < 400:
        raise ServiceError(f"HTTP {reply.status}: redirects are not followed; set the final address")
    if reply.status >= 400:
        raise ServiceError(reply.summary)
    if reply.body is None:
        raise ServiceError("the reply is not JSON")


def _short(message: str) -> str:
    message = " ".join(message.split())
    return message if len(message) <= _LONGEST_DETAIL else message[:_LONGEST_DETAIL] + "..."
