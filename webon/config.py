"""Settings from the TOML file, overridden by the environment. Flags override both, where they are read."""

import math
import os
import re
import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from webon import paths
from webon.backend_names import PATH_ARGUMENTS, is_known, known_names
from webon.errors import WebonError

FORMAT_VERSION = 1

_NOUNS = {
    str: "text in quotes",
    float: "a number",
    int: "a whole number",
    bool: "true or false",
    list: "a list of quoted strings",
}
_TRUTH = {"true": True, "1": True, "yes": True, "false": False, "0": False, "no": False}


def _setting(kind: type, default: Any = None, *, secret: bool = False, **rules: Any) -> Any:
    """A field that users may set. Rules: `least`, `most`, `schemes`, `header`, `variable` (a further one)."""
    return field(default=default, repr=not secret, metadata={"kind": kind, **rules})


@dataclass(frozen=True)
class NetworkSettings:
    timeout: float = _setting(float, 15.0, least=0.01, most=3600)
    connect_timeout: float = _setting(float, 3.0, least=0.01, most=3600)
    retries: int = _setting(int, 2, least=0, most=10)
    max_reply_mb: float = _setting(float, 5.0, least=0.001)
    page_requests_per_minute: float = _setting(float, 60.0, least=0.1)
    proxy: str | None = _setting(str, secret=True, schemes=("http", "https", "socks5", "socks5h"))


@dataclass(frozen=True)
class CacheSettings:
    days: float = _setting(float, 30.0, least=0)
    miss_days: float = _setting(float, 3.0, least=0)
    size_mb: float = _setting(float, 256.0, least=0.1, most=1e9)


@dataclass(frozen=True)
class BackendSettings:
    """One remote backend's table. What is None is left to the backend."""

    url: str | None = _setting(str, secret=True, schemes=("http", "https"))
    key: str | None = _setting(str, secret=True, header=True)
    pages: int | None = _setting(int, least=1, most=10)
    requests_per_minute: float | None = _setting(float, least=0.1)
    store: bool | None = _setting(bool)


@dataclass(frozen=True)
class EngineSettings:
    """The sentence engine of `webon translate`."""

    spec: str | None = _setting(str, secret=True, variable="WEBON_ENGINE")
    key: str | None = _setting(str, secret=True, header=True)
    model: str | None = _setting(str)


@dataclass(frozen=True)
class LlmSettings:
    """The language model that proposes names. It is asked only if there is an address."""

    url: str | None = _setting(str, secret=True, schemes=("http", "https"), variable="WEBON_LLM")
    model: str | None = _setting(str)
    key: str | None = _setting(str, secret=True, header=True)
    timeout: float = _setting(float, 300.0, least=0.01, most=86400)
    batch_size: int = _setting(int, 20, least=1, most=64)
    requests_per_minute: float | None = _setting(float, least=0.1)

    def chosen(self, url: str | None, model: str | None) -> "LlmSettings | None":
        """With the flags' values in place; None if no LLM is to be asked."""
        if model and not (url or self.url):
            raise WebonError("--llm-model needs an address: pass --llm URL, or set WEBON_LLM or url in [llm]")
        settings = replace(self, url=url or self.url, model=model or self.model)
        return None if settings.url in (None, "off") else settings


@dataclass(frozen=True)
class Config:
    backends: tuple[str, ...] = _setting(list, ("cedict",), secret=True)
    web_backends: tuple[str, ...] | None = _setting(list, secret=True)
    contact: str | None = _setting(str)
    max_queries: int | None = _setting(int, least=0)
    read_pages: int = _setting(int, 0, least=0)
    min_confidence: float | None = _setting(float, least=0, most=1)
    model: str | None = _setting(str)
    network: NetworkSettings = NetworkSettings()
    cache: CacheSettings = CacheSettings()
    engine: EngineSettings = EngineSettings()
    llm: LlmSettings = LlmSettings()
    backend_tables: Mapping[str, Mapping[str, Any]] = field(default_factory=dict, repr=False)

    def backend(self, name: str) -> BackendSettings:
        """The settings of one remote backend."""
        from_file = self.backend_tables.get(name, {})
        return BackendSettings(**{**from_file, **_from_environment(BackendSettings, variable_prefix(name))})


_SECTIONS: dict[str, tuple[type, str]] = {
    "network": (NetworkSettings, "WEBON_"),
    "cache": (CacheSettings, "WEBON_CACHE_"),
    "engine": (EngineSettings, "WEBON_ENGINE_"),
    "llm": (LlmSettings, "WEBON_LLM_"),
}


def load_config(path: str | Path | None = None) -> Config:
    """Read `path`, or else $WEBON_CONFIG, or else the user's own file if there is one."""
    chosen = path or os.environ.get("WEBON_CONFIG")
    file = Path(os.path.expanduser(chosen)) if chosen else paths.config_file()  # noqa: PTH111 (never raises)
    try:
        top, sections, backend_tables = _parse(_read(file, required=bool(chosen)), file.parent)
    except WebonError as error:
        raise WebonError(f"{file}: {error}") from None
    for name, (kind, prefix) in _SECTIONS.items():
        top[name] = kind(**{**sections[name], **_from_environment(kind, prefix)})
    return Config(**{**top, **_from_environment(Config, "WEBON_")}, backend_tables=backend_tables)


def variable_prefix(backend: str) -> str:
    return f"WEBON_{re.sub('[^A-Z0-9]', '_', backend.upper())}_"


def check_url(url: str, what: str, schemes: tuple[str, ...] = ("http", "https")) -> str:
    """The URL itself, or an error that does not repeat it, since it may hold a password."""
    try:
        parts = urlsplit(url)
        if parts.scheme in schemes and parts.hostname and parts.port != 0 and not re.search(r"\s", url):
            return url
    except ValueError:
        pass
    raise WebonError(f"{what} must be an address that starts with {' or '.join(f'{s}://' for s in schemes)}")


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown word."""
    from difflib import get_close_matches

    choices = sorted(known)
    close = get_close_matches(word.lower(), choices, n=1)
    return f"did you mean {close[0]!r}?" if close else f"the choices are {', '.join(choices)}"


def _read(file: Path, *, required: bool) -> dict[str, Any]:
    # os.path.exists is also false under a home that we may not enter, where Path.exists raises.
    if not required and not os.path.exists(file):  # noqa: PTH110
        return {}
    try:
        return tomllib.loads(file.read_text(encoding="utf-8-sig"))
    except OSError as error:
        raise WebonError(f"cannot read the configuration: {error.strerror}") from None
    except UnicodeDecodeError:
        raise WebonError("the configuration must be saved as UTF-8") from None
    except (ValueError, RecursionError) as error:
        raise WebonError(f"not valid TOML: {error}") from None


def _parse(document: dict[str, Any], folder: Path) -> tuple[dict[str, Any], dict[str, Any], dict[str, Any]]:
    version = document.pop("format", FORMAT_VERSION)
    if type(version) is not int or version < 1:
        raise WebonError(f"format must be {FORMAT_VERSION}")
    if version > FORMAT_VERSION:
        raise WebonError(f"format {version} is newer than this webon reads ({FORMAT_VERSION}); upgrade webon")
    sections = {
        name: _from_table(kind, document.pop(name, {}), f"{name}.") for name, (kind, _) in _SECTIONS.items()
    }
    backend_tables = _backend_tables(document.pop("backend", {}))
    top = _from_table(Config, document, "", also_known=("format", "backend", *_SECTIONS))
    if "model" in top:
        top["model"] = _beside(folder, top["model"])
    if "backends" in top:
        top["backends"] = tuple(_spec_beside(folder, spec) for spec in top["backends"])
    return top, sections, backend_tables


def _backend_tables(tables: Any) -> dict[str, dict[str, Any]]:
    if not isinstance(tables, dict):
        raise WebonError("backend holds tables such as [backend.brave]; the list to search is `backends`")
    for name in tables:
        if name in ("cedict", *PATH_ARGUMENTS):
            raise WebonError(f"[backend.{name}] has no settings; name that backend in the list `backends`")
        if not is_known(name):
            raise WebonError(f"unknown backend in [backend.{name}]; {suggestion(name, known_names())}")
    return {name: _from_table(BackendSettings, table, f"backend.{name}.") for name, table in tables.items()}


def _beside(folder: Path, path: str) -> str:
    """A path in the file means the same wherever the command is run, under cron too."""
    return str(folder.absolute() / os.path.expanduser(path))  # noqa: PTH111


def _spec_beside(folder: Path, spec: str) -> str:
    name, _, path = spec.partition(":")
    return f"{name}:{_beside(folder, path)}" if path and name in PATH_ARGUMENTS else spec


def _rules_of(kind: type) -> dict[str, Mapping[str, Any]]:
    return {item.name: item.metadata for item in fields(kind) if item.metadata}


def _from_table(kind: type, table: Any, prefix: str, also_known: tuple[str, ...] = ()) -> dict[str, Any]:
    if not isinstance(table, dict):
        raise WebonError(f"{prefix[:-1]} must be a table: [{prefix[:-1]}]")
    rules = _rules_of(kind)
    for key in table:
        if key not in rules:
            raise WebonError(f"unknown key {prefix + key!r}; {suggestion(key, [*rules, *also_known])}")
    checked = {key: _checked(value, rules[key], prefix + key) for key, value in table.items()}
    return {key: value for key, value in checked.items() if value != ""}


def _from_environment(kind: type, prefix: str) -> dict[str, Any]:
    values = {}
    for name, rules in _rules_of(kind).items():
        for variable in filter(None, (prefix + name.upper(), rules.get("variable"))):
            if text := os.environ.get(variable, "").strip():
                values[name] = _checked(_converted(text, rules["kind"]), rules, variable)
    return values


def _converted(text: str, kind: type) -> Any:
    """The text as a value of that kind, or unchanged for `_checked` to refuse."""
    if kind is list:
        return [part.strip() for part in text.split(",") if part.strip()]
    if kind is bool:
        return _TRUTH.get(text.lower(), text)
    try:
        return kind(text)
    except ValueError:
        return text


def _checked(value: Any, rules: Mapping[str, Any], what: str) -> Any:
    # No message repeats the value: a key may have been pasted into the wrong line.
    kind = rules["kind"]
    if kind is float and type(value) is int and value.bit_length() < 64:
        value = float(value)
    if type(value) is not kind or (kind is list and not all(isinstance(item, str) for item in value)):
        raise WebonError(f"{what} must be {_NOUNS[kind]}")
    if kind is list:
        return tuple(value)
    if kind is str:
        return _checked_text(value.strip(), rules, what)
    least, most = rules.get("least", 0), rules.get("most", math.inf)
    if not least <= value <= most or value == math.inf:
        bounds = f"at least {least:g}" if most == math.inf else f"from {least:g} to {most:g}"
        raise WebonError(f"{what} must be {bounds}")
    return value


def _checked_text(text: str, rules: Mapping[str, Any], what: str) -> str:
    if re.search("[\x00-\x1f\x7f\ud800-\udfff]", text):
        raise WebonError(f"{what} must be one line of plain text")
    if rules.get("header") and not text.isascii():
        raise WebonError(f"{what} must hold ASCII characters only")
    return check_url(text, what, rules["schemes"]) if text and "schemes" in rules else text
