"""Holding the whole of connecting to its time-out.

A socket's time-out leaves out the name look-up, which can hang for half a minute on a machine that is
offline, and starts afresh for each of a host's addresses.
"""

from functools import cache
from typing import Any

from requests.adapters import HTTPAdapter
from urllib3.exceptions import ConnectTimeoutError

from webon.search.background import in_background


class PromptAdapter(HTTPAdapter):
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
