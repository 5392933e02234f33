"""How long the remote backends' rate limits make a list take, and what would shorten that."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from webon.config import Config
from webon.search.remote import RemoteBackend

_MOST_QUERIES = 4  # that a web search usually gets for a name which it does not settle
_SECOND_REQUEST = ("wikidata",)  # these fetch a hit's record with another request
_WORTH_SHORTENING = 120.0
_LARGE_UNITS = ((86400, "day"), (3600, "hour"))


class _Lane(NamedTuple):
    """Backends under one rate limit, and the seconds that they need. Lanes run side by side."""

    longest: float
    shortest: float
    names: list[str]


def forecast(names: int, backends: Sequence[RemoteBackend], config: Config, max_queries: int | None) -> str:
    """One message for the start of a run."""
    lanes = _lanes(names, backends, max_queries)
    slowest = max(lanes)
    message = (
        f"at the backends' rates, {names:,} {'name takes' if names == 1 else 'names take'} {_span(lanes)}"
    )
    if slowest.longest < _WORTH_SHORTENING:
        return message
    if max_queries is not None and lanes != _lanes(names, backends, None):
        message += f" or until the limit of {max_queries:,} queries"
    message += ", less what is cached or found locally. "
    introduced = replace(config, contact=config.contact or "someone")
    faster = _lanes(names, [type(one).configured(introduced, one.url) for one in backends], max_queries)
    if max(faster).longest < slowest.longest:
        return message + f"With your e-mail or URL in WEBON_CONTACT or `contact`: {_span(faster)}"
    which = " and ".join(slowest.names)
    return message + f"To shorten it, leave out {which}, or raise requests_per_minute if the service allows"


def _lanes(names: int, backends: Sequence[RemoteBackend], max_queries: int | None) -> list[_Lane]:
    most = [_most_requests(backend) for backend in backends]
    # The cap ends the searching, after as many names as it pays for.
    few, many = (
        names if max_queries is None else min(names, max_queries / each) for each in (len(most), sum(most))
    )
    lanes: dict[str, _Lane] = {}
    for backend, requests in zip(backends, most, strict=True):
        pace = backend.rate_in_force.seconds / backend.rate_in_force.requests
        longest, shortest, sharing = lanes.get(backend.rate_key, _Lane(0.0, 0.0, []))
        lanes[backend.rate_key] = _Lane(
            longest + many * requests * pace, shortest + few * pace, [*sharing, backend.name]
        )
    return [lane._replace(longest=max(lane[:2]), shortest=min(lane[:2])) for lane in lanes.values()]


def _most_requests(backend: RemoteBackend) -> int:
    requests = backend.pages * (_MOST_QUERIES if backend.uses_clues else 1)
    return requests + 1 if backend.name in _SECOND_REQUEST else requests


def _span(lanes: list[_Lane]) -> str:
    shortest, longest = max(lane.shortest for lane in lanes), max(lane.longest for lane in lanes)
    if longest < 60:
        return "under a minute"
    (low, low_unit), (high, unit) = _rounded(shortest), _rounded(longest)
    if (low, low_unit) == (high, unit):
        return f"about {_counted(high, unit)}"
    return f"about {low if low_unit == unit else _counted(low, low_unit)} to {_counted(high, unit)}"


def _rounded(seconds: float) -> tuple[int, str]:
    size, unit = next(((size, unit) for size, unit in _LARGE_UNITS if seconds >= 2 * size), (60, "minute"))
    return max(1, round(seconds / size)), unit


def _counted(number: int, unit: str) -> str:
    return f"{number:,} {unit}{'' if number == 1 else 's'}"
