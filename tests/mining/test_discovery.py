import json

PAGE = """<meta charset="gbk"><h1>合作新闻</h1>
<p>昨天，云溪精密机械有限公司（Yunxi Precision Machinery Co., Ltd.）在杭州发布了新产品。</p>"""


def test_organizations_are_found_and_answered_from_their_own_pages(webon, tmp_path, home, answers):
    page = tmp_path / "pages" / "news.html"
    page.parent.mkdir()
    page.write_text(PAGE, encoding="gbk")
    assert webon("mine", "--discover", "pages").returncode == 0
    entry = json.loads(webon("dict", "list", "云溪", "--json").stdout)
    assert (entry["name"], entry["english"]) == (
        "云溪精密机械有限公司",
        "Yunxi Precision Machinery Co., Ltd.",
    )
    assert (entry["origin"], entry["evidence"][0]["url"]) == ("found", page.as_uri())
    assert not [path for path in (home / "cache" / "discover").iterdir() if path.is_dir()]

    assert " 0 looked up" in webon("mine", "--discover", "pages").stderr
    page.write_text(PAGE.replace("Machinery", "Machine"), encoding="gbk")
    assert "1 changed" in webon("mine", "--discover", "pages", "-o", "out.jsonl").stderr
    assert answers()[0]["english"] == "Yunxi Precision Machine Co., Ltd."
