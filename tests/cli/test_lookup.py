import json
import subprocess
import sys
from types import SimpleNamespace

import pytest

import webon as library
from webon.answer import Alternative, Answer, Doubt, warnings_without
from webon.choosing import notes_on


def test_cedict_answers_out_of_the_box(webon, home):
    result = webon("lookup", "中国农业银行", "--json")
    answer = json.loads(result.stdout)
    assert (
        " ".join(answer) == "name english origin confidence evidence alternatives warnings doubts generator"
    )
    assert (answer["english"], answer["origin"]) == ("Agricultural Bank of China", "found")
    assert answer["evidence"][0]["backend"] == "cedict"
    assert "Agricultural Bank of China" in answer["evidence"][0]["text"]
    assert (result.returncode, result.stderr, home.exists()) == (0, "", False)


def test_a_generated_name_is_marked_and_hints_at_the_web(webon):
    result = webon("lookup", "杭州青岚科技有限公司", "--top", "2", "--explain")
    assert "Hangzhou Qinglan Technology Co., Ltd.  [generated" in result.stdout
    assert result.stdout.count("\n  or ") == 1
    assert all(part in result.stdout for part in ("青岚/name", "query:", "青岚 = Qinglan"))
    assert "--web" in result.stderr


def test_a_page_turns_it_into_a_found_name(webon, tmp_path):
    page = {
        "url": "https://example.org/a",
        "title": "",
        "text": "杭州云溪科技有限公司（Cloudbrook Technology Inc.）",
    }
    (tmp_path / "pages.jsonl").write_text(json.dumps(page))
    assert webon("index", "build", "index", "pages.jsonl").returncode == 0
    output = webon("lookup", "杭州云溪科技有限公司", "--backend", "local:index", "--explain").stdout
    assert all(
        part in output for part in ("Cloudbrook Technology Inc.  [found", page["url"], "科技=Technology")
    )


@pytest.mark.parametrize(
    "arguments",
    [
        [" "],
        ["Acme"],
        ["云" * 201],
        ["云溪大学", "--to", "zh"],
        ["云溪", "--region", "us"],
        ["云溪", "--model", "."],
    ],
)
def test_bad_input_is_exit_2_and_one_line(webon, arguments):
    result = webon("lookup", *arguments)
    assert (result.returncode, result.stdout, result.stderr.count("\n")) == (2, "", 1)


def test_eval_scores_each_group_with_intervals(webon, tmp_path):
    rows = [
        "zh\tgroup\ten",
        "中国农业银行\tbank\tThe Agricultural Bank of China Ltd. | ABC",
        "云溪大学\tschool\tCloudbrook",
    ]
    (tmp_path / "gold.tsv").write_text("\n".join(rows), encoding="utf-8")
    everything, bank, school = map(json.loads, webon("eval", "gold.tsv", "--json").stdout.splitlines())
    assert everything["match"] == {"value": 50, "low": 0, "high": 100}
    assert (bank["exact"]["value"], bank["precision"]["value"], school["precision"]) == (0, 100, None)
    assert all(part in bank["signature"] for part in (library.__version__, "model", "data"))
    assert "signature: webon" in webon("eval", "gold.tsv").stdout


def test_python_api():
    assert library.lookup(" 中国农业银行 ").name == "中国农业银行"
    assert all(hasattr(library, name) for name in library.__all__)
    with pytest.raises(library.InvalidNameError):
        library.lookup("Acme")


def test_a_lookup_leaves_the_heavy_modules_alone():
    code = "import sys, webon; webon.lookup('云溪大学'); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert not {"webon.training", "sklearn", "requests", "pypinyin", "tantivy"} & set(modules.split())


def test_noise_under_a_sure_find_is_shown_only_on_request(webon):
    assert "  or " not in webon("lookup", "中国农业银行").stdout
    assert webon("lookup", "中国农业银行", "--top", 3).stdout.count("  or ") == 2
    assert len(json.loads(webon("lookup", "中国农业银行", "--json").stdout)["alternatives"]) == 4
    assert "  or " in webon("lookup", "青岚大学化学系").stdout


def test_a_hidden_alternative_takes_all_its_notes_with_it():
    faint = Alternative("Winsee", "generated", 0.001, generator="llm")
    answer = Answer("云溪大学", "Yunxi University", "found", 0.9, alternatives=(faint,))
    guess = SimpleNamespace(
        english="Winsee", omits="大学", generator="llm", doubts=[Doubt("", "", "a guess")]
    )
    notes = list(notes_on(answer, [guess]))
    other = "the English that came with the name, “Winsee”, was not taken for it"
    assert len(notes) == 2
    assert warnings_without([*notes, other], ["Winsee"]) == [other]
    assert warnings_without(notes, []) == notes
