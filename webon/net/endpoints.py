"""The address of an API's endpoint."""

import re
from urllib.parse import urlsplit


def endpoint(base: str, path: str, version: str = "") -> str:
    """The full address, however much of it the user gave."""
    parts = urlsplit(base)
    root = parts.path.rstrip("/").removesuffix(path)
    has_version = re.search(r"/v\d|/deployments/", root)
    return parts._replace(path=f"{root}{'' if has_version else version}{path}").geturl()
