"""The whole flow in a real browser, by keyboard alone."""

import json
import shutil

import openpyxl
import pytest
from playwright.sync_api import expect, sync_playwright

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="there is no chromium on the path")
expect.set_options(timeout=30_000)


@pytest.fixture
def tab():
    """Fails on a script error, and on any request that is not to loopback."""
    faults = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM)
        page = browser.new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.on("request", lambda request: "//127.0.0.1:" in request.url or faults.append(request.url))
        yield page
        browser.close()
    assert faults == []


def test_typed_names_show_origin_evidence_and_doubts_as_text(site, tab, webon, tmp_path):
    pages = [
        {"url": "https://example.org/about", "text": "雲溪大學（Cloud Creek University）<img src=x>"},
        {"url": "javascript:alert(1)", "text": "云溪大学（Cloud Creek University）成立于1978年。"},
    ]
    (tmp_path / "pages.jsonl").write_text("\n".join(map(json.dumps, pages)), "utf-8")
    webon("index", "build", "pages", "pages.jsonl")
    tab.goto(site("--backend", "local:pages").url)
    expect(tab.locator("#privacy")).to_have_text("Names stay on this machine")
    tab.keyboard.insert_text("云溪大学\n杭州云溪机械簋簠有限公司\n<script>x</script>")
    tab.keyboard.press("Enter")
    expect(tab.locator(".card .line .origin")).to_have_text(["Found", "Generated", "No answer"])
    assert set(tab.locator("mark.zh, mark.en").all_inner_texts()) == {
        "雲溪大學",
        "云溪大学",
        "Cloud Creek University",
    }
    assert [link.get_attribute("href") for link in tab.locator(".card a").all()] == [
        "https://example.org/about"
    ]
    expect(tab.locator(".card.open")).to_contain_text("<img src=x>")
    expect(tab.locator(".card .english mark.doubt")).to_have_text("Guifu")
    expect(tab.locator(".card .name").last).to_have_text("<script>x</script>")


def test_a_list_from_the_drop_to_the_download(site, tab, webon, tmp_path):
    names = ["青岚大学", "青岚大学化学系", "杭州云溪科技有限公司", "中国农业银行"]
    (tmp_path / "deals.csv").write_text(
        "买家,卖家\n" + "".join(f"青禾医院,{name}\n" for name in names), "utf-8"
    )
    served = site()
    tab.goto(f"{served.url}/#lists")
    expect(tab.locator("#drop")).to_contain_text("up to 50 MB")
    with tab.expect_file_chooser() as chooser:
        tab.keyboard.press("Enter")
    chooser.value.set_files(tmp_path / "deals.csv")
    expect(tab.locator("#question")).to_contain_text("Which column")
    for key in ("ArrowDown", "Enter"):
        tab.keyboard.press(key)
    expect(tab.locator("#list .card")).to_have_count(len(names))
    order = tab.locator("#list .card .name").all_inner_texts()
    assert order[-1] == "中国农业银行"

    def go_to(name):
        for key in "k" * len(names) + "j" * order.index(name):
            tab.keyboard.press(key)
        expect(tab.locator("#list .card.open .name")).to_have_text(name)

    def english(name):
        return tab.locator("#list .card .english").nth(order.index(name))

    go_to("青岚大学")
    tab.keyboard.press("e")
    tab.get_by_label("The right English name").press("Control+a")
    tab.keyboard.type("Cyanmist University")
    tab.keyboard.press("Enter")
    expect(english("青岚大学化学系")).to_have_text("Department of Chemistry, Cyanmist University")
    go_to("杭州云溪科技有限公司")
    second = tab.locator("#list .pick").first.inner_text().removeprefix("1").strip()
    tab.keyboard.press("1")
    expect(english("杭州云溪科技有限公司")).to_have_text(second)
    go_to("中国农业银行")
    tab.keyboard.press("r")
    expect(english("中国农业银行")).not_to_have_text("Agricultural Bank of China")
    tab.keyboard.press("u")
    expect(english("中国农业银行")).to_have_text("Agricultural Bank of China")
    expect(tab.locator(".updating")).to_have_count(0)
    tab.keyboard.press("a")
    expect(tab.locator("#list-state")).to_contain_text("3 yours")
    assert len(webon("dict", "list", "--origin", "dictionary").stdout.splitlines()) == 3

    served.stop()
    expect(tab.locator("#message")).to_contain_text("not answering")
    site(port=served.port)
    tab.reload()
    expect(tab.locator("#list .card.open .name")).to_have_text("青岚大学化学系")
    with tab.expect_download() as download:
        tab.locator("#download").press("Enter")
    download.value.save_as(tmp_path / download.value.suggested_filename)
    rows = list(openpyxl.load_workbook(tmp_path / "deals-en.xlsx").active.values)
    assert rows[1][:4] == ("青禾医院", "青岚大学", "Cyanmist University", "dictionary")

    tab.get_by_role("link", name="Dictionary").press("Enter")
    tab.locator("#search").fill("cyanmist")
    expect(tab.locator("#dictionary .card .name")).to_have_text(["青岚大学", "青岚大学化学系"])
    with tab.expect_download() as download:
        tab.locator("#glossary").press("Enter")
    assert "青岚大学\tCyanmist University" in download.value.path().read_text("utf-8")


def test_a_running_list_says_where_names_go_and_can_be_cancelled(site, tab, serve, reply, results, services):
    server = serve(*[results()] * 12, reply(fault="hang"))
    tab.set_viewport_size({"width": 375, "height": 700})
    tab.goto(site("--backend", f"searxng:{server.url}").url)
    expect(tab.locator("#privacy")).to_have_text("Names are sent to searxng")
    tab.locator("#names").fill("\n".join(f"云溪第{number}中学" for number in range(1, 41)))
    tab.keyboard.press("Enter")
    expect(tab.locator("#list .card").first).to_be_visible()
    expect(tab.locator("#progress")).to_be_visible()
    assert tab.evaluate("document.documentElement.scrollWidth") <= 375
    tab.locator("#stop").press("Enter")
    expect(tab.locator("#list-state")).to_contain_text("Stopped with")
    server.script[:] = [results()]
    tab.locator("#resume").press("Enter")
    expect(tab.locator(".pager").first).to_contain_text("1–25 of 40")
