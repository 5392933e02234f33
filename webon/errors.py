"""The errors that callers are meant to handle."""


class WebonError(Exception):
    """Bad input, usage or stored data. The message names the cause and is fit to show a user."""


class InvalidNameError(WebonError, ValueError):
    """The text cannot be looked up: it is blank, too long or in the wrong language."""


class UnclearInputError(WebonError):
    """The file can be read in several ways. `choices` maps each value of `flag` to a description."""

    def __init__(self, message: str, flag: str = "", choices: dict[str, str] | None = None) -> None:
        super().__init__(message)
        self.flag, self.choices = flag, choices or {}
