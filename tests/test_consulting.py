"""Look-ups with an LLM on loopback. Its answers are invented."""

import csv
import json

import pytest

from webon import Options, Translator, WebonError

NAME, OURS, THEIRS = (
    "杭州青岚科技有限公司",
    "Hangzhou Qinglan Technology Co., Ltd.",
    "Hangzhou Cyanmist Technology Co., Ltd.",
)
KEY = "sk-test-0123456789"
MANY = [f"青岚第{number}中学" for number in range(1, 46)]


def completion(content, reason="stop"):
    return {"choices": [{"message": {"content": content}, "finish_reason": reason}]}


def asked(request):
    return json.loads(request.params["messages"][-1]["content"])


def knowing(answers, known=True):
    def answer(request):
        values = {
            name: answers.get(name) and {"english": answers[name], "known": known} for name in asked(request)
        }
        return completion(json.dumps(values, ensure_ascii=False))

    return answer


@pytest.fixture
def look_up(services):
    def run(server, name=NAME, **options):
        options = {"llm": server.url, "llm_model": "m", "no_search": "backends" not in options, **options}
        with Translator(Options(**options)) as translator:
            return (translator.to_chinese if name.isascii() else translator.lookup)(name)

    return run


def test_a_known_name_leads_and_is_still_generated(serve, look_up):
    server = serve(knowing({NAME: THEIRS}))
    answer = look_up(server)
    assert (answer.english, answer.origin, answer.generator, answer.evidence) == (
        THEIRS,
        "generated",
        "llm",
        (),
    )
    assert (answer.alternatives[0].english, answer.alternatives[0].generator) == (OURS, "webon")
    [request] = server.requests
    assert (request.path, asked(request), request.params["model"]) == ("/v1/chat/completions", [NAME], "m")
    assert [message["role"] for message in request.params["messages"]] == ["system", "user"]


def test_agreement_and_knowing_raise_the_confidence(serve, look_up):
    def confidence(english, known):
        return look_up(serve(knowing({NAME: english}, known))).confidence

    assert confidence(OURS, True) > max(confidence(THEIRS, True), confidence(OURS, False))


def test_only_its_own_settings_turn_it_on(serve, monkeypatch):
    server = serve(knowing({NAME: THEIRS}))
    monkeypatch.setenv("WEBON_ENGINE", f"openai:{server.url}")
    monkeypatch.setenv("WEBON_ENGINE_MODEL", "m")
    with Translator() as translator:
        assert (translator.lookup(NAME).generator, translator.searches_remotely) == ("webon", False)
    monkeypatch.setenv("WEBON_LLM", server.url)
    with pytest.raises(WebonError, match="needs a model"):
        Translator()
    monkeypatch.setenv("WEBON_LLM_MODEL", "m")
    with Translator(Options(llm="off")) as translator:
        assert (translator.lookup(NAME).generator, server.requests) == ("webon", [])
    with Translator() as translator:
        assert (translator.lookup(NAME).generator, translator.searches_remotely) == ("llm", True)


@pytest.mark.parametrize(
    ("name", "english", "known", "why"),
    [
        (NAME, "Suzhou Qinglan Technology Co., Ltd.", True, "place"),
        (NAME, "Qinglan Technology Co., Ltd.", False, "place"),
        ("陕西青岚医院", "Shanxi Qinglan Hospital", True, "place"),
        ("杭州市第二中学", "Hangzhou No. 3 Middle School", True, "number"),
        ("杭州市第二中学", "Hangzhou Middle School", True, "number"),
        (NAME, THEIRS, False, "brand"),
        (NAME, "Hangzhou Golden Dragon Technology Co., Ltd.", False, "brand"),
        (NAME, "The Great Wall", True, "little in common"),
        (NAME, "Hangzhou University", True, "little in common"),
    ],
)
def test_a_name_that_disagrees_with_the_chinese_is_doubted_and_does_not_lead(
    serve, look_up, name, english, known, why
):
    answer = look_up(serve(knowing({name: english}, known)), name)
    assert (answer.generator, answer.alternatives[0].english) == ("webon", english)
    assert any(english in warning and why in warning for warning in answer.warnings)


@pytest.mark.parametrize(
    ("name", "english", "known"),
    [
        (NAME, "Cyanmist Technology Co., Ltd.", True),
        ("杭州市青岚第二中学", "Hangzhou Qinglan Second High School", False),
        ("青岚（上海）物流有限公司", "Qing Lan Logistics (Shanghai) Co., Ltd.", False),
    ],
)
def test_what_follows_from_the_chinese_or_is_known_is_no_doubt(serve, look_up, name, english, known):
    answer = look_up(serve(knowing({name: english}, known)), name)
    assert english in [answer.english, answer.alternatives[0].english]
    assert (answer.doubts, [warning for warning in answer.warnings if "LLM" in warning]) == ((), [])


def test_a_sure_find_is_not_asked_about_and_the_llm_sees_no_page(serve, look_up, results):
    server, engine = serve(knowing({NAME: THEIRS})), serve(results(f"{NAME}（Azure Technology Co., Ltd.）"))
    answer = look_up(server, backends=[f"searxng:{engine.url}"])
    assert (answer.english, answer.origin, answer.generator) == ("Azure Technology Co., Ltd.", "found", None)
    assert server.requests == []


def test_its_words_make_a_query_that_a_page_confirms_and_a_replay_repeats(serve, look_up, results, tmp_path):
    def engine(request):
        shown = f"{NAME}（{THEIRS}）" if "cyanmist" in request.params["q"] else f"{NAME}发布了新产品。"
        return results(shown)

    server = serve(knowing({NAME: THEIRS}))
    answer = look_up(server, backends=[f"searxng:{serve(engine).url}"], record=tmp_path / "tape")
    assert (answer.english, answer.origin) == (THEIRS, "found")
    assert "新产品" not in json.dumps(server.requests[0].params, ensure_ascii=False)
    replay = look_up(server, backends=[f"recorded:{tmp_path / 'tape'}"], offline=True)
    assert (replay.english, replay.evidence) == (THEIRS, answer.evidence)


def test_a_page_does_not_confirm_the_name_of_the_next_row(serve, look_up, results):
    engine = serve(results(f"{NAME}\n杭州白石科技有限公司（{THEIRS}）"))
    answer = look_up(serve(knowing({NAME: THEIRS})), backends=[f"searxng:{engine.url}"])
    assert answer.origin == "generated"


def test_the_users_word_outranks_it(serve, look_up, webon):
    unit = "青岚大学化学系"
    server = serve(knowing({NAME: THEIRS, unit: "Department of Chemistry, Qinglan University"}))
    webon("dict", "add", "青岚大学", "Cyanmist University")
    webon("dict", "reject", NAME, THEIRS)
    assert look_up(server, "青岚大学").origin == "dictionary"
    assert look_up(server, unit).english == "Department of Chemistry, Cyanmist University"
    answer = look_up(server)
    assert THEIRS not in [answer.english, *(other.english for other in answer.alternatives)]


def test_it_answers_into_chinese_too(serve, look_up):
    answer = look_up(serve(knowing({THEIRS: NAME})), THEIRS)
    assert (answer.english, answer.generator) == (NAME, "llm")


def test_replies_are_cached_recorded_and_replayed_without_the_key(
    serve, look_up, tmp_path, monkeypatch, written
):
    monkeypatch.setenv("WEBON_LLM_KEY", KEY)
    server = serve(knowing({NAME: THEIRS}))
    assert look_up(server, offline=True).generator == "webon"
    look_up(server)
    assert look_up(server, offline=True, record=tmp_path / "tape").english == THEIRS
    assert [request.headers["Authorization"] for request in server.requests] == [f"Bearer {KEY}"]
    assert KEY not in written()
    look_up(server, refresh=True)
    look_up(server, llm_model="another")
    monkeypatch.setenv("WEBON_HOME", str(tmp_path / "elsewhere"))
    assert look_up(server, backends=[f"recorded:{tmp_path / 'tape'}"]).english == THEIRS
    assert len(server.requests) == 3


def test_a_server_without_json_mode_is_asked_plainly_from_then_on(serve, reply, services):
    def answer(request):
        if "response_format" in request.params:
            return reply({"error": {"message": "unknown field"}}, 400)
        return completion(f'<think>{{"{NAME}": "Hm"}}</think>```json\n{{"{asked(request)[0]}": null}}\n```')

    server = serve(answer)
    with Translator(Options(llm=server.url, llm_model="m")) as translator:
        assert not any(translator.lookup(name).warnings for name in MANY[:2])
    assert ["response_format" in request.params for request in server.requests] == [True, False, False]


def test_what_a_cut_reply_left_out_is_asked_again(serve, services):
    whole = knowing({name: f"Qinglan No. {number} High School" for number, name in enumerate(MANY, 1)})

    def cut(request):
        return completion(whole(request)["choices"][0]["message"]["content"][:180], "length")

    server = serve(completion("<think>Let me see", "length"), cut, whole)
    with Translator(Options(llm=server.url, llm_model="m")) as translator:
        assert {answer.generator for answer in translator.lookup_many(MANY[:20])} == {"llm"}
    assert [len(asked(request)) for request in server.requests][:3] == [20, 5, 5]
    assert asked(server.requests[2])[0] == MANY[2]


@pytest.mark.parametrize(
    "failure", [completion("I cannot help."), completion(None), {"error": f"bad key {KEY}"}, 401, 500]
)
def test_after_a_failure_the_answer_is_ours_and_nothing_is_cached(
    serve, reply, look_up, monkeypatch, failure
):
    monkeypatch.setenv("WEBON_LLM_KEY", KEY)
    server = serve(reply({}, failure) if isinstance(failure, int) else failure)
    answer = look_up(server)
    assert (answer.english, answer.search_failed) == (OURS, True)
    assert "the LLM" in answer.warnings[-1] and KEY not in answer.warnings[-1]
    server.script[:] = [knowing({NAME: THEIRS})]
    assert look_up(server).english == THEIRS


@pytest.mark.parametrize("jobs", [1, 2])
def test_mining_asks_in_batches_within_the_budget_and_goes_on_next_night(serve, webon, tmp_path, jobs):
    server = serve(
        knowing({name: f"Qinglan No. {number} High School" for number, name in enumerate(MANY, 1)})
    )
    (tmp_path / "list.txt").write_text("\n".join(["中国农业银行", *MANY]), encoding="utf-8")
    command = ("mine", "list.txt", "-o", "out.csv", "--llm", server.url, "--llm-model", "m", "--jobs", jobs)
    assert (webon(*command, "--max-queries", 1).returncode, len(server.requests)) == (3, 1)
    assert webon(*command).returncode == 0
    assert sorted(name for request in server.requests for name in asked(request)) == sorted(MANY)
    assert len(server.requests) == 3
    with (tmp_path / "out.csv").open(encoding="utf-8-sig") as file:
        assert [row["generator"] for row in csv.DictReader(file)] == ["", *["llm"] * len(MANY)]


def test_the_command_names_the_generator_and_does_not_claim_that_names_stayed(serve, webon):
    server = serve(knowing({NAME: THEIRS}))
    result = webon("lookup", NAME, MANY[0], "--llm", server.url, "--llm-model", "m")
    assert f"{THEIRS}  [generated by the LLM," in result.stdout
    assert result.stderr == "webon: remote queries made: 1\n"
