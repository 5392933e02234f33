"""Where webon keeps the user's files. Nothing here creates a folder."""

import os
from pathlib import Path

import platformdirs


def _home() -> Path | None:
    home = os.environ.get("WEBON_HOME")
    return Path(home).expanduser() if home else None


def config_file() -> Path:
    return (_home() or platformdirs.user_config_path("webon")) / "config.toml"


def cache_folder() -> Path:
    home = _home()
    return home / "cache" if home else platformdirs.user_cache_path("webon")


def dictionary_file() -> Path:
    return (_home() or platformdirs.user_data_path("webon")) / "dictionary.sqlite"
