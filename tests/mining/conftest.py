import json
import subprocess
import sys
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import pytest

from webon.mining.job import Job, mine
from webon.mining.names import open_names
from webon.options import Options

KNOWN = {
    "云溪大学": "Yunxi University",
    "青禾医院": "Qinghe Hospital",
    "白石银行": "Baishi Bank",
    "松岭博物馆": "Songling Museum",
    "兰湾图书馆": "Lanwan Library",
    "竹川研究所": "Zhuchuan Research Institute",
}


class SearchHandler(BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        query = parse_qs(urlsplit(self.path).query)["q"][0]
        name = next((name for name in server.known if name in query), query)
        server.asked.append(name)
        server.times.append(time.monotonic())
        if name in server.held:
            server.holding.set()
            server.release.wait(60)
        english = server.known.get(name)
        text = f"{name}（{english}）成立于1990年。英文名称：{english}。"
        hits = [{"url": "https://example.org/about", "title": name, "content": text}] if english else []
        body = json.dumps({"results": hits}).encode()
        self.send_response(server.status)
        self.send_header("Content-Type", "application/json")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *arguments):
        pass


@pytest.fixture
def service(monkeypatch):
    """A search service on loopback. Caching is off, so that every repeated look-up shows in `asked`."""
    monkeypatch.setenv("WEBON_SEARXNG_STORE", "false")
    monkeypatch.setenv("WEBON_SEARXNG_PAGES", "1")
    monkeypatch.setenv("WEBON_SEARXNG_REQUESTS_PER_MINUTE", "60000")
    server = ThreadingHTTPServer(("127.0.0.1", 0), SearchHandler)
    server.handle_error = lambda *arguments: None  # a killed client hangs up
    server.known, server.asked, server.times, server.status = dict(KNOWN), [], [], 200
    server.held, server.holding, server.release = set(), threading.Event(), threading.Event()
    server.backend = f"searxng:http://127.0.0.1:{server.server_port}"
    threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
    yield server
    server.release.set()
    server.shutdown()
    server.server_close()


@pytest.fixture
def name_list(tmp_path):
    path = tmp_path / "names.txt"
    path.write_text("".join(f"{name}\n" for name in KNOWN), encoding="utf-8")
    return path


@pytest.fixture
def answers(tmp_path):
    def read(name="out.jsonl"):
        return [json.loads(line) for line in (tmp_path / name).read_text("utf-8").splitlines()]

    return read


@pytest.fixture
def night(service, name_list, tmp_path):
    """Mine the list in this process, into out.jsonl. `service.asked` then holds this run's queries."""

    def run(max_age_days=None, jobs=1, scheduler=None, **options):
        service.asked.clear()
        options = Options(**{"backends": [service.backend], **options})
        with open_names(name_list) as names:
            return mine(names, Job(options, tmp_path / "out.jsonl", jobs, scheduler, max_age_days))

    return run


@pytest.fixture
def start(tmp_path):
    """Start a module in a process of its own, which ends with the test at the latest."""
    processes = []

    def run(module, *arguments, **keywords):
        command = [sys.executable, "-m", module, *map(str, arguments)]
        keywords = {"cwd": tmp_path, "stderr": subprocess.PIPE, "encoding": "utf-8", **keywords}
        processes.append(subprocess.Popen(command, **keywords))
        return processes[-1]

    yield run
    for process in processes:
        with process:
            process.kill()
