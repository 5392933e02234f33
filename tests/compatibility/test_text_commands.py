"""`webon translate`, `pairs` and `score` as released."""

import shlex
import sys
from pathlib import Path

import pytest

SENTENCE = "王建国在杭州访问了中国农业银行。"
BANK = "Agricultural Bank of China"
GLOSSARY_COLUMNS = ["zh", "en", "type", "count", "origin", "confidence"]
ANSWER_FIELDS = {"name", "english", "origin", "confidence", "evidence", "alternatives", "warnings"}
CORPUS = ("王建国住在巴黎。\tWang Jianguo lives in Paris.", "巴黎下雨了。\tIt rained in Paris.")
# An engine that drops all but the Latin letters, and so hands back each name or placeholder.
ENGINE = """import re, sys
for line in sys.stdin.buffer:
    print(re.sub(rb"[^ -~]+", b" and ", line.strip()).decode())"""


@pytest.fixture
def document(write):
    return write("visit.txt", SENTENCE)


def english_for(text):
    return "".join(char if char.isascii() else " so " for char in text)


def chat(request):
    content = f"Wang Jianguo visited the {BANK} in Hangzhou."
    return {"choices": [{"message": {"content": content}, "finish_reason": "stop"}]}


def test_glossary(run, objects, document):
    header, *rows = (line.split("\t") for line in run("translate", document).splitlines())
    assert header[:6] == GLOSSARY_COLUMNS
    assert [row[:5] for row in rows] == [
        ["王建国", "Wang Jianguo", "PER", "1", "generated"],
        ["杭州", "Hangzhou", "LOC", "1", "found"],
        ["中国农业银行", BANK, "ORG", "1", "found"],
    ]
    (name,) = objects("translate", document, "--json", "--types", "PER,ORG", "--known-only")
    assert name.keys() >= ANSWER_FIELDS
    assert (name["english"], name["type"], name["count"]) == (BANK, "ORG", 1)


@pytest.mark.parametrize("output", ["out.csv", "out.tsv", "out.xlsx"])
def test_glossary_file(run, write, table, output):
    document = write("visit.txt", SENTENCE, encoding="gbk")
    run("translate", document, "-o", output, "--encoding", "gbk", "--glossary", "--engine", "command:unused")
    assert list(table(output)[0])[:6] == GLOSSARY_COLUMNS


def test_command_engine(run, write, table, document):
    engine = f"command:{shlex.join([sys.executable, write('engine.py', ENGINE)])}"
    run("translate", document, "--engine", engine, "--offline", "--timeout", 60, "-o", "out.jsonl")
    (line,) = table("out.jsonl")
    assert (line["line"], line["source"], line["warnings"]) == (1, SENTENCE, [])
    assert (BANK in line["english"], line["methods"]) == (True, ["placeholders"])
    assert line["names"][0].keys() >= ANSWER_FIELDS | {"type", "count"}


def test_libretranslate_engine(run, serve, document):
    server = serve(lambda request: {"translatedText": list(map(english_for, request.fields["q"]))})
    (line,) = run("translate", document, "--engine", f"libretranslate:{server.url}").splitlines()
    assert (BANK in line, server.asked[0].path) == (True, "/translate")
    server.status = 403
    run("translate", document, "--engine", f"libretranslate:{server.url}", "-o", "out.txt", status=2)
    assert not Path("out.txt").exists()


@pytest.mark.parametrize("source", ["flags", "environment", "file"])
def test_openai_engine(objects, serve, write, document, monkeypatch, source):
    server = serve(chat)
    spec = f"openai:{server.url}/v1"
    flags = ("--engine", spec, "--engine-model", "tiny") if source == "flags" else ()
    if source == "file":
        flags = (
            "--config",
            write("own.toml", "[engine]", f'spec = "{spec}"', 'model = "tiny"', 'key = "abc"'),
        )
    else:
        monkeypatch.setenv("WEBON_ENGINE_KEY", "abc")
    if source == "environment":
        monkeypatch.setenv("WEBON_ENGINE", spec)
        monkeypatch.setenv("WEBON_ENGINE_MODEL", "tiny")
    assert objects("translate", document, "--json", *flags)[0]["methods"] == ["glossary"]
    (request,) = server.asked
    assert (request.path, request.fields["model"]) == ("/v1/chat/completions", "tiny")
    assert request.headers["Authorization"] == "Bearer abc"


def test_a_failed_sentence_stays_in_chinese(run, serve, write):
    server = serve(lambda request: {} if "下雨" in str(request.fields) else chat(request))
    flags = ("--engine", f"openai:{server.url}", "--engine-model", "tiny")
    done, failed = run("translate", write("two.txt", SENTENCE, "下雨了。"), *flags, status=3).splitlines()
    assert (BANK in done, failed) == (True, "下雨了。")


def test_pairs(run, objects, write, table):
    corpus = write("corpus.tsv", *CORPUS, encoding="gbk")
    paris = {"zh": "巴黎", "en": "Paris", "type": "LOC", "count": 2, "probability": 1}
    assert objects("pairs", corpus, "--encoding", "gbk", "--max-cost", 0.25)[0].items() >= paris.items()
    mention = {"line": 1, "zh": "王建国", "en": "Wang Jianguo", "type": "PER"}
    assert objects("pairs", corpus, "--mentions")[0].items() >= mention.items()
    replaced = run("pairs", corpus, "--replace").splitlines()
    assert replaced == [*CORPUS, "PER 住在 LOC 。\tPER lives in LOC.", "LOC 下雨了。\tIt rained in LOC."]
    run("pairs", corpus, "-o", "out.xlsx")
    assert list(table("out.xlsx")[0])[:5] == list(paris)
    run("pairs", write("broken.tsv", *CORPUS, "没有英文。"), "--mentions", "-o", "out.csv", status=3)
    assert list(table("out.csv")[0])[:4] == list(mention)


def test_score(run, objects, write):
    reference = write("reference.txt", "Sun Honglei arrived in Paris on Monday.", "It rained all day.")
    system = write("system.txt", "Sun red thunder arrived in Paris on Monday.", "It rained all day.")
    ours, perfect = objects("score", "-r", reference, system, reference, "--json")
    assert (ours["translation"], ours["names"], ours["newa"], perfect["newa"]) == (system, 2, 50, 100)
    assert (ours["bleu"], ours["ter"]) == pytest.approx((72.82, 18.18), abs=0.01)
    assert 0 < ours["name_aware_bleu"] < perfect["name_aware_bleu"]
    assert ours["newa_by_type"].items() >= {"PER": 0, "LOC": 100}.items()
    assert isinstance(ours["signature"], str)
    other = write("other.txt", "Sun Honglei arrived in Lutetia on Monday.", "It rained all day.")
    flags = ("--variants", write("variants.tsv", "Paris\tLutetia"), "--no-ter", "--encoding", "utf-8")
    (lenient,) = objects("score", "--reference", reference, other, "--json", *flags)
    assert (lenient["newa"], lenient["ter"]) == (100, None)
    assert {"BLEU", "TER", "NA-BLEU", "NEWA"} <= set(run("score", "-r", reference, system).split())
