"""A single request through requests, within its deadlines and its size cap."""

import json
import time
from functools import cache, partial
from typing import Any
from urllib.parse import urlsplit

import requests
from requests.adapters import HTTPAdapter
from requests.utils import should_bypass_proxies
from urllib3.exceptions import ConnectTimeoutError, MaxRetryError, ReadTimeoutError

from webon.config import NetworkSettings
from webon.net.background import in_background
from webon.net.failures import BusyError, RefusedError, ServiceError, TimedOutError, UnreachableError
from webon.net.redaction import public_url
from webon.net.reply import Reply
from webon.version import __version__


class Transport:
    def __init__(self, settings: NetworkSettings) -> None:
        self.settings = settings
        self._session = requests.Session()
        self._session.headers["Accept"] = "application/json"
        self._session.headers["User-Agent"] = f"webon/{__version__}"
        for scheme in ("http://", "https://"):
            self._session.mount(scheme, _PromptAdapter())

    def close(self) -> None:
        self._session.close()

    def exchange(self, url: str, params: Any, body: Any, headers: Any) -> Reply:
        # A socket's time-out restarts with every byte, so a dripping reply needs a deadline of its own.
        allowed = self.settings.connect_timeout + self.settings.timeout
        download = partial(self._download, url, params, body, headers, time.monotonic() + allowed)
        try:
            return in_background(download).result(allowed)
        except (OSError, ValueError) as error:
            raise self._classified(error, url) from None

    def _download(self, url: str, params: Any, body: Any, headers: Any, deadline: float) -> Reply:
        proxy = self.settings.proxy
        if proxy and should_bypass_proxies(url, None):
            proxy = None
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


class _PromptAdapter(HTTPAdapter):
    """Holds the whole of connecting to its time-out.

    A socket's own leaves out the name look-up, which can hang for half a minute on a machine that is
    offline, and starts afresh for each of a host's addresses.
    """

    def get_connection_with_tls_context(self, *arguments: Any, **keywords: Any) -> Any:
        pool: Any = super().get_connection_with_tls_context(*arguments, **keywords)
        pool.ConnectionCls = _with_deadline(type(pool).ConnectionCls)
        return pool


@cache
def _with_deadline(connection_class: Any) -> type:
    class PromptConnection(connection_class):
        def connect(self) -> None:
            try:
                in_background(super().connect).result(self.timeout)
            except TimeoutError:
                raise ConnectTimeoutError(self, "timed out while connecting") from None

    return PromptConnection
