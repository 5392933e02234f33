"""What `webon backends` shows. Nothing here opens a socket."""

from collections.abc import Iterator
from dataclasses import dataclass

from webon.backend_names import PATH_ARGUMENTS, known_names
from webon.config import Config
from webon.errors import WebonError
from webon.search import catalog
from webon.search.remote import RemoteBackend


@dataclass(frozen=True)
class BackendState:
    name: str
    used: str  # "default", "--web" or "--backend"
    remote: bool = False
    cached: bool = False
    lacks: str = ""
    advice: str = ""


def backend_states(config: Config) -> Iterator[BackendState]:
    usual = dict(map(catalog.split_spec, config.backends))
    web = dict(map(catalog.split_spec, catalog.web_specs(config)))
    used_by = dict.fromkeys(web, "--web") | dict.fromkeys(usual, "default")
    for name in known_names():
        used = used_by.get(name, "--backend")
        try:
            yield _state(name, usual.get(name) or web.get(name, ""), used, config)
        except WebonError as error:
            yield BackendState(name, used, lacks=f"mending: {error}")


def _state(name: str, argument: str, used: str, config: Config) -> BackendState:
    if name in PATH_ARGUMENTS and not argument:
        return BackendState(name, used, lacks=f"a path: pass {name}:{PATH_ARGUMENTS[name]}")
    kind = catalog.backend_class(name)
    if not issubclass(kind, RemoteBackend):
        if argument:
            kind(argument)  # raises for a missing index or folder
        return BackendState(name, used)
    backend = kind.configured(config, argument)
    return BackendState(name, used, True, backend.stores, backend.lacks(), backend.advice())
