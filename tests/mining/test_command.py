import csv
import datetime
import json
import os
import subprocess

import openpyxl
import pytest


def test_rows_keep_their_order_and_columns_and_bad_ones_their_place(webon, tmp_path, answers):
    rows = [
        "伙伴名单",
        "序号,名称,备注",
        "1,云溪大学,甲",
        "",
        "2,Acme,乙",
        "3, 云溪 大学,丙",
        "4,,丁",
        "5,青禾,医院,戊",
        ",合计,",
    ]
    (tmp_path / "list.csv").write_text("\r\n".join(rows), encoding="gbk")
    result = webon("mine", "list.csv", "-o", "out.jsonl", "--no-search")
    assert (result.returncode, result.stdout) == (3, "")
    assert [(row["name"], row["origin"]) for row in answers()] == [
        ("云溪大学", "generated"),
        ("Acme", None),
        ("云溪 大学", "generated"),
        ("", None),
        ("青禾", None),
        ("合计", None),
    ]
    assert answers()[1]["english"] is None
    assert answers()[1]["warnings"] == ["the name 'Acme' has no Chinese character"]
    assert answers()[2]["columns"] == {"序号": "3", "备注": "丙", "column 4": ""}
    for told in ("line 1 is taken as a title", "line 5: the name 'Acme'", "4 refused", "1 looked up"):
        assert told in result.stderr
    assert "\x1b" not in result.stderr


def test_standard_input_to_standard_output(webon):
    result = webon("mine", "-", "-o", "-", "--no-search", input="雲溪大學\n".encode("big5"), encoding=None)
    answer = json.loads(result.stdout)
    assert (
        " ".join(answer) == "name english origin confidence evidence alternatives warnings doubts generator"
    )
    assert (result.returncode, answer["name"]) == (0, "雲溪大學")


def test_sheets_keep_the_users_cells_apart_from_the_answers(webon, tmp_path):
    book, day = openpyxl.Workbook(), datetime.datetime(2024, 1, 2)
    book.active.append(["name", "English", "since", "staff"])
    book.active.append(["云溪大学", "@old", day, 12])
    book.save(tmp_path / "list.xlsx")
    webon("dict", "add", "云溪大学", "=Yunxi")
    for output in ("out.xlsx", "out.csv"):
        assert webon("mine", "list.xlsx", "-o", output, "--no-search").returncode == 0
    header, row = openpyxl.load_workbook(tmp_path / "out.xlsx", data_only=True).active.values
    assert header[:6] == ("name", "English", "since", "staff", "webon_english", "webon_origin")
    assert row[:6] == ("云溪大学", "@old", day, 12, "=Yunxi", "dictionary")
    _, row = csv.reader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines())
    assert row[:5] == ["云溪大学", "'@old", "2024-01-02", "12", "'=Yunxi"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("two.csv -o out.jsonl", "--column"),
        ("empty.txt -o out.jsonl", "holds no names"),
        ("two.csv -o two.csv", "also the input"),
        ("two.csv -o out.pdf", "must end in"),
        ("two.csv -o absent/out.csv", "no folder"),
        ("two.csv", "-o FILE"),
    ],
)
def test_bad_usage_is_refused_before_any_work(webon, tmp_path, arguments, message):
    (tmp_path / "two.csv").write_text("云溪大学,青禾医院\n", encoding="utf-8")
    (tmp_path / "empty.txt").touch()
    result = webon("mine", *arguments.split())
    assert (result.returncode, message in result.stderr) == (2, True)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["empty.txt", "two.csv"]


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a pseudo-terminal")
def test_a_terminal_gets_a_progress_bar(start, name_list, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    screen, terminal = os.openpty()
    process = start(
        "webon", "mine", name_list, "-o", "out.csv", "--no-search", stderr=terminal, stdin=subprocess.DEVNULL
    )
    shown = b""
    while b"remote queries" not in shown and b"error" not in shown.lower():
        shown += os.read(screen, 4096)
    assert (process.wait(), b"6/6" in shown, b"names to look up" in shown) == (0, True, False)
    os.close(screen)
    os.close(terminal)
