import gzip

import pytest

from webon.errors import WebonError
from webon.files import limits
from webon.files.pages import Page, read_pages


def test_html_keeps_its_layout_and_drops_what_is_unseen(saved):
    markup = """<html><head><title> 云溪 </title><style>p {}</style>
        <link rel="canonical" href="https://example.org/a"></head><body><!-- note --><script>x()</script>
        <p>云溪<b>大学</b>（Yun<i>xi</i>
        University）</p><table><tr><td>英文名称<td>A &amp; B</table>甲<br>乙<pre>one\ntwo</pre>"""
    text = "云溪大学（Yunxi University）\n\n英文名称\tA & B\n\n甲\n乙\none\ntwo"
    assert list(read_pages([saved(markup, "a.html")])) == [Page("https://example.org/a", "云溪", text)]


@pytest.mark.parametrize(
    ("text", "encoding", "declared"),
    [
        ("云溪大学喆园", "gbk", "gb2312"),
        ("云溪大学的英文名称", "gbk", "utf-8"),
        ("云溪大学的英文名称", "gbk", "iso-8859-1"),
        ("云溪大学的英文名称", "utf-8", "gbk"),
        ("雲溪大學的英文名稱", "big5", ""),
        ("華碩", "big5", "big5"),
        ("トヨタ自動車", "shift_jis", "shift_jis"),
    ],
)
def test_declared_charsets_help_but_do_not_mislead(saved, text, encoding, declared):
    [page] = read_pages([saved(f'<meta charset="{declared}"><p>{text}</p>', "a.htm", encoding)])
    assert page.text == text


def test_unclosed_tags_may_nest_very_deeply(saved):
    [page] = read_pages([saved("<font>" * 3000 + "云溪", "a.html")])
    assert page.text == "云溪"


def test_a_folder_is_read_in_order_without_other_files(saved, tmp_path):
    saved(gzip.compress('{"url": "https://example.org/", "text": "甲"}\n'.encode()), "site/a.jsonl.gz")
    note = saved("云溪大学", "site/more/b.txt", "gbk")
    saved(b"\x89PNG", "site/logo.png")
    saved("hidden", "site/.git/c.txt")
    assert list(read_pages([tmp_path / "site"])) == [
        Page("https://example.org/", "", "甲"),
        Page(note.as_uri(), "b", "云溪大学"),
    ]


def test_bad_pages_stop_the_reader_or_are_reported(saved):
    path = saved('{"url": "u"}\nnonsense\n{"text": "甲"}\n', "pages.jsonl")
    with pytest.raises(WebonError, match=r"line 1: .* no text"):
        list(read_pages([path]))
    problems = []
    assert [page.text for page in read_pages([path], problems.append)] == ["甲"]
    assert len(problems) == 2


def test_an_oversized_page_and_an_empty_folder(saved, tmp_path):
    with pytest.raises(WebonError, match="holds no pages"):
        list(read_pages([tmp_path]))
    with pytest.raises(WebonError, match="limit of 16 MB"):
        list(read_pages([saved(b"a\n" * (limits.MAX_PAGE_BYTES // 2 + 1), "a.html")]))
