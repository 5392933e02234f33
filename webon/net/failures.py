"""The ways a remote request fails, told apart by what should happen next."""

from webon.errors import WebonError


class ServiceError(WebonError):
    """This request got no usable answer. The next one may."""


class BusyError(ServiceError):
    """A passing fault, worth a retry: after `retry_after` seconds if the service said so."""

    def __init__(self, message: str, retry_after: float | None = None) -> None:
        super().__init__(message)
        self.retry_after = retry_after


class RefusedError(ServiceError):
    """A bad key or a spent quota: asking again in this run is pointless."""


class TimedOutError(ServiceError):
    """The service took the request and did not finish its reply in time."""


class UnreachableError(ServiceError):
    """No connection could be made."""


class SilenceError(ServiceError):
    """Nothing was found while some of the service's sources were down. Another query may find something."""


class SuspendedError(SilenceError):
    """The service has shut off its own sources, and may report their silence as a miss from now on."""


class BudgetError(ServiceError):
    """The run has made all the queries that it may."""


class PageError(ServiceError):
    """A result page cannot be read now."""


class NoPageError(PageError):
    """What is at this URL is gone, too large or not text, and will be so tomorrow too."""


class PrivateAddressError(PageError):
    """The page is on an address that is not public, and so no connection was made."""
