"""docs/python.md as released."""

import json
from importlib.resources import files
from pathlib import Path

import pytest

import webon
from webon import Alternative, Answer, Evidence, InvalidNameError, Options, Translator, WebonError

BANK = "中国农业银行"


def test_an_answer_and_its_parts():
    answer = webon.lookup(name=BANK, options=None)
    assert isinstance(answer, Answer)
    assert (answer.name, answer.english, answer.origin) == (BANK, "Agricultural Bank of China", "found")
    assert 0 < answer.confidence <= 1
    assert (list(answer.warnings), answer.search_failed, list(answer.explanation)) == ([], False, [])
    evidence, other = answer.evidence[0], answer.alternatives[0]
    assert isinstance(evidence, Evidence)
    assert (evidence.url[:4], answer.english in evidence.text, evidence.backend) == ("http", True, "cedict")
    assert isinstance(other, Alternative)
    assert other.english != answer.english
    assert other.origin in ("found", "generated")
    assert 0 <= other.confidence <= 1
    assert bool(other.evidence) == (other.origin == "found")


def test_to_dict_is_what_the_command_prints(objects):
    assert [json.loads(json.dumps(webon.lookup(BANK).to_dict()))] == objects("lookup", BANK, "--json")


def test_translator():
    translator = Translator(options=Options(no_search=True))
    assert 1 <= len(translator.lookup("杭州青岚精密仪器有限公司").alternatives) <= 4
    english = translator.lookup(name="云溪大学", top=1, explain=True)
    chinese = translator.to_chinese(name="Hunan Normal University", top=1, explain=True)
    assert (english.english, chinese.english) == ("Yunxi University", "湖南师范大学")
    for answer in (english, chinese):
        assert (answer.origin, list(answer.alternatives)) == ("generated", [])
        assert {type(line) for line in answer.explanation} == {str}
    assert "北京大学" in " ".join(translator.lookup("北大化学系").warnings)
    assert (translator.queries_made, list(translator.take_notices())) == (0, [])
    translator.close()


@pytest.mark.parametrize("path", [str, Path])
def test_every_option(path, searxng, stored, write):
    stored("model", "dictionary.sqlite")
    options = Options(
        backends=["cedict"],
        web=True,
        offline=False,
        no_search=False,
        refresh=True,
        record=path("recorded"),
        max_queries=9,
        min_confidence=0.1,
        region="cn",
        method="joint",
        model=path("model"),
        dictionary=path("dictionary.sqlite"),
        config=path(write("own.toml", 'web_backends = ["searxng"]')),
    )
    with Translator(options) as translator:
        assert translator.lookup("乐金").english == "LG"
        assert "Sparkware" in translator.lookup("成都青岚电子有限公司").english
        assert translator.queries_made == len(searxng.asked) > 0
    assert list(Path("recorded").glob("*.json"))


def test_a_failed_search_raises_nothing_and_a_notice_comes_once(searxng):
    searxng.status = 403
    with Translator(Options(backends=["searxng"])) as translator:
        answer = translator.lookup("云溪大学")
        assert (answer.origin, answer.search_failed, bool(answer.warnings)) == ("generated", True, True)
        assert "searxng" in " ".join(translator.take_notices())
        assert not translator.take_notices()


def test_errors():
    assert issubclass(InvalidNameError, WebonError)
    assert issubclass(InvalidNameError, ValueError)
    with Translator() as translator:
        for name in (" ", "云" * 201, "Yunxi University"):
            with pytest.raises(InvalidNameError):
                translator.lookup(name)
        with pytest.raises(InvalidNameError):
            translator.to_chinese("云溪大学")
    with pytest.raises(WebonError, match="nowhere"):
        webon.lookup(BANK, Options(model="nowhere"))


def test_version_and_types(run):
    assert webon.__version__ in run("--version").split()
    assert files("webon").joinpath("py.typed").is_file()
