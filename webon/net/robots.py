"""What a site's robots.txt lets webon read (RFC 9309)."""

from protego import Protego

from webon.net.page_transport import Download

LARGEST_FILE = 512_000  # the least that the standard has a crawler parse
LONGEST_DELAY = 30.0
_AGENT = "webon"


class Robots:
    def __init__(self, text: str) -> None:
        self._rules = Protego.parse(text)
        delay = self._rules.crawl_delay(_AGENT) or 0.0
        self.delay = delay if delay > 0 else 0.0

    def allows(self, url: str) -> bool:
        # A look-up cannot wait longer, and going faster than the site asks is no way out.
        return self.delay <= LONGEST_DELAY and self._rules.can_fetch(url, _AGENT)


def rules_in(got: Download) -> str | None:
    """Empty where the site has no rules, and None where it may have some that it cannot serve now."""
    if 200 <= got.status < 300:
        # Half a line could allow more than the whole of it.
        body = got.body.rpartition(b"\n")[0] if got.cut else got.body
        return body.decode("utf-8-sig", "replace")
    return "" if 300 <= got.status < 500 and got.status != 429 else None
