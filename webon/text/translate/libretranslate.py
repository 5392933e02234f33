"""LibreTranslate's habits: what its status 400 means, and what it does to a sentence's last mark."""

import re

from webon.net.failures import RefusedError, ServiceError
from webon.net.http import Reply

# One message serves for too many sentences and for too many characters.
_LIMIT = re.compile(r"\((\d{1,9})\) exceeds text limit \((\d{1,9})\)")
_NO_MODEL = re.compile(r"(?<!format) is not supported|is not available as a target language")
_MARKS = {"。": ".", "？": "?", "！": "!", "，": ",", "；": ";"}
_CLOSERS = "”’」』）)\"'"


class OverLimitError(ServiceError):
    def __init__(self, size: int, limit: int) -> None:
        super().__init__(f"the server takes {limit} characters at most (its --char-limit), not {size}")
        self.size, self.limit = size, limit


class NoModelError(RefusedError):
    """The server cannot put this script into English."""


def check_bad_request(reply: Reply) -> None:
    if reply.status != 400:
        return
    if limit := _LIMIT.search(reply.detail):
        raise OverLimitError(int(limit[1]), int(limit[2]))
    if _NO_MODEL.search(reply.detail):
        raise NoModelError(f"the server has no model from Chinese to English ({reply.summary})")
    if "API key" in reply.detail:
        raise RefusedError(f"the server wants a key: set WEBON_ENGINE_KEY ({reply.summary})")


def with_final_mark(source: str, english: str) -> str:
    """Text mode swaps the English mark for the source's 。, and drops it after any other Chinese one."""
    english = english.rstrip().removesuffix("。").rstrip()
    mark = _MARKS.get(source.rstrip().rstrip(_CLOSERS)[-1:], "")
    last = english.rstrip(_CLOSERS)[-1:]
    # A stop before another mark is an abbreviation's, as in "Ltd.?", unless a quotation ends with it.
    if not last or last in (mark, "?", "!") or (last == "." and not english.endswith(".")):
        return english
    return english + mark
