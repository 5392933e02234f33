import csv
import json
import runpy
import shutil
import sys
import tarfile
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import parse_qsl, urlsplit

import openpyxl
import pytest

FORMAT_1 = Path(__file__).with_name("format1")


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def stored(tmp_path):
    """Copy files of format 1 into the test's folder, since opening one may upgrade it."""

    def copy(*names, to=tmp_path):
        to.mkdir(exist_ok=True)
        for name in names:
            if (FORMAT_1 / name).is_dir():
                shutil.copytree(FORMAT_1 / name, to / name)
            elif (FORMAT_1 / name).is_file():
                shutil.copyfile(FORMAT_1 / name, to / name)
            else:
                with tarfile.open(FORMAT_1 / f"{name}.tar.xz") as archive:
                    archive.extraction_filter = getattr(tarfile, "data_filter", None)  # from Python 3.11.4
                    archive.extractall(to)

    return copy


@pytest.fixture
def run(capsys, monkeypatch):
    """`python -m webon` inside this process: a process for each flag would take minutes."""

    def call(*arguments, status=0):
        monkeypatch.setattr(sys, "argv", ["webon", *map(str, arguments)])
        ended = 0
        try:
            runpy.run_module("webon", run_name="__main__")
        except SystemExit as end:
            ended = end.code or 0
        output, errors = capsys.readouterr()
        assert ended == status, errors
        return output

    return call


@pytest.fixture
def objects(run):
    """The JSON objects that a command prints."""
    return lambda *arguments, **keywords: list(map(json.loads, run(*arguments, **keywords).splitlines()))


@pytest.fixture
def write(tmp_path):
    def lines_to(name, *lines, encoding="utf-8"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text("".join(f"{line}\n" for line in lines), encoding=encoding)
        return name

    return lines_to


@pytest.fixture
def table():
    """The rows of a file that webon wrote, each as a dictionary by heading."""

    def read(name):
        if name.endswith(".xlsx"):
            header, *rows = openpyxl.load_workbook(name).worksheets[0].values
            return [dict(zip(header, row, strict=True)) for row in rows]
        lines = Path(name).read_text(encoding="utf-8-sig").splitlines()
        if name.endswith(".jsonl"):
            return list(map(json.loads, lines))
        return list(csv.DictReader(lines, delimiter="\t" if name.endswith(".tsv") else ","))

    return read


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        address, size = urlsplit(self.path), int(self.headers.get("Content-Length", 0))
        fields = json.loads(self.rfile.read(size)) if size else dict(parse_qsl(address.query))
        request = SimpleNamespace(method=self.command, path=address.path, fields=fields, headers=self.headers)
        self.server.asked.append(request)
        reply = self.server.reply
        body = json.dumps(reply(request) if callable(reply) else reply).encode()
        self.send_response(self.server.status)
        self.send_header("Content-Type", "application/json")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    do_POST = do_GET

    def log_message(self, *arguments):
        pass


@pytest.fixture
def serve():
    """Start a loopback service. Its `reply` is JSON, or a function from the request to JSON."""
    servers = []

    def start(reply, status=200):
        server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        server.reply, server.status, server.asked = reply, status, []
        server.url = f"http://127.0.0.1:{server.server_port}"
        server.handle_error = lambda *arguments: None  # a client that timed out has hung up
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        servers.append(server)
        return server

    yield start
    for server in servers:
        server.shutdown()
        server.server_close()


@pytest.fixture
def searxng(serve, monkeypatch):
    """The `searxng` backend, set up with a service whose one page names 云溪大学."""
    hit = {
        "url": "https://example.org/yunxi",
        "title": "简介",
        "content": "云溪大学（Yunxi University）位于杭州。",
    }
    server = serve({"results": [hit]})
    monkeypatch.setenv("WEBON_SEARXNG_URL", server.url)
    monkeypatch.setenv("WEBON_SEARXNG_REQUESTS_PER_MINUTE", "60000")
    return server
