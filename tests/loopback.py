"""Loopback stand-ins for the search services. All their text is invented."""

import json
import socket
import threading
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from time import time
from types import SimpleNamespace
from urllib.parse import parse_qsl, urlsplit

import pytest

from webon import Options
from webon.search import Query
from webon.search.searcher import Searcher

NAME = "云溪大学"
KEY = "sk-test-0123456789"
REMOTE = ("searxng", "brave", "serper", "bocha", "wikipedia", "wikidata", "ror", "gleif")


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        address = urlsplit(self.path)
        sent = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        params = json.loads(sent) if sent else dict(parse_qsl(address.query))
        request = SimpleNamespace(
            method=self.command, host=address.netloc, path=address.path, params=params, headers=self.headers
        )
        request.time = time()
        self.server.requests.append(request)
        script = self.server.script
        reply = script.pop(0) if len(script) > 1 else script[0]
        reply = reply(request) if callable(reply) else reply
        self.send(reply if isinstance(reply, Reply) else Reply(reply))

    def do_POST(self):
        self.do_GET()

    def send(self, reply):
        if reply.fault == "hang":
            self.server.closing.wait()
            return
        body = reply.body if isinstance(reply.body, bytes) else json.dumps(reply.body).encode()
        self.send_response(reply.status)
        for name, value in {"Content-Length": len(body), **reply.headers}.items():
            self.send_header(name, str(value))
        self.end_headers()
        while reply.fault == "drip" and not self.server.closing.wait(0.05):
            self.wfile.write(b" ")
        self.wfile.write(body[: len(body) // 2] if reply.fault == "cut" else body)

    def log_message(self, *_):
        pass


@dataclass
class Reply:
    body: object = b""
    status: int = 200
    headers: dict = field(default_factory=dict)
    fault: str = ""


class Server(ThreadingHTTPServer):
    """Gives the replies of its script in turn, and the last one ever after."""

    def __init__(self, script):
        super().__init__(("127.0.0.1", 0), Handler)
        self.script, self.requests, self.closing = list(script), [], threading.Event()
        self.url = f"http://127.0.0.1:{self.server_port}"

    def handle_error(self, *_):
        """Clients hang up on purpose here."""


@pytest.fixture
def reply():
    return Reply


@pytest.fixture
def serve():
    servers = []

    def start(*script):
        servers.append(Server(script))
        threading.Thread(target=servers[-1].serve_forever, args=(0.005,), daemon=True).start()
        return servers[-1]

    yield start
    for server in servers:
        server.closing.set()
        server.shutdown()
        server.server_close()


@pytest.fixture
def dead_url():
    """A loopback port of our own that refuses connections."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield f"http://127.0.0.1:{held.getsockname()[1]}"


@pytest.fixture
def services(monkeypatch, dead_url):
    """Keys, no waiting, and no real address left for any backend. Gives the key."""
    for name in REMOTE:
        monkeypatch.setenv(f"WEBON_{name.upper()}_URL", dead_url)
        monkeypatch.setenv(f"WEBON_{name.upper()}_REQUESTS_PER_MINUTE", "600000")
    for name in ("BRAVE", "SERPER", "BOCHA"):
        monkeypatch.setenv(f"WEBON_{name}_KEY", KEY)
    monkeypatch.setenv("WEBON_WEB_BACKENDS", "wikipedia,wikidata,ror,gleif")
    monkeypatch.setattr("webon.net.http.FIRST_BACKOFF", 0.001)
    return KEY


@pytest.fixture
def searcher(services):
    made = []

    def make(*backends, ledger=None, **options):
        made.append(Searcher(Options(backends=backends, **options), ledger))
        return made[-1]

    yield make
    for one in made:
        one.close()


@pytest.fixture
def search(searcher):
    """Every round of one name, pooled. Takes a searcher, or the specs and options to make one."""

    def run(*backends, name=NAME, clues=(), **options):
        asked = (
            backends[0] if backends and isinstance(backends[0], Searcher) else searcher(*backends, **options)
        )
        queries = [Query(name, tuple(clues[:count])) for count in range(len(clues), -1, -1)]
        rounds = list(asked.rounds(queries))
        return SimpleNamespace(
            snippets=[snippet for one in rounds for snippet in one.snippets],
            failures=[failure for one in rounds for failure in one.failures],
            notices=asked.take_notices(),
            queries=asked.queries_made,
        )

    return run


@pytest.fixture
def results():
    """A SearXNG reply with these texts."""

    def body(*texts):
        hits = [
            {"url": f"https://example.org/{n}", "title": "简介", "content": t} for n, t in enumerate(texts)
        ]
        return {"results": hits, "unresponsive_engines": []}

    return body


@pytest.fixture
def page(results):
    return results("云溪大学（Yunxi University）是一所位于云溪市的综合性大学。")


@pytest.fixture
def written(tmp_path):
    """All that the test has left on disk, names included."""

    def read():
        files = [file for file in tmp_path.rglob("*") if file.is_file()]
        return b"".join(bytes(file) + file.read_bytes() for file in files).decode(errors="ignore")

    return read
