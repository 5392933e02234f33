import csv
import io
import json
import sqlite3
from contextlib import closing

import requests

LIST = """序号,单位名称
1,青岚大学
2,青岚大学化学系
3,中国农业银行
4,
5,杭州云溪机械簋簠有限公司
6,青岚大学
"""
NAMES = [f"云溪第{number}中学" for number in range(1, 31)]


def cards(served, number):
    page = served.until(
        f"lists/{number}/page", lambda page: not any(card["updating"] for card in page["cards"])
    )
    return {card["name"]: card for card in page["cards"]}


def test_the_public_route_gives_what_lookup_prints(site, webon):
    served = site()
    assert served.get("lookup", name="中国农业银行").json() == json.loads(
        webon("lookup", "中国农业银行", "--json").stdout
    )
    for name, cause in (("", "blank"), ("IBM", "no Chinese character"), ("云溪".encode("gbk"), "UTF-8")):
        reply = served.get("lookup", name=name)
        assert (reply.status_code, cause in reply.json()["error"]) == (400, True)


def test_other_sites_are_kept_out(site, webon):
    served = site()
    for headers in (
        {"Host": f"other.example:{served.port}"},
        {"Host": "127.0.0.1:1"},
        {"Origin": "https://other.example"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
    ):
        assert served.get("lookup", headers, name="云溪大学").status_code == 403, headers
    decision = {"name": "云溪大学", "action": "approve", "english": "Forged"}
    assert requests.post(f"{served.url}/api/decisions", json=decision, timeout=60).status_code == 403
    assert webon("dict", "list").stdout == ""
    page = requests.get(served.url, headers={"Host": f"localhost:{served.port}"}, timeout=60)
    assert "default-src 'none'" in page.headers["Content-Security-Policy"]


def test_bad_requests_get_their_cause(site):
    served = site()
    assert (
        "limit of 50 MB"
        in served.post("lists", data=b"x" * (50 * 2**20 + 1), filename="a.csv").json()["error"]
    )
    assert served.post("lists", data=b"", filename="../空.csv").json() == {"error": "空.csv holds no names"}
    assert "has Chinese characters" in served.decide("云溪大学", "approve", "云溪")["error"]
    assert "no decision" in served.decide("云溪大学", "undo")["error"]
    assert [served.post("cards", body).status_code for body in ([], {"names": [1]}, {"names": NAMES})] == [
        400
    ] * 3
    served.decide("云溪", "approve", "Winsee")
    [pasted] = served.post("cards", {"names": ["云溪大学，" * 9000]}, fresh=1).json()["cards"]
    assert "the limit is 200" in pasted["warnings"][0]
    assert served.get("lists/7/page").status_code == 404


def test_a_taken_port_and_a_newer_file_are_explained(site, webon, home):
    served = site()
    assert "cannot listen on port" in webon("serve", "--port", served.port).stderr
    with closing(sqlite3.connect(home / "dictionary.sqlite.lists")) as connection:
        connection.execute("PRAGMA user_version = 99")
    assert "format 99" in webon("serve", "--port", 0).stderr


def test_an_unclear_column_is_asked_about(site):
    served, deals = site(), "买家,卖家\n云溪大学,青禾医院\n"
    question = served.post("lists", data=deals.encode(), filename="deals.csv").json()
    assert (question["flag"], question["choices"]) == (
        "column",
        [["1", "买家: 云溪大学"], ["2", "卖家: 青禾医院"]],
    )
    assert list(cards(served, served.mined(deals, column="2"))) == ["青禾医院"]


def test_decisions_reach_the_dictionary_longer_names_and_the_download(site, webon):
    served = site()
    number = served.mined(LIST)
    first = cards(served, number)
    assert [card["confidence"] for card in first.values()] == sorted(
        card["confidence"] for card in first.values()
    )
    assert served.decide("青岚大学", "approve", "Cyanmist University")["origin"] == "dictionary"
    assert webon("dict", "list", "--origin", "dictionary").stdout.split("\t")[:2] == [
        "青岚大学",
        "Cyanmist University",
    ]
    now = cards(served, number)
    assert (list(now), now["青岚大学化学系"]["english"]) == (
        list(first),
        "Department of Chemistry, Cyanmist University",
    )
    rows = list(
        csv.reader(
            io.StringIO(served.get(f"lists/{number}/download", format="csv").content.decode("utf-8-sig"))
        )
    )
    assert [row[:3] for row in (*rows[:2], *rows[4::2])] == [
        ["序号", "单位名称", "english"],
        ["1", "青岚大学", "Cyanmist University"],
        ["4", "", ""],
        ["6", "青岚大学", "Cyanmist University"],
    ]
    assert served.get("glossary", format="tsv").content.decode() == "青岚大学\tCyanmist University\n"

    served.stop()
    served = site()
    served.decide("青岚大学", "undo")
    assert {name: card["english"] for name, card in cards(served, number).items()} == {
        name: card["english"] for name, card in first.items()
    }


def test_a_rejection_brings_the_next_name_and_an_approval_keeps_the_evidence(site, webon):
    served = site()
    number = served.mined(LIST)
    served.decide("青岚大学", "reject", "Qinglan University")
    assert cards(served, number)["青岚大学"]["english"] not in (None, "Qinglan University")
    [evidence] = served.decide("中国农业银行", "approve", "Agricultural Bank of China")["evidence"]
    assert [text for text, mark in evidence["pieces"] if mark] == [
        "中國農業銀行",
        "中国农业银行",
        "Agricultural Bank of China",
    ]
    webon("dict", "add", "中国农业银行", "ABC")
    assert "changed elsewhere" in served.decide("中国农业银行", "undo")["error"]
    assert cards(served, number)["中国农业银行"]["english"] == "ABC"


def test_a_list_survives_a_cancel_and_a_kill_and_look_ups_go_on_meanwhile(
    site, serve, reply, results, services
):
    def engine(request):
        return reply(fault="hang") if held and NAMES[10] in request.params["q"] else results()

    held, server = True, serve(engine)
    flags = ("--backend", f"searxng:{server.url}")
    served = site(*flags)
    assert served.get("status").json()["destinations"] == ["searxng"]
    served.post("lists", {"names": NAMES}, filename="pasted")
    served.until("lists/1", lambda summary: summary["answered"] > 0)
    assert served.get("lookup", name="青岚大学").json()["english"] == "Qinglan University"
    assert served.post("lists/1/stop").json()["state"] == "stopped"
    assert served.post("lists/1/resume").json()["state"] == "running"
    served.process.kill()
    served.process.communicate()

    held = False
    again = site(*flags).until("lists/1", lambda summary: summary["state"] == "done")
    assert (again["answered"], again["failed"]) == (len(NAMES), 0)


def test_a_list_does_not_go_on_by_itself_where_names_would_newly_leave(site, serve, reply, results, services):
    served = site("--backend", f"searxng:{serve(reply(fault='hang')).url}")
    served.post("lists", {"names": NAMES})
    served.stop()
    other = serve(results())
    assert site("--backend", f"searxng:{other.url}").get("lists/1").json()["state"] == "stopped"
    assert other.requests == []
