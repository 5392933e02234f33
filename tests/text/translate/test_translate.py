import json
import re
import shlex
import socket
import sys

import pytest

SENTENCE = "王建国访问了中国农业银行。"
ENGLISH = "Wang Jianguo visited Agricultural Bank of China."
MARKS = str.maketrans("？！“”", '?!""')
WORDS = {"访问了": " visited ", "下雨了": "It rained", "增长了": " grew", "。": ".", "王建国": "King Nation"}
CODE = r"Zx\dq"


def translate(text):
    for chinese, english in WORDS.items():
        text = text.replace(chinese, english)
    return text.translate(MARKS)


def libretranslate(damage=lambda text: text):
    """As the real server does, text mode copies the source's case and last mark, if it knows the mark."""

    def one(source, mode):
        english = damage(translate(source))
        if mode == "text":
            english = re.sub("[!?.,;。]$", "", english) + (source[-1] if source[-1] in "!?.,;。" else "")
            english = (
                english.upper() if source.isupper() else english.lower() if source.islower() else english
            )
        return english

    return lambda body: {"translatedText": [one(source, body["format"]) for source in body["q"]]}


def chat(content, reason="stop"):
    return {"choices": [{"message": {"content": content}, "finish_reason": reason}]}


@pytest.fixture(autouse=True)
def no_retries(home, monkeypatch):
    monkeypatch.setenv("WEBON_RETRIES", "0")


@pytest.fixture
def through(run, write):
    return lambda engine, *lines, flags=(): run(
        "translate", write("in.txt", *lines), "--engine", engine, *flags
    )


def test_lines_keep_their_places_and_names_stay_hidden(through, serve):
    server = serve(libretranslate())
    result = through(
        f"libretranslate:{server.url}", SENTENCE + "下雨了。", "", "Plain English.", "GDP增长了。"
    )
    assert result.out.splitlines() == [f"{ENGLISH} It rained.", "", "Plain English.", "GDP grew."]
    assert result.status == 0
    assert "generated: 王建国 = Wang Jianguo" in result.err
    assert not any("王建国" in text for request in server.requests for text in request.body["q"])


@pytest.mark.parametrize(
    ("damage", "method"),
    [
        (lambda text: re.sub(CODE, lambda code: " ".join(code[0].upper()), text), "placeholders"),
        (lambda text: text.replace("Zx2q", ""), "inline"),
        (lambda text: text.replace("Zx1q", "Zx1q Zx1q"), "inline"),
        (lambda text: re.sub(CODE, "<unk>", text), "inline"),
        (lambda text: re.sub(f"{CODE}|Jianguo", "", text), "pieces"),
    ],
)
def test_damaged_placeholders_are_retried_and_flagged(through, serve, damage, method):
    result = through(f"libretranslate:{serve(libretranslate(damage)).url}", SENTENCE, flags=["--json"])
    line = json.loads(result.out)
    assert (line["english"], line["methods"], result.status) == (ENGLISH, [method], 0)
    assert (
        bool(line["warnings"])
        == ("line 1: names did not come back" in result.err)
        == (method != "placeholders")
    )
    assert [name["origin"] for name in line["names"]] == ["generated", "found"]


def test_a_server_without_the_traditional_model_is_asked_again(through, serve):
    server = serve(
        lambda body: (
            (400, {"error": "zt is not supported"})
            if body["source"] == "zt"
            else {"translatedText": ["Yes."]}
        )
    )
    assert through(f"libretranslate:{server.url}", "對啊。").out == "Yes.\n"


def test_the_last_mark_is_english(through, serve):
    lines = ["下雨了。", "下雨了？", "下雨了！", "下雨了", "“下雨了？”", "“下雨了”。", "Ab Ltd.增长了？"]
    assert through(f"libretranslate:{serve(libretranslate()).url}", *lines).out.splitlines() == [
        "It rained.",
        "It rained?",
        "It rained!",
        "It rained",
        '"It rained?"',
        '"It rained".',
        "Ab Ltd. grew?",
    ]


def limited(sentences, characters):
    def answer(body):
        for size, limit in [(len(body["q"]), sentences), *((len(text), characters) for text in body["q"])]:
            if size > limit:
                return 400, {"error": f"Invalid request: request ({size}) exceeds text limit ({limit})"}
        return {"translatedText": ["Yes。"] * len(body["q"])}

    return answer


def test_a_batch_limit_is_learnt_and_keeps_the_traditional_model(through, serve):
    server = serve(limited(8, 100))
    assert through(f"libretranslate:{server.url}", *["對啊。"] * 32).out == "Yes.\n" * 32
    assert [len(request.body["q"]) for request in server.requests] == [16, 8, 8, 8, 8]
    assert {request.body["source"] for request in server.requests} == {"zt"}


def test_a_length_limit_costs_only_the_long_sentence(through, serve):
    server, long = serve(limited(16, 10)), "對啊" * 6 + "。"
    result = through(f"libretranslate:{server.url}", long, "對啊。")
    assert (result.status, result.out) == (3, f"{long}\nYes.\n")
    assert "takes 10 characters at most" in result.err
    assert {request.body["source"] for request in server.requests} == {"zt"}


@pytest.mark.parametrize(
    ("error", "cause"),
    [
        ("zh is not supported", "no model from Chinese"),
        ("Please contact the server operator to get an API key", "WEBON_ENGINE_KEY"),
    ],
)
def test_a_server_that_can_translate_nothing_is_asked_once(through, serve, error, cause):
    server = serve(lambda body: (400, {"error": error}))
    result = through(f"libretranslate:{server.url}", "下雨了。", "下雨了？")
    assert (result.status, cause in result.err, len(server.requests)) == (2, True, 1)


@pytest.mark.parametrize("base", ["", "/v1/", "/v1/chat/completions"])
def test_chat_gets_a_glossary(through, serve, monkeypatch, base):
    monkeypatch.setenv("WEBON_ENGINE_KEY", "sk-secret")
    server = serve(lambda body: chat(f"<think>Wang Jianguo?</think>\n{ENGLISH}"))
    result = through(f"openai:{server.url}{base}", SENTENCE, flags=["--engine-model", "small"])
    (request,) = server.requests
    assert result.out == f"{ENGLISH}\n"
    assert (request.path, request.headers["Authorization"]) == ("/v1/chat/completions", "Bearer sk-secret")
    assert "中国农业银行 = Agricultural Bank of China" in request.body["messages"][0]["content"]


def test_chat_that_ignores_the_glossary_gets_placeholders(through, serve):
    server = serve(lambda body: chat(translate(body["messages"][1]["content"])))
    result = through(f"openai:{server.url}", SENTENCE, flags=["--engine-model", "small"])
    assert result.out == f"{ENGLISH}\n"
    assert "by glossary; used placeholders" in result.err


@pytest.mark.parametrize("failure", [chat(None), chat("Wang", "length"), {"error": "broken"}, [], (500, {})])
def test_a_failed_sentence_stays_in_chinese(through, serve, failure):
    server = serve(lambda body: failure if "王" in body["messages"][1]["content"] else chat("It rained."))
    result = through(f"openai:{server.url}", SENTENCE, "下雨了。", flags=["--engine-model", "small"])
    assert (result.status, result.out) == (3, f"{SENTENCE}\nIt rained.\n")
    assert "line 1: left in Chinese" in result.err


def test_a_spent_quota_stops_the_asking_and_keeps_the_work(through, serve):
    spent = 429, {"error": {"message": "pay up", "code": "insufficient_quota"}}
    server = serve(lambda body: chat("It rained.") if len(server.requests) == 1 else spent)
    result = through(f"openai:{server.url}", *["下雨了。"] * 4, flags=["--engine-model", "small"])
    assert (result.status, result.out, len(server.requests)) == (3, "It rained.\n" + "下雨了。\n" * 3, 2)


def test_a_bad_key_is_not_shown_and_the_old_output_survives(through, serve, write, monkeypatch):
    monkeypatch.setenv("WEBON_ENGINE_KEY", "top-secret")
    server, old = serve(lambda body: (403, {"error": f"bad key {body['api_key']}"})), write("out.txt", "old")
    result = through(f"libretranslate:{server.url}", SENTENCE, flags=["-o", old])
    assert (result.status, old.read_text(), len(server.requests)) == (2, "old\n", 1)
    assert "access was refused" in result.err
    assert "top-secret" not in result.err


def command(code):
    return f"command:{shlex.join([sys.executable, '-X', 'utf8', '-c', code])}"


def test_a_command_gets_text_and_no_shell(through, tmp_path, monkeypatch):
    monkeypatch.setattr(socket.socket, "connect", lambda *_: pytest.fail("a socket was opened"))
    engine = command(
        "import sys; print(sys.stdin.read().replace('访问了', ' visited ').replace('。', '.'), end='')"
    )
    result = through(f"{engine} ; touch made", SENTENCE, "$(touch made)。好", flags=["--offline"])
    assert result.out.splitlines() == [ENGLISH, "$(touch made). 好"]
    assert not (tmp_path / "made").exists()


def test_a_command_that_joins_lines_is_asked_one_at_a_time(through):
    result = through(command("import sys; print(len(sys.stdin.read().split()))"), "下雨了。", "下雨了。")
    assert result.out == "1\n1\n"


@pytest.mark.parametrize(
    ("engine", "flags", "cause"),
    [
        ("deepl", [], "must be libretranslate:URL"),
        ("openai:no-address", [], "must be an address"),
        ("openai:SERVER", [], "needs a model"),
        ("libretranslate:SERVER", ["--offline"], "opens no socket"),
        ("command:", [], "name a program"),
        ("command:'open", [], "cannot read the engine's command line"),
        ("command:./missing", [], "cannot run ./missing"),
        (command("exit(4)"), [], "status 4"),
        (command("print()"), [], "translation is empty"),
        (command("import time; time.sleep(60)"), ["--timeout", "0.2"], "did not finish"),
        (command("print(1)"), ["--types", "PET"], "--types takes"),
        (command("print(1)"), ["-o", "in.txt"], "is the input"),
    ],
)
def test_bad_engines_and_flags_are_explained(through, serve, engine, flags, cause):
    server = serve(libretranslate())
    result = through(engine.replace("SERVER", server.url), "下雨了。", flags=flags)
    assert not server.requests
    assert result.status == 2
    assert cause in result.err
