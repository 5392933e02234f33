"""Keeping keys and passwords out of messages, cache keys and recordings."""

import base64
import re
from collections.abc import Iterable, Mapping
from typing import Any, Self
from urllib.parse import parse_qsl, unquote, urlsplit

_SECRET_FIELD = re.compile("key|token|auth|secret|pass", re.IGNORECASE)


def public_url(url: str) -> str:
    """The address without its login and its query string, either of which can be a secret."""
    parts = urlsplit(url)
    return f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}{parts.path.rstrip('/')}" if url else ""


def secrets_in(url: str | None) -> list[str]:
    parts = urlsplit(url or "")
    secrets = [value for name, value in parse_qsl(parts.query) if _SECRET_FIELD.search(name)]
    if login := parts.password or parts.username:
        pair = f"{unquote(parts.username or '')}:{unquote(parts.password or '')}"
        secrets += [login, unquote(login), base64.b64encode(pair.encode()).decode()]
    return secrets


class Redactor:
    """Blanks secrets in what a server wrote, since some repeat the request that they got."""

    def __init__(self, secrets: Iterable[str], shortest: int = 4) -> None:
        # Blanking a very short one would only garble ordinary words.
        self._secrets = sorted({one for one in secrets if len(one) >= shortest}, key=len, reverse=True)

    @classmethod
    def for_request(cls, url: str, headers: Mapping[str, str], body: Any, proxy: str | None) -> Self:
        fields = {**headers, **(body if isinstance(body, dict) else {})}
        values = [value for name, value in fields.items() if _SECRET_FIELD.search(name)]
        keys = [value.removeprefix("Bearer ") for value in values if isinstance(value, str)]
        return cls([*keys, *secrets_in(url), *secrets_in(proxy)])

    def __call__(self, text: str) -> str:
        for secret in self._secrets:
            text = text.replace(secret, "***")
        return text
