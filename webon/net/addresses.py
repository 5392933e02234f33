"""Which addresses a result page may be on. A search result must not steer us into the user's own network."""

from collections.abc import Iterable
from ipaddress import IPv4Address, ip_address, ip_network
from urllib.parse import urlsplit

Endpoint = tuple[str, int]

_PORTS = {"http": 80, "https": 443}
_NAT64, _GLOBAL_UNICAST = ip_network("64:ff9b::/96"), ip_network("2000::/3")
# Cloud hosts serve their own machines here, and not every Python counts these as private.
_PLATFORM = (ip_network("168.63.129.16/32"), ip_network("192.0.0.0/24"))


def endpoint_of(url: str) -> Endpoint | None:
    """The host and port of an http(s) URL, and None for anything else."""
    try:
        parts = urlsplit(url)
        if parts.scheme in _PORTS and parts.hostname and parts.port != 0:
            return parts.hostname, parts.port or _PORTS[parts.scheme]
    except ValueError:
        pass
    return None


def is_public(address: str) -> bool:
    try:
        value = ip_address(address)
    except ValueError:
        return False
    if isinstance(value, IPv4Address):
        return value.is_global and not value.is_multicast and not any(value in net for net in _PLATFORM)
    inner = IPv4Address(value.packed[-4:]) if value in _NAT64 else value.ipv4_mapped or value.sixtofour
    return is_public(str(inner)) if inner else value.is_global and value in _GLOBAL_UNICAST


def may_connect(endpoint: Endpoint, addresses: Iterable[str], own: Endpoint | None) -> bool:
    """`addresses` are all that the host resolves to, and `own` is where the backend itself is."""
    return endpoint == own or all(map(is_public, addresses))
