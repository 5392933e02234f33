"""The one way out to the network: JSON over HTTP, with retries and errors that are safe to show."""

import math
import time
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any
from urllib.parse import quote

from webon.config import NetworkSettings
from webon.net.failures import BusyError, RefusedError, ServiceError
from webon.net.plain_text import plain_text
from webon.net.redaction import Redactor
from webon.net.reply import Reply
from webon.version import __version__

if TYPE_CHECKING:
    from webon.net.transport import Transport

__all__ = ["LONGEST_WAIT", "Http", "Reply"]

FIRST_BACKOFF = 0.5
LONGEST_WAIT = 60.0
_LONGEST_DETAIL = 200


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
        self._transport: Transport | None = None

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
        if self._transport:
            self._transport.close()

    def _exchange(self, url: str, params: Any, body: Any, headers: Any) -> Reply:
        if self._transport is None:
            # Merely importing requests opens a socket, to probe for IPv6, which --offline must not do.
            from webon.net.transport import Transport

            self._transport = Transport(self.settings)
        return self._transport.exchange(url, params, body, headers)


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
