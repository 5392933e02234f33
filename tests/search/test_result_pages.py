import gzip
import json
import shutil
import ssl
import subprocess
import sys
import time
from itertools import pairwise

import pytest

from tests.loopback import NAME, Reply
from webon import Options
from webon.errors import WebonError
from webon.search import Query, Snippet

QUERY = Query(NAME)
ROW = f"{NAME}\tYunxi University"
TABLE = f"""<title>名录</title>
<table><tr><td>青岚大学<td>Qinglan University<tr><td>{NAME}<td>Yunxi University</table>"""


def html(markup=TABLE, encoding="utf-8", kind="text/html", **headers):
    return Reply(markup.encode(encoding), headers={"Content-Type": kind, **headers})


def moved(location):
    return Reply(status=302, headers={"Location": location})


def robots(rules, agent="*"):
    return Reply(f"User-agent: {agent}\n{rules}\n".encode())


@pytest.fixture(autouse=True)
def no_waiting(monkeypatch):
    monkeypatch.setenv("WEBON_PAGE_REQUESTS_PER_MINUTE", "600000")


@pytest.fixture
def site(serve):
    """A SearXNG that also serves the pages which it lists."""

    def answer(request):
        if request.path == "/search":
            hits = [{"url": url, "title": "名录", "content": f"{NAME}（Yunxi ..."} for url in server.listed]
            return {"results": hits}
        return server.pages.get(request.path, Reply(status=404))

    server = serve(answer)
    server.pages, server.listed, server.spec = {"/a": html()}, [f"{server.url}/a"], f"searxng:{server.url}"
    server.paths = lambda: [request.path for request in server.requests if request.path != "/search"]
    return server


@pytest.fixture
def read(site, searcher):
    """Search, and read every result. Gives the pages."""

    def run(*specs, query=QUERY, **options):
        run.searcher = one = searcher(*specs or [site.spec], **{"read_pages": 3, **options})
        rounds = list(one.rounds([query]))
        assert not any(found.failures for found in rounds)
        return [one.read_page(snippet, query) for found in rounds for snippet in found.snippets]

    return run


def test_a_page_keeps_its_layout_and_is_no_query(site, read):
    (page,) = read(max_queries=1)
    assert (page.url, page.title, page.backend) == (site.listed[0], "名录", "searxng")
    assert f"Qinglan University\n{ROW}" in page.text
    assert (read.searcher.queries_made, read.searcher.pages_read) == (1, 1)


def test_the_setting_comes_from_flag_environment_or_file(site, searcher, read, monkeypatch, tmp_path):
    (file := tmp_path / "webon.toml").write_text("read_pages = 2")
    assert (searcher().pages_to_read, searcher().signature) == (0, "cedict")
    assert searcher(config=file).pages_to_read == 2
    monkeypatch.setenv("WEBON_READ_PAGES", "4")
    assert searcher(config=file).pages_to_read == 4
    assert len({searcher(read_pages=count).signature for count in range(3)}) == 3
    assert (read(read_pages=0), site.paths()) == ([None], [])
    assert searcher(no_search=True, read_pages=2).pages_to_read == 0
    with pytest.raises(WebonError, match="pages to read"):
        Options(read_pages=-1)


def test_only_web_results_may_be_read(site, searcher):
    may_read, url = searcher(site.spec, "wikipedia", "cedict", read_pages=1).may_read, site.listed[0]
    assert may_read(Snippet(url, "", "", "searxng"))
    assert not may_read(Snippet(url, "", "", "searxng", stated="Yunxi University"))
    assert not may_read(Snippet("file:///a", "", "", "searxng"))
    assert not any(may_read(Snippet(url, "", "", backend)) for backend in ("wikipedia", "cedict", "local"))


@pytest.mark.parametrize(
    "reply",
    [
        html(encoding="gbk", kind="text/html; charset=gb2312"),
        html(f'<meta charset="gbk">{TABLE}', "gbk"),
        html(f"\x1b[31m{ROW}", kind="text/plain"),
        Reply(
            gzip.compress(TABLE.encode()), headers={"Content-Type": "text/html", "Content-Encoding": "gzip"}
        ),
        moved("/简介".encode().decode("latin-1")),
    ],
)
def test_pages_that_are_read(site, read, reply):
    site.pages = {"/a": reply, "/%E7%AE%80%E4%BB%8B": html()}
    (page,) = read()
    assert ROW in page.text and "\x1b" not in page.text


@pytest.mark.parametrize(
    "reply",
    [
        html("<p>青岚大学（Qinglan University）"),
        html(kind="application/pdf"),
        html(TABLE + " " * 20_000),
        Reply(gzip.compress((TABLE + " " * 10**6).encode()), headers={"Content-Encoding": "gzip"}),
        html(**{"Content-Encoding": "gzip"}),
        *(Reply(TABLE.encode(), status) for status in (302, 403, 404, 500, 503)),
        *(
            Reply(TABLE.encode(), headers={"Content-Length": 9000}, fault=one)
            for one in ("cut", "hang", "drip")
        ),
        *map(moved, ("/a", "file:///a", "http://[")),
    ],
)
def test_a_page_that_cannot_be_read_spoils_nothing(site, read, reply, monkeypatch):
    for variable, value in {"MAX_REPLY_MB": "0.01", "TIMEOUT": "1", "CONNECT_TIMEOUT": "1"}.items():
        monkeypatch.setenv(f"WEBON_{variable}", value)
    site.pages = {"/a": reply, "/b": html()}
    site.listed.append(f"{site.url}/b")
    assert [page is None for page in read()] == [True, False]
    assert site.paths().count("/a") <= 6


@pytest.mark.parametrize(
    ("rules", "allowed"),
    [
        (robots("Disallow: /b"), True),
        (robots("Disallow: /", agent="otherbot"), True),
        (Reply(status=403), True),
        (moved("/robots.txt"), True),
        (robots("Disallow: /a"), False),
        (robots("Disallow: /", agent="Webon"), False),
        (Reply(b"\xef\xbb\xbfUser-agent: *\nDisallow: /\n" + b"# \xff\n" * 200_000), False),
        (robots("Crawl-delay: 3600"), False),
        (moved("/rules"), False),
        (Reply(status=429), False),
        (Reply(status=500), False),
        (Reply(b"# all are welcome", fault="cut"), False),
    ],
)
def test_robots(site, read, rules, allowed):
    site.pages |= {"/robots.txt": rules, "/rules": robots("Disallow: /")}
    assert (read() != [None], "/a" in site.paths()) == (allowed, allowed)


def test_robots_holds_for_a_redirect(site, read):
    site.pages = {"/robots.txt": robots("Disallow: /b"), "/a": moved("/b"), "/b": html()}
    assert (read(), site.paths()) == ([None], ["/robots.txt", "/a"])


def test_robots_is_fetched_once_for_a_site(site, read):
    site.listed.append(f"{site.url}/b")
    read()
    site.listed.append(f"{site.url}/c")
    read(query=Query("青岚大学"))
    assert site.paths() == ["/robots.txt", "/a", "/b", "/c"]


@pytest.mark.parametrize(
    ("path", "reply", "requests"),
    [
        ("/robots.txt", Reply(status=500), 1),
        ("/a", Reply(status=429), 2),
        ("/a", Reply(b"ab", fault="cut"), 4),
    ],
)
def test_a_site_in_trouble_is_left_alone(site, read, path, reply, requests):
    site.pages[path] = reply
    site.listed = [f"{site.url}/a?{number}" for number in range(5)]
    assert (read(), len(site.paths())) == ([None] * 5, requests)


@pytest.mark.parametrize(("per_minute", "rules"), [("150", ""), ("600000", "Crawl-delay: 0.4")])
def test_searchers_that_share_only_a_cache_folder_share_the_pace(site, read, monkeypatch, per_minute, rules):
    monkeypatch.setenv("WEBON_PAGE_REQUESTS_PER_MINUTE", per_minute)
    site.pages |= {"/robots.txt": robots(rules), "/a": Reply(status=500)}
    started = time.time()
    for _ in range(3):
        read()
    times = [request.time for request in site.requests if request.path == "/a"]
    assert times[-1] - started >= 1.2 and all(late - early > 0.1 for early, late in pairwise(times))


@pytest.mark.parametrize("way", ["listed", "/a", "/robots.txt"])
def test_another_loopback_port_gets_no_request(site, read, serve, way):
    other = serve(html())
    if way == "listed":
        site.listed = [f"{other.url}/a"]
    else:
        site.pages[way] = moved(f"{other.url}/a")
    assert (read(), other.requests) == ([None], [])
    assert "not public" in read.searcher.take_notices()[0]


def test_a_name_is_judged_by_what_it_resolves_to(site, read, serve, monkeypatch):
    other = serve(html())
    monkeypatch.setattr("webon.net.page_transport.resolve", lambda endpoint: ["127.0.0.1"])
    site.listed = [f"http://pages.invalid:{server.server_port}/a" for server in (other, site)]
    assert (read(), other.requests, site.paths()) == ([None, None], [], [])


def test_the_connection_goes_to_the_address_that_was_checked(site, read, serve, monkeypatch):
    other = serve(html())
    monkeypatch.setattr("webon.net.page_transport.resolve", lambda endpoint: ["127.0.0.1"])
    monkeypatch.setattr("webon.net.addresses.is_public", lambda address: True)
    site.listed = [f"http://pages.invalid:{other.server_port}/a"]  # no second look-up could find it
    assert ROW in read()[0].text
    assert other.requests[-1].headers["Host"] == f"pages.invalid:{other.server_port}"


@pytest.mark.skipif(not shutil.which("openssl"), reason="needs openssl to make a certificate")
def test_https_checks_the_certificate_against_the_name(site, read, serve, monkeypatch, tmp_path):
    make = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -out certificate"
    subject = "-subj /CN=pages.invalid -addext subjectAltName=DNS:pages.invalid"
    subprocess.run(f"{make} {subject}".split(), cwd=tmp_path, capture_output=True, check=True)
    context, other = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER), serve(html())
    context.load_cert_chain(tmp_path / "certificate", tmp_path / "key")
    other.get_request = lambda: (context.wrap_socket(other.socket.accept()[0], server_side=True), None)
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(tmp_path / "certificate"))
    monkeypatch.setattr("webon.net.page_transport.resolve", lambda endpoint: ["127.0.0.1"])
    monkeypatch.setattr("webon.net.addresses.is_public", lambda address: True)
    site.listed = [f"https://{host}.invalid:{other.server_port}/a" for host in ("pages", "other")]
    assert [page is None for page in read()] == [False, True]


def test_a_proxy_is_used_and_is_no_way_round_the_rule(site, read, serve, monkeypatch):
    other, proxy = serve(html()), serve(site.script[0])
    monkeypatch.setenv("WEBON_PROXY", proxy.url)
    site.listed.append(f"{other.url}/a")
    assert [page is None for page in read()] == [False, True]
    assert ({one.host for one in proxy.requests}, site.requests) == ({site.url.removeprefix("http://")}, [])


def test_no_secret_is_sent_or_kept(site, read, monkeypatch, tmp_path, written):
    (netrc := tmp_path / "netrc").write_text("machine 127.0.0.1 login me password netrc-word")
    monkeypatch.setenv("NETRC", str(netrc))
    monkeypatch.setenv("WEBON_CONTACT", "me@example.org")
    site.pages = {
        "/a": Reply(status=302, headers={"Location": "/b", "Set-Cookie": "visit=1"}),
        "/b": html(f"<p>{NAME} long-password"),
    }
    assert read(site.spec.replace("//", "//me:long-password@"), record=tmp_path / "takes") != [None]
    for request in site.requests[1:]:
        assert set(request.headers) == {"Host", "User-Agent", "Accept", "Accept-Encoding", "Connection"}
        assert "example.org" not in request.headers["User-Agent"]
    assert "long-password" not in written()


def test_the_cache_serves_other_names_and_refresh_fetches_again(site, read):
    first = read()
    assert (read(), read(offline=True), read.searcher.pages_read) == (first, first, 0)
    assert "Qinglan University" in read(query=Query("青岚大学"))[0].text
    assert site.paths() == ["/robots.txt", "/a"]
    site.pages["/a"] = Reply(status=500)
    assert (read(refresh=True), read()) == ([None], first)
    site.pages["/a"] = html(f"<p>{NAME}（YXU）")
    assert "YXU" in read(refresh=True)[0].text and "YXU" in read()[0].text


@pytest.mark.parametrize(("status", "requests"), [(404, 1), (500, 2)])
def test_only_a_lasting_fault_is_cached(site, read, status, requests):
    site.pages["/a"] = Reply(status=status)
    assert (read(), read(), site.paths().count("/a")) == ([None], [None], requests)


def test_offline_opens_no_socket(site, read):
    site.pages["/b"] = Reply(status=500)
    site.listed.append(f"{site.url}/b")
    read()
    script = f"""
import os, sys
sys.addaudithook(lambda event, _: event in ("socket.__new__", "socket.getaddrinfo") and os._exit(9))
from webon import Options
from webon.search import Query
from webon.search.searcher import Searcher
searcher, query = Searcher(Options(backends=[{site.spec!r}], offline=True, read_pages=2)), Query({NAME!r})
print([searcher.read_page(one, query) is None for one in next(searcher.rounds([query])).snippets])
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=False)
    assert (done.returncode, done.stdout) == (0, "[False, True]\n")


def test_a_recording_gives_its_pages_through_read_page_alone(site, read, search, tmp_path):
    site.listed.append(f"{site.url}/b")
    live = read(record=tmp_path / "takes")
    assert json.loads((tmp_path / "takes" / f"{NAME}.json").read_text())["format"] == 2
    site.pages["/b"] = html()
    site.requests.clear()
    assert (read(f"recorded:{tmp_path}/takes"), site.requests) == (live, [])
    assert not any(ROW in one.text for one in search(f"recorded:{tmp_path}/takes", read_pages=3).snippets)


def test_what_only_a_recording_lists_is_not_fetched(site, read, search, tmp_path):
    search(site.spec, record=tmp_path / "takes")
    site.listed = []
    assert (read(f"recorded:{tmp_path}/takes", site.spec, refresh=True), site.paths()) == ([None], [])


def test_a_page_goes_to_the_take_of_its_name(site, searcher, read, tmp_path):
    recording = searcher(site.spec, read_pages=1, record=tmp_path / "takes")
    (found,) = recording.rounds([QUERY])
    list(recording.rounds([Query("青岚大学")]))
    page = recording.read_page(found.snippets[0], QUERY)
    assert read(f"recorded:{tmp_path}/takes") == [page]
    assert read(f"recorded:{tmp_path}/takes", query=Query("青岚大学")) == [None]


def test_pages_of_results_that_may_not_be_stored_leave_no_trace(site, read, monkeypatch, tmp_path, written):
    monkeypatch.setenv("WEBON_SEARXNG_STORE", "false")
    site.pages["/robots.txt"] = robots("Disallow: /cellar")
    assert read(record=tmp_path / "takes") != [None]
    assert not any(word in written() for word in ("Qinglan", "cellar", site.listed[0]))


@pytest.mark.parametrize("command", [("lookup", NAME), ("mine", "-", "-o", "-")])
def test_commands_say_how_many_pages_were_read(site, services, webon, command):
    done = webon(*command, "--backend", site.spec, "--read-pages", 1, input=NAME)
    assert done.returncode == 0 and "result pages read: 1\n" in done.stderr
    assert "Yunxi University" in done.stdout
