import os
import subprocess
import sys

import pytest
from hypothesis import settings

pytest_plugins = ["tests.loopback"]

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """An empty WEBON_HOME, and none of the developer's own settings."""
    for variable in list(os.environ):
        if variable.startswith("WEBON_") or variable.lower().endswith("_proxy"):
            monkeypatch.delenv(variable)
    monkeypatch.setenv("WEBON_HOME", str(tmp_path / "home"))
    return tmp_path / "home"


@pytest.fixture
def webon(tmp_path):
    """Run the command in a process of its own, in the test's folder."""

    def run(*arguments, **keywords):
        command = [sys.executable, "-m", "webon", *map(str, arguments)]
        keywords = {"cwd": tmp_path, "encoding": "utf-8", "timeout": 240, **keywords}
        return subprocess.run(command, capture_output=True, check=False, **keywords)

    return run
