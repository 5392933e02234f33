"""The errors that callers are meant to handle."""


class WebonError(Exception):
    """Bad input, usage or stored data. The message names the cause and is fit to show a user."""


class InvalidNameError(WebonError, ValueError):
    """The text cannot be looked up: it is blank, too long or in the wrong language."""
