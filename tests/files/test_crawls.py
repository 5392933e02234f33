import gzip
import zlib

import pytest

from webon.errors import WebonError
from webon.files import limits
from webon.files.pages import Page, read_pages

URL = "https://example.org/"
HTML = "<title>云溪</title><table><tr><td>云溪大学<td>Yunxi</table>".encode()


def record(content, kind="conversion", length=None):
    head = f"WARC/1.0\r\nWARC-Type: {kind}\r\nWARC-Target-URI: {URL}\r\n"
    return f"{head}Content-Length: {length or len(content)}\r\n\r\n".encode() + content + b"\r\n\r\n"


def response(body, *headers, kind="text/html", status=200):
    head = "\r\n".join([f"HTTP/1.1 {status} OK", f"Content-Type: {kind}", *headers])
    return record(f"{head}\r\n\r\n".encode() + body, "response")


def chunked(body):
    return b"".join(b"%x\r\n%s\r\n" % (len(part), part) for part in (body[:9], body[9:], b""))


def members(records):
    return b"".join(map(gzip.compress, records))


@pytest.mark.parametrize("pack", [b"".join, members, lambda records: gzip.compress(b"".join(records))])
def test_pages_are_taken_from_a_crawl(saved, tmp_path, pack):
    records = [
        record(b"software: test", "warcinfo"),
        record(b"GET / HTTP/1.1\r\n\r\n", "request"),
        response(HTML, status=404),
        response(b"\x89PNG", kind="image/png"),
        response(HTML, "Content-Encoding: gzip"),
        response(chunked(gzip.compress(HTML)), "Content-Encoding: gzip", "Transfer-Encoding: Chunked"),
        response(zlib.compress(HTML), "Content-Encoding: deflate"),
        response("華碩".encode("big5"), kind="text/plain; charset=Big5"),
        record("甲\t乙\n".encode()),
    ]
    saved(pack(records), "a.warc.wet.gz")
    assert list(read_pages([tmp_path])) == [
        *[Page(URL, "云溪", "云溪大学\tYunxi")] * 3,
        Page(URL, "", "華碩"),
        Page(URL, "", "甲\t乙"),
    ]


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        (members([record(b"some text", length=3)]), "Content-Length is wrong"),
        (members([record(b"text", length="x")]), "no valid Content-Length"),
        (members([b"junk\r\nmore\r\n"]), "does not start"),
        (members([record(b"text")])[:-8] + bytes(8), "is damaged"),
        (members([record(b"text")])[:40], "is damaged"),
        (members([response(b"\x1b\x03", "Content-Encoding: br")]), "compressed with br"),
        (members([record(b"a" * 3000)]), "larger than the limit"),
        (members([response(gzip.compress(b"a" * 3000))]), "larger than the limit"),
    ],
    ids=range(8),
)
def test_a_bad_record_costs_no_other(saved, monkeypatch, bad, cause):
    monkeypatch.setattr(limits, "MAX_PAGE_BYTES", 2000)
    path = saved(members([record(b"one")]) + bad + members([record(b"two")]), "a.warc.gz")
    problems = []
    assert [page.text for page in read_pages([path], problems.append)] == ["one", "two"]
    [problem] = problems
    assert "record 2" in problem and cause in problem
    with pytest.raises(WebonError, match=cause):
        list(read_pages([path]))


@pytest.mark.parametrize("pack", [b"".join, members])
def test_a_crawl_that_was_cut_short(saved, pack):
    path = saved(pack([record(b"one"), record(bytes(range(200)))])[:-30], "a.warc")
    problems = []
    assert [page.text for page in read_pages([path], problems.append)] == ["one"]
    assert problems == [f"{path}, record 2 is damaged: the file ends too early"]


def test_crawls_have_a_size_limit_of_their_own(saved, monkeypatch):
    path = saved(members([record(b"a" * 5000)] * 3), "a.wet.gz")
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 100)
    assert len(list(read_pages([path]))) == 3
    monkeypatch.setattr(limits, "MAX_CRAWL_BYTES", 8000)
    with pytest.raises(WebonError, match="unpacked, is larger"):
        list(read_pages([path]))


def test_another_kind_of_file_is_refused(saved):
    with pytest.raises(WebonError, match="not a WARC or WET file"):
        list(read_pages([saved(HTML, "a.warc")], print))
