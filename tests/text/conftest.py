import json
import sys
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

import pytest

from webon.cli import main
from webon.text.tagging.tagger import Taggers


@pytest.fixture(scope="session")
def taggers():
    return Taggers()


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Run the command in this process, which loads the dictionaries only once."""
    monkeypatch.chdir(tmp_path)

    def call(*arguments):
        monkeypatch.setattr(sys, "argv", ["webon", *map(str, arguments)])
        with pytest.raises(SystemExit) as ended:
            main()
        out, err = capsys.readouterr()
        return SimpleNamespace(status=ended.value.code, out=out, err=err)

    return call


@pytest.fixture
def write(tmp_path):
    def save(name, *lines, encoding="utf-8"):
        (tmp_path / name).write_text("".join(f"{line}\n" for line in lines), encoding=encoding)
        return tmp_path / name

    return save


@pytest.fixture
def serve():
    """Start a loopback server. `answer(body)` gives the JSON reply, or a status and the reply."""
    servers = []

    def start(answer):
        requests = []

        class Handler(BaseHTTPRequestHandler):
            def do_POST(self):
                body = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
                requests.append(SimpleNamespace(path=self.path, headers=self.headers, body=body))
                reply = answer(body)
                status, reply = reply if isinstance(reply, tuple) else (200, reply)
                content = json.dumps(reply).encode()
                self.send_response(status)
                self.send_header("Content-Length", str(len(content)))
                self.end_headers()
                self.wfile.write(content)

            def log_message(self, *_):
                pass

        server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        servers.append(server)
        return SimpleNamespace(url=f"http://127.0.0.1:{server.server_port}", requests=requests)

    yield start
    for server in servers:
        server.shutdown()
        server.server_close()
