"""Asking backends for text that mentions a name. What is exported here is for writing a backend."""

from webon.net.failures import BusyError, RefusedError, ServiceError
from webon.search.protocol import Backend, Query, Snippet
from webon.search.remote import Rate, RemoteBackend

__all__ = [
    "Backend",
    "BusyError",
    "Query",
    "Rate",
    "RefusedError",
    "RemoteBackend",
    "ServiceError",
    "Snippet",
]
