"""The estimate at the start of a run. Making one sends no request."""

import pytest

from webon.mining.job import Job, mine
from webon.mining.names import open_names
from webon.options import Options


@pytest.fixture
def forecast(searcher, monkeypatch):
    for name in ("WIKIPEDIA", "WIKIDATA", "ROR", "GLEIF", "SEARXNG"):
        monkeypatch.delenv(f"WEBON_{name}_REQUESTS_PER_MINUTE")
    return lambda names, *specs, **options: searcher(*specs, **options).forecast(names)


def test_web_takes_hours_without_a_contact_and_minutes_with_one(forecast, monkeypatch):
    slow = forecast(1000, web=True)
    assert "1,000 names take about 3 to 5 hours" in slow
    assert slow.endswith("WEBON_CONTACT or `contact`: about 17 to 34 minutes")
    monkeypatch.setenv("WEBON_CONTACT", "me@example.org")
    fast = forecast(1000, web=True)
    assert "take about 17 to 34 minutes" in fast and "leave out gleif" in fast and "CONTACT" not in fast


def test_it_follows_the_rate_the_cap_and_the_pages(forecast, monkeypatch):
    assert forecast(1, "searxng").endswith("1 name takes under a minute")
    assert "about 50 minutes to 3 hours" in forecast(3000, "searxng")
    assert "about 10 minutes or until the limit of 600" in forecast(3000, "searxng", max_queries=600)
    assert "result pages" in forecast(3000, "searxng", read_pages=1)
    monkeypatch.setenv("WEBON_SEARXNG_REQUESTS_PER_MINUTE", "1")
    assert "about 2 to 8 days" in forecast(3000, "searxng")


def test_there_is_none_while_no_name_leaves_the_machine(forecast):
    assert {forecast(9), forecast(9, web=True, offline=True), forecast(9, web=True, no_search=True)} == {""}


def test_mine_tells_it_before_the_first_query_and_only_for_names_that_are_due(service, name_list):
    told = []
    job = Job(Options(backends=[service.backend]), tell=lambda text: told.append((text, len(service.asked))))
    for _ in range(2):
        with open_names(name_list) as names:
            mine(names, job)
    assert [one for one in told if "rates" in one[0]] == [
        ("at the backends' rates, 6 names take under a minute", 0)
    ]
