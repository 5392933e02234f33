import gzip

import pytest

from webon.errors import WebonError
from webon.files import limits
from webon.files.decoding import read_lines

UNICODE = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "gb18030"]


def read_text(path, encoding=None):
    return "".join(f"{line}\n" for line in read_lines(path, encoding))


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", UNICODE)
def test_every_usual_encoding_and_line_ending(saved, encoding, ending):
    lines = ["name", "云溪大学", "", "𠮷祥贸易有限公司"]
    assert list(read_lines(saved(ending.join(lines) + ending, encoding=encoding))) == lines


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *((name, "gbk") for name in ("北大", "华为", "联通", "茅台", "云溪大学", "國立臺灣大學", "TCL科技")),
        *((name, "big5") for name in ("台大", "台積電", "中華電信", "雲溪大學", "許功蓋企業社")),
        ("深水埗邨商會", "big5hkscs"),
        ("Café", "utf-8"),
        ("Café Müller", "cp1252"),
    ],
)
def test_one_short_name_is_enough(saved, name, encoding):
    assert list(read_lines(saved(name, encoding=encoding))) == [name]


def test_a_close_call_is_put_to_the_user(saved):
    path = saved("華碩", encoding="big5")
    with pytest.raises(WebonError, match=r"could be .*華碩.*--encoding"):
        read_text(path)
    assert read_text(path, "big5") == "華碩\n"


def test_chinese_that_comes_late_decides(saved):
    path = saved("only ASCII\n" * 30_000 + "雲溪大學\n", encoding="big5")
    assert list(read_lines(path))[-1] == "雲溪大學"


def test_utf8_lines_added_to_a_gbk_file(saved):
    path = saved("云溪大学\n云溪精密机械有限公司\n".encode("gbk") * 3 + "清华大学\n".encode())
    assert list(read_lines(path))[-2:] == ["云溪精密机械有限公司", "清华大学"]


def test_a_bad_byte_is_reported_with_its_line(saved):
    with pytest.raises(WebonError, match=r"line 2: .*not valid utf-8"):
        read_text(saved("云溪大学\n云溪".encode() + b"\xff" + "医院\n".encode()))


def test_gzip(saved):
    packed = gzip.compress("云溪大学\n".encode("gbk") * 50)
    assert read_text(saved(packed, "list.txt.gz")) == "云溪大学\n" * 50
    with pytest.raises(WebonError, match="damaged or incomplete"):
        read_text(saved(packed[:-12], "cut.txt.gz"))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"%PDF-1.7", "PDF"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "save it as .xlsx"),
        (bytes(range(256)) * 8, "not text"),
        ("トヨタ自動車株式会社\n".encode("shift_jis"), "not text"),
    ],
)
def test_what_is_not_text_is_refused(saved, content, message):
    with pytest.raises(WebonError, match=message):
        read_text(saved(content))


def test_missing_file_folder_and_unknown_encoding(saved, tmp_path):
    for path in (tmp_path / "absent.txt", tmp_path):
        with pytest.raises(WebonError, match="cannot read"):
            read_text(path)
    with pytest.raises(WebonError, match="unknown encoding"):
        read_text(saved("a"), "base64")


def test_size_limits(saved, monkeypatch):
    huge = saved("")
    with huge.open("wb") as stream:
        stream.truncate(limits.MAX_FILE_BYTES + 1)
    with pytest.raises(WebonError, match="limit of 2,048 MB"):
        read_text(huge)
    with pytest.raises(WebonError, match=r"line 2 .* limit of 16 MB"):
        read_text(saved("a\n" + "b" * (limits.MAX_PAGE_BYTES + 1)))
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", limits.MEGABYTE)
    with pytest.raises(WebonError, match="unpacked"):
        read_text(saved(gzip.compress((b"a" * 999 + b"\n") * 2000), "packed.gz"))
