import gzip
import socket
import threading

import pytest

from webon.config import NetworkSettings
from webon.net.http import Http
from webon.net.plain_text import plain_text
from webon.search import ServiceError


@pytest.fixture
def waits():
    return []


@pytest.fixture
def client(waits):
    return lambda **settings: Http(NetworkSettings(**settings), admit=waits.append)


def test_json_goes_out_and_comes_back(serve, client):
    server = serve(lambda request: {"echo": request.params})
    assert client().send_json(server.url, body={"q": "云溪"}) == {"echo": {"q": "云溪"}}


def test_retries_back_off_and_obey_retry_after(serve, reply, client, waits):
    server = serve(reply({}, 500), reply({}, 502), reply({}, 429, {"Retry-After": 18}), {"ok": True})
    assert client(retries=3).send_json(server.url) == {"ok": True}
    assert waits == [0, 0.5, 1, 18]


@pytest.mark.parametrize(
    ("status", "headers"), [(400, {}), (404, {}), (401, {}), (429, {"Retry-After": 3600})]
)
def test_a_hopeless_request_is_not_repeated(serve, reply, client, status, headers):
    server = serve(reply({"error": "no"}, status, headers))
    with pytest.raises(ServiceError, match=f"HTTP {status}: no"):
        client().send_json(server.url)
    assert len(server.requests) == 1


def test_the_size_cap_counts_unpacked_bytes(serve, reply, client):
    server = serve(reply(gzip.compress(b" " * 3_000_000 + b"{}"), headers={"Content-Encoding": "gzip"}))
    with pytest.raises(ServiceError, match="larger than 1 MB"):
        client(max_reply_mb=1).send_json(server.url)


def test_a_dripping_reply_times_out(serve, reply, client):
    server = serve(reply(b"{}", headers={"Content-Length": 10**6}, fault="drip"))
    with pytest.raises(ServiceError, match=r"timed out|cannot reach"):
        client(timeout=0.3, connect_timeout=0.3).send_json(server.url)


def test_a_hanging_name_lookup_counts_against_the_connect_timeout(client, dead_url, monkeypatch):
    over = threading.Event()
    monkeypatch.setattr(socket, "getaddrinfo", lambda *_: over.wait() and [])
    with pytest.raises(ServiceError, match="cannot reach"):
        client(connect_timeout=0.1).send_json(dead_url)
    over.set()


def test_redirects_are_not_followed(serve, reply, client):
    elsewhere = serve({})
    with pytest.raises(ServiceError, match="redirects are not followed"):
        client().send_json(serve(reply({}, 302, {"Location": elsewhere.url})).url)
    assert not elsewhere.requests


def test_https_to_a_plain_server_fails_clearly(serve, client):
    with pytest.raises(ServiceError, match=r"no secure connection|cannot reach"):
        client(connect_timeout=0.5).send_json(serve({}).url.replace("http:", "https:"))


def test_a_proxy_comes_from_the_settings_or_the_environment(serve, client, dead_url, monkeypatch):
    chosen, usual = serve({"by": "chosen"}), serve({"by": "usual"})
    monkeypatch.setenv("HTTP_PROXY", usual.url)
    assert client().send_json(dead_url) == {"by": "usual"}
    assert client(proxy=chosen.url).send_json(dead_url) == {"by": "chosen"}
    assert f"http://{chosen.requests[0].host}" == dead_url
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    assert client(proxy=chosen.url).send_json(serve({"by": "itself"}).url) == {"by": "itself"}


def test_a_dead_proxy_is_named_without_its_password(serve, client, dead_url):
    with pytest.raises(ServiceError, match="through the proxy") as caught:
        client(proxy=dead_url.replace("//", "//me:hunter22@")).send_json(serve({}).url)
    assert "hunter22" not in str(caught.value)


def test_a_netrc_login_does_not_replace_the_key(serve, client, tmp_path, monkeypatch):
    (tmp_path / "netrc").write_text("default login me password other\n")
    monkeypatch.setenv("NETRC", str(tmp_path / "netrc"))
    server = serve({})
    client().send_json(server.url, headers={"Authorization": "Bearer ours"})
    assert server.requests[0].headers["Authorization"] == "Bearer ours"


def test_an_error_message_is_short_plain_and_free_of_the_key(serve, reply, client):
    server = serve(reply({"error": {"message": "bad\x1b[2J key sk-secret\n" + "x" * 5000}}, 401))
    with pytest.raises(ServiceError, match=r"bad key \*\*\* x+\.\.\.$") as caught:
        client().send_json(server.url, headers={"Authorization": "Bearer sk-secret"})
    assert len(str(caught.value)) < 250


@pytest.mark.parametrize(
    ("sent", "kept"),
    [
        ("<em>云溪</em>大学<br>Yunxi&nbsp;University", "云溪大学\nYunxi University"),
        ("<b>R&D</b> <A Company> Trade&regional AT&T", "R&D <A Company> Trade&regional AT&T"),
        ("People&#39;s <script>alert(1)</script>Bank", "People's Bank"),
        ("a\ud800\x9b1mb\u200b\tc\r\n\r\nd", "ab c\nd"),
    ],
)
def test_plain_text(sent, kept):
    assert plain_text(sent) == kept
