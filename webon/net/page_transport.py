"""A single anonymous GET of a stranger's page, over a connection to an address that has been checked."""

import socket
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import quote, urldefrag, urljoin, urlsplit

import requests
from requests.adapters import HTTPAdapter
from requests.utils import get_environ_proxies, select_proxy, should_bypass_proxies
from urllib3.exceptions import HTTPError
from urllib3.util.connection import create_connection

from webon.config import NetworkSettings
from webon.net.addresses import Endpoint, endpoint_of, may_connect
from webon.net.background import in_background
from webon.net.failures import NoPageError, PageError, PrivateAddressError
from webon.version import __version__

_HEADERS = {
    "User-Agent": f"webon/{__version__}",
    "Accept": "text/html, application/xhtml+xml, text/plain",
    "Accept-Encoding": "gzip, deflate",
}
_REDIRECTS = (301, 302, 303, 307, 308)
_LONGEST_URL = 4096


@dataclass
class Download:
    """`body` is unpacked. It is empty unless it was wanted, and `cut` if it went past the limit."""

    status: int = 0
    headers: Mapping[str, str] = field(default_factory=dict)
    location: str = ""
    body: bytes = b""
    cut: bool = False


def as_sent(url: str, base: str = "") -> str:
    """The URL as requests will send it, so that the rules judge the very host and path that are asked."""
    prepared = requests.PreparedRequest()
    with suppress(ValueError, HTTPError):
        prepared.prepare_url(urljoin(base, url), None)
        sent = urldefrag(prepared.url or "").url
        if endpoint_of(sent) and "@" not in urlsplit(sent).netloc and len(sent) <= _LONGEST_URL:
            return sent
    raise NoPageError("not an http(s) address without a login")


def resolve(endpoint: Endpoint) -> list[str]:
    found = socket.getaddrinfo(*endpoint, type=socket.SOCK_STREAM)
    return list(dict.fromkeys(str(item[4][0]) for item in found))


class PageRequest:
    """Used once: with a session of its own, no cookie and no connection outlives it."""

    def __init__(self, url: str, own: Endpoint | None, settings: NetworkSettings) -> None:
        self._url, self._own, self._settings = url, own, settings
        self._pinned: list[str] = []
        self._sockets: list[socket.socket] = []
        self._over = False

    def send(self, seconds: float, limit: int, wanted: Callable[[str], bool]) -> Download:
        """`wanted` is shown the Content-Type before any of the body is read."""
        try:
            proxy = self._proxy()
            addresses = self._checked_addresses()
            self._pinned = [] if proxy else addresses
            return in_background(lambda: self._download(proxy, limit, wanted)).result(seconds)
        except (OSError, ValueError, HTTPError) as error:
            raise PageError(f"no reply ({type(error).__name__})") from None
        finally:
            self._hang_up()

    def _proxy(self) -> str | None:
        if should_bypass_proxies(self._url, None):
            return None
        return self._settings.proxy or select_proxy(self._url, get_environ_proxies(self._url))

    def _checked_addresses(self) -> list[str]:
        endpoint = endpoint_of(self._url)
        if endpoint is None:
            raise NoPageError("not an http(s) address")
        addresses = in_background(lambda: resolve(endpoint)).result(self._settings.connect_timeout)
        if not addresses or not may_connect(endpoint, addresses, self._own):
            raise PrivateAddressError("not a public address")
        return addresses

    def _download(self, proxy: str | None, limit: int, wanted: Callable[[str], bool]) -> Download:
        got = Download()

        def take_location(response: requests.Response, **_: Any) -> None:
            # Left in place, it makes requests read the redirect's whole body, past any cap.
            location = response.headers.pop("Location", "") if response.status_code in _REDIRECTS else ""
            got.location = quote(location, safe="%/:=&?~#+!$,;'@()*[]", encoding="latin-1")

        with requests.Session() as session:
            for scheme in ("http://", "https://"):
                session.mount(scheme, _PinningAdapter(self._open))
            with session.get(
                self._url,
                headers=_HEADERS,
                auth=lambda request: request,  # or requests would send a login from ~/.netrc
                proxies={"http": proxy, "https": proxy} if proxy else None,
                timeout=(self._settings.connect_timeout, self._settings.timeout),
                allow_redirects=False,
                stream=True,
                hooks={"response": take_location},
            ) as response:
                got.status, got.headers = response.status_code, response.headers
                if 200 <= got.status < 300 and wanted(response.headers.get("Content-Type", "")):
                    body = bytearray()
                    for chunk in response.iter_content(16384):
                        body += chunk
                        if len(body) > limit:
                            break
                    got.body, got.cut = bytes(body[:limit]), len(body) > limit
        return got

    def _open(self, port: int, usual: Callable[[], socket.socket]) -> socket.socket:
        opened = self._connect(port) if self._pinned else usual()
        self._sockets.append(opened.dup())  # TLS takes the original over
        if self._over:
            self._hang_up()
        return opened

    def _connect(self, port: int) -> socket.socket:
        """To the addresses that were checked: a second look-up of the name could give others."""
        for address in self._pinned:
            with suppress(OSError):
                if not self._over:
                    return create_connection((address, port), self._settings.connect_timeout)
        raise ConnectionError

    def _hang_up(self) -> None:
        """Ends the thread too, which a dripping server would keep for ever."""
        self._over = True
        with suppress(IndexError):
            while True:
                with self._sockets.pop() as held, suppress(OSError):
                    held.shutdown(socket.SHUT_RDWR)


class _PinningAdapter(HTTPAdapter):
    """Leaves the opening of sockets to us. The Host header and the certificate check still use the name."""

    def __init__(self, open_socket: Callable[[int, Callable[[], socket.socket]], socket.socket]) -> None:
        super().__init__()
        self._open_socket = open_socket

    def get_connection_with_tls_context(self, *arguments: Any, **keywords: Any) -> Any:
        pool: Any = super().get_connection_with_tls_context(*arguments, **keywords)
        usual: Any = type(pool).ConnectionCls
        open_socket = self._open_socket

        class PinnedConnection(usual):
            def _new_conn(self) -> socket.socket:
                return open_socket(self.port, super()._new_conn)

        pool.ConnectionCls = PinnedConnection
        return pool
