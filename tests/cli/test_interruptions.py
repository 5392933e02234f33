"""What is left behind, and what is printed, when work is cut short."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from webon.files.folders import replacing_folder

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc and signals a process group")


def until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def started(tmp_path, *arguments):
    pipe = subprocess.PIPE
    command = [sys.executable, *map(str, arguments)]
    return subprocess.Popen(command, cwd=tmp_path, stdin=pipe, stderr=pipe, text=True, start_new_session=True)


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGTERM])
def test_a_stopped_index_build_leaves_no_folder_for_long(webon, tmp_path, stop):
    with started(tmp_path, "-m", "webon", "index", "build", "pages", "-") as build:
        until(lambda: list(tmp_path.glob(".pages.*/meta.json")))
        build.send_signal(stop)
        build.wait()
    assert bool(list(tmp_path.glob(".pages.*"))) == (stop == signal.SIGKILL)
    assert webon("index", "build", "pages", "-", input="云溪大学").returncode == 0
    assert list(tmp_path.glob(".pages.*")) == []


def test_a_folder_that_is_still_being_written_is_left_alone(tmp_path):
    with replacing_folder(tmp_path / "pages", "mark", "index") as first:
        (first / "mark").write_text("first")
        with replacing_folder(tmp_path / "pages", "mark", "index") as second:
            (second / "mark").write_text("second")
    assert (tmp_path / "pages" / "mark").read_text() == "first"


def test_ctrl_c_while_workers_start_prints_no_traceback(tmp_path):
    (tmp_path / "list.txt").write_text("".join(f"云溪第{n}中学\n" for n in range(1, 999)), "utf-8")
    with started(tmp_path, "-m", "webon", "mine", "list.txt", "-o", "out.csv", "--jobs", 2) as run:
        until(lambda: len(Path(f"/proc/{run.pid}/task/{run.pid}/children").read_text().split()) > 2)
        time.sleep(0.1)
        os.killpg(run.pid, signal.SIGINT)
        assert ("Traceback" in run.stderr.read(), run.wait()) == (False, 130)


@pytest.mark.parametrize("where", ["openpyxl.cell._writer._set_attributes", "zipfile.ZipFile.write"])
def test_ctrl_c_while_a_workbook_is_written_prints_no_traceback(tmp_path, where):
    (tmp_path / "list.txt").write_text("云溪大学\n", "utf-8")
    program = (
        "from unittest.mock import patch; from webon.cli import main\n"
        f"with patch({where!r}, side_effect=KeyboardInterrupt): main()"
    )
    with started(tmp_path, "-c", program, "mine", "list.txt", "-o", "out.xlsx", "-q") as run:
        assert (run.stderr.read().strip(), run.wait()) == ("", 130)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["home", "list.txt"]


def test_a_timed_out_engine_takes_its_children_with_it(webon, tmp_path):
    (tmp_path / "in.txt").write_text("下雨了。\n", "utf-8")
    engine = "command:sh -c 'sleep 600 & echo $! > child; wait'"
    assert "did not finish" in webon("translate", "in.txt", "--engine", engine, "--timeout", 2).stderr
    status = Path(f"/proc/{(tmp_path / 'child').read_text().strip()}/stat")
    until(lambda: not status.exists() or status.read_text().split()[2] == "Z")


def test_a_line_break_in_an_address_forges_no_line(webon, tmp_path):
    page = {"url": "https://example.org/\n  Forged  [found, 1.00]", "text": "云溪大学（Yunxi University）"}
    (tmp_path / "pages.jsonl").write_text(json.dumps(page), "utf-8")
    webon("index", "build", "pages", "pages.jsonl")
    lines = webon("lookup", "云溪大学", "--backend", "local:pages").stdout.splitlines()
    assert [line.split()[0] for line in lines if "Forged" in line] == ["https://example.org/"]
