import re
from dataclasses import fields
from pathlib import Path

import pytest

from webon import WebonError
from webon.config import BackendSettings, CacheSettings, Config, EngineSettings, NetworkSettings, load_config

ROOT = Path(__file__).parents[1]
EXAMPLE = ROOT / "config" / "webon.example.toml"


@pytest.fixture
def write(home):
    def save(text, name="config.toml", encoding="utf-8"):
        home.mkdir(exist_ok=True)
        (home / name).write_text(text, encoding=encoding)
        return home / name

    return save


def test_no_file_gives_the_defaults_and_creates_nothing(home):
    config = load_config(None)
    assert (config.backends, config.min_confidence, config.model) == (("cedict",), None, None)
    assert not home.exists()


def test_the_environment_overrides_the_file_key_by_key(write, monkeypatch):
    write('min_confidence = 1\ncontact = "a"\n[backend.brave]\nkey = "old"\npages = 2\n[engine]\nmodel = "m"')
    settings = {
        "MIN_CONFIDENCE": "0.4",
        "CONTACT": "",
        "BRAVE_KEY": " new\n",
        "ENGINE": "e",
        "BACKENDS": "ror, gleif",
    }
    for name, value in settings.items():
        monkeypatch.setenv(f"WEBON_{name}", value)
    config = load_config(None)
    assert (config.min_confidence, config.contact, config.backends) == (0.4, "a", ("ror", "gleif"))
    assert config.backend("brave") == BackendSettings(key="new", pages=2)
    assert config.engine == EngineSettings(spec="e", model="m")


def test_a_named_file_comes_before_the_variable_and_the_usual_one(write, monkeypatch):
    write("max_queries = 1")
    monkeypatch.setenv("WEBON_CONFIG", str(write("max_queries = 2", "b.toml", "utf-8-sig")))
    assert load_config(None).max_queries == 2
    assert load_config(write("max_queries = 3", "c.toml")).max_queries == 3


def test_paths_start_at_the_files_folder(write, home):
    config = load_config(write('model = "m"\nbackends = ["local:pages", "searxng:http://example.org"]'))
    assert config.model == str(home / "m")
    assert config.backends == (f"local:{home / 'pages'}", "searxng:http://example.org")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("max_querys = 3", "unknown key 'max_querys'; did you mean 'max_queries'"),
        ("[cach]\ndays = 1", "did you mean 'cache'"),
        ("[cache]\nday = 1", "unknown key 'cache.day'"),
        ('[backend.brave]\napi_key = "x"', "unknown key 'backend.brave.api_key'"),
        ('[backend.barve]\nkey = "x"', "did you mean 'brave'"),
        ('backend = ["brave"]', "the list to search is `backends`"),
        ("[backend.local]", "has no settings"),
        ('backends = "brave"', "must be a list"),
        ("cache = 3", "must be a table"),
        ("max_queries = true", "must be a whole number"),
        ("min_confidence = 80", "must be from 0 to 1"),
        ("[network]\ntimeout = nan", "network.timeout must be from"),
        ("[cache]\ndays = inf", "cache.days must be"),
        ('[backend.brave]\nstore = "no"', "must be true or false"),
        ('[backend.searxng]\nurl = "localhost:8080"', "starts with http://"),
        ('contact = "a\\r\\nX-Other: b"', "one line"),
        ("format = 2\nnew_key = 1", "format 2 is newer"),
        ("backends = [", "not valid TOML"),
    ],
)
def test_a_bad_file_is_named_with_its_fault(write, text, message):
    write(text)
    with pytest.raises(WebonError, match=f"config.toml: .*{re.escape(message)}"):
        load_config(None)


def test_an_unreadable_file_is_an_error(write, home):
    for path in (write('contact = "云"', encoding="gbk"), home / "missing.toml", home):
        with pytest.raises(WebonError, match=r"UTF-8|cannot read"):
            load_config(path)


def test_a_bad_variable_is_named(monkeypatch):
    monkeypatch.setenv("WEBON_TIMEOUT", "soon")
    with pytest.raises(WebonError, match="WEBON_TIMEOUT must be a number"):
        load_config(None)


def test_secrets_stay_out_of_errors_and_reprs(write, monkeypatch):
    write(
        '[engine]\nkey = "hush"\n[backend.brave]\nkey = "hush"\n[network]\nproxy = "http://a:hush@example.org"'
    )
    config = load_config(None)
    assert "hush" not in repr((config, config.backend("brave")))
    monkeypatch.setenv("WEBON_BRAVE_KEY", "hush云")
    with pytest.raises(WebonError, match="WEBON_BRAVE_KEY must hold ASCII") as caught:
        config.backend("brave")
    assert "hush" not in str(caught.value)


def test_the_example_changes_nothing_and_is_valid_with_every_setting_on(write):
    as_given = load_config(EXAMPLE)
    assert as_given == Config(backend_tables=as_given.backend_tables)
    assert not any(as_given.backend_tables.values())
    all_on = load_config(write(re.sub(r"(?m)^#(?=\w)", "", EXAMPLE.read_text(encoding="utf-8"))))
    assert all_on.backend("brave").store and all_on.cache == CacheSettings()


@pytest.mark.parametrize("kind", [Config, NetworkSettings, CacheSettings, EngineSettings, BackendSettings])
def test_every_setting_is_in_the_example_and_the_manual(kind):
    example = EXAMPLE.read_text(encoding="utf-8")
    manual = (ROOT / "docs" / "configuration.md").read_text(encoding="utf-8")
    for setting in (item.name for item in fields(kind) if item.metadata):
        assert f"\n#{setting} = " in example and f"{setting}` | `WEBON_" in manual
