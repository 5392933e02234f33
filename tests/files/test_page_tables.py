import io

import docx
import openpyxl
import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from webon.errors import WebonError
from webon.files import limits
from webon.files.pages import read_pages

LONG = "很长的介绍。" * 30


def as_bytes(document):
    document.save(stream := io.BytesIO())
    return stream.getvalue()


@pytest.mark.parametrize(
    ("markup", "text"),
    [
        ("前<table><tr><td><td>甲<td><tr><td>1<td>乙</table>后", "前\n\n\t甲\t\n1\t乙\t\n\n后"),
        ("<table><tr><td rowspan=2>a<td colspan=2>b<td>c<tr><td>d<td>e<td>f", "a\tb\t\tc\n\td\te\tf"),
        ("<table><thead><tr><th rowspan=0>a<th colspan=x>b<tbody><tr><td>c<td>d", "a\tb\nc\td"),
        ("<table><td>云溪<br>大\n 学<td><p>Yunxi</p><p>University\t(A)", "云溪大学\tYunxi University (A)"),
        ("<div><table><caption>名单</caption><tr><td>a</div></td><td>b</table>", "名单\n\na\tb"),
        ("<table><tr><td>a<td>b<table><tr><td>c<td>d</table><td>e</table>", "a\nb\n\nc\td\n\ne"),
        (f"<table><tr><td>a<td>b<tr><td>c<td><p>{LONG}<p>{LONG}", f"a\nb\nc\n{LONG}\n{LONG}"),
        (
            "<table>" + "<tr><td>a<td>b" * 3 + f"<tr><td>c<td>{LONG}<br>{LONG}",
            "a\tb\n" * 3 + f"\nc\n{LONG}\n{LONG}",
        ),
        ("<table><tr><td>甲公司<br>乙公司</table>", "甲公司\n乙公司"),
        ("<dl>\n<dt>英文名称</dt>\n\n<dd><p>Yunxi</p></dd></dl>", "英文名称\nYunxi"),
        ("<pre>甲   A\n乙\tB</pre>", "甲   A\n乙\tB"),
        ("<ruby>云<rt>yun</ruby>溪<svg><title>x</title>y</svg><template><p>z</template>", "云溪"),
        ("<table><tr><td>" * 2000 + "云溪", "云溪"),
    ],
    ids=range(13),
)
def test_html_tables(saved, markup, text):
    assert [page.text for page in read_pages([saved(markup, "a.html")])] == [text]


@pytest.mark.parametrize("name", ["a.md", "a.txt"])
def test_text_stays_as_written(saved, name):
    text = "<!-- note -->\n" * name.endswith("md") + "| 甲 | A |\n\n\n\t云溪大学    Yunxi\t"
    assert [page.text for page in read_pages([saved(text, name)])] == [text]


@pytest.mark.parametrize(("name", "mark", "encoding"), [("a.csv", ",", "gbk"), ("a.tsv", "\t", "utf-16")])
def test_long_tables_repeat_their_header(saved, name, mark, encoding):
    rows = ["高校名单", "序号,中文名,英文名", ',"云溪\n大学",', *(f"{n},青禾学院,Qinghe" for n in range(200))]
    path = saved("\n".join(rows).replace(",", mark), name, encoding)
    first, second = read_pages([path])
    assert first.text.startswith("高校名单\n\n序号\t中文名\t英文名\n\t云溪大学\t\n0\t")
    assert second.text == "序号\t中文名\t英文名\n199\t青禾学院\tQinghe"
    assert [first.url, second.url] == [f"{path.as_uri()}#row={row}" for row in (3, 204)]


def test_every_visible_sheet_is_read(saved, tmp_path):
    book = openpyxl.Workbook()
    for name in ("A & B", "hidden", "C"):
        book.create_sheet(name).append(["中文名", "英文名", "备注"])
        book[name].append(["云溪\n大学", "Yunxi"])
    book["hidden"].sheet_state = "hidden"
    path = saved(as_bytes(book), "a.xlsx")
    saved(b"lock", "~$a.xlsx")
    assert [(page.url, page.text) for page in read_pages([tmp_path])] == [
        (f"{path.as_uri()}#sheet={name}&row=2", "中文名\t英文名\t备注\n云溪大学\tYunxi\t")
        for name in ("A%20%26%20B", "C")
    ]


def test_a_word_document(saved, monkeypatch):
    document = docx.Document()
    document.sections[0].header.paragraphs[0].text = "页眉"
    document.sections[0].footer.paragraphs[0].text = "页脚"
    paragraph = document.add_paragraph("前")
    paragraph.add_run("隐藏").font.hidden = True
    paragraph._p.append(parse_xml(f"<w:ins {nsdecls('w')}><w:r><w:t>言</w:t></w:r></w:ins>"))
    table = document.add_table(2, 3)
    table.cell(0, 0).merge(table.cell(1, 0)).text = "云溪\n大学"
    table.cell(0, 1).merge(table.cell(0, 2)).text = "Yunxi"
    table.cell(1, 2).text = "杭州"
    document.add_section()
    document.add_paragraph("后")
    path = saved(as_bytes(document), "a.docx")
    [page] = read_pages([path])
    assert page.text == "页眉\n前言\n\n云溪大学\tYunxi\t\n\t\t杭州\n\n后\n页脚"
    monkeypatch.setattr(limits, "MAX_WORKBOOK_BYTES", 1000)
    with pytest.raises(WebonError, match="unpacked, is larger"):
        list(read_pages([path]))


@pytest.mark.parametrize(
    ("content", "name", "cause"),
    [
        (b"", "a.docx", "damaged"),
        (b"PK\x03\x04 cut short", "a.xlsx", "damaged"),
        (b"\xd0\xcf\x11\xe0", "a.docx", "password-protected"),
        (b"%PDF-1.7", "a.csv", "a PDF file"),
        (b"<table><tr>" + b"<td colspan=1000>a" * 17, "a.html", "16,384 columns"),
    ],
    ids=range(5),
)
def test_bad_files_name_the_cause(saved, content, name, cause):
    with pytest.raises(WebonError, match=cause):
        list(read_pages([saved(content, name)]))
