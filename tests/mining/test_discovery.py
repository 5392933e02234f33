from webon.mining.discovery import discover
from webon.mining.job import Job
from webon.options import Options

PAGE = """<meta charset="gbk"><h1>合作新闻</h1>
<p>昨天，云溪精密机械有限公司（Yunxi Precision Machinery Co., Ltd.）在杭州发布了新产品。</p>"""


def test_organizations_are_found_and_answered_from_their_own_pages(webon, tmp_path, home, answers):
    page = tmp_path / "pages" / "news.html"
    page.parent.mkdir()
    page.write_text(PAGE, encoding="gbk")
    assert webon("mine", "--discover", "pages").returncode == 0
    assert not [path for path in (home / "cache" / "discover").iterdir() if path.is_dir()]

    job = Job(Options(), tmp_path / "out.jsonl")
    assert discover([page.parent], job).reused == 1
    [answer] = answers()
    assert (answer["name"], answer["english"]) == (
        "云溪精密机械有限公司",
        "Yunxi Precision Machinery Co., Ltd.",
    )
    assert (answer["origin"], answer["evidence"][0]["url"]) == ("found", page.as_uri())

    page.write_text(PAGE.replace("Machinery", "Machine"), encoding="gbk")
    assert discover([page.parent], job).news == {"changed": 1}
