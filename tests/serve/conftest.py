import re
import subprocess
import sys
import time

import pytest
import requests


class Site:
    """`webon serve` in a process of its own."""

    def __init__(self, folder, *flags):
        command = [sys.executable, "-m", "webon", "serve", *map(str, flags)]
        pipe = subprocess.PIPE
        self.process = subprocess.Popen(command, cwd=folder, stdout=pipe, stderr=pipe, encoding="utf-8")
        self.url = self.process.stdout.readline().strip().rstrip("/")
        self.port = re.fullmatch(r"http://127\.0\.0\.1:(\d+)", self.url)[1]

    def get(self, path, headers=None, **params):
        return requests.get(f"{self.url}/api/{path}", params, headers=headers, timeout=120)

    def post(self, path, json=None, data=None, **params):
        headers = {"X-Webon": "1"}
        return requests.post(
            f"{self.url}/api/{path}", data, json, params=params, headers=headers, timeout=120
        )

    def decide(self, name, action, english=""):
        return self.post("decisions", {"name": name, "action": action, "english": english}).json()

    def until(self, path, condition):
        deadline = time.monotonic() + 120
        while not condition(reply := self.get(path).json()):
            assert time.monotonic() < deadline, reply
            time.sleep(0.05)
        return reply

    def mined(self, content, filename="list.csv", **choices):
        number = self.post("lists", data=content.encode(), filename=filename, **choices).json()["id"]
        self.until(f"lists/{number}", lambda summary: summary["state"] == "done")
        return number

    def stop(self):
        self.process.terminate()
        return self.process.communicate(timeout=60)[1]


@pytest.fixture
def site(tmp_path):
    sites = []

    def start(*flags, port=0):
        sites.append(Site(tmp_path, "--port", port, *flags))
        return sites[-1]

    yield start
    for one in sites:
        if not one.process.stderr.closed:
            assert "Traceback" not in one.stop()
