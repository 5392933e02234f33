import pytest
from hypothesis import given
from hypothesis import strategies as st

from webon.text.tagging.spans import Span
from webon.text.translate import protection
from webon.text.translate.protection import Slot
from webon.text.translate.translation import split_sentences

TEXT = "王明访问云溪公司。"
SLOTS = [Slot(Span(0, 2), "Wang Ming"), Slot(Span(4, 8), "Yunxi Co., Ltd.")]


@pytest.mark.parametrize("reply", ["Zx1q visited Zx2q.", "ZX1Q visited zx2q.", "Z x 1 q visited Zx2 q."])
def test_placeholders_survive_case_and_spaces(reply):
    assert protection.by_placeholders(TEXT, SLOTS).finish([reply]) == "Wang Ming visited Yunxi Co., Ltd."


@pytest.mark.parametrize(
    "reply",
    [
        "Zx1q visited.",
        "Zx1q Zx1q visited Zx2q.",
        "Zx1q visited Zx3q.",
        "Zx1q visited Zx2.",
        "Zx1q saw Zx2q Zx2",
        "",
    ],
)
def test_a_lost_doubled_or_mangled_placeholder_is_noticed(reply):
    assert protection.by_placeholders(TEXT, SLOTS).finish([reply]) is None


def test_text_that_looks_like_a_placeholder_stays_text():
    attempt = protection.by_placeholders("王明买了ZX1Q", SLOTS[:1])
    assert attempt.finish([attempt.requests[0].text.replace("买了", " bought ")]) == "Wang Ming bought ZX1Q"


@pytest.mark.parametrize("method", [protection.inline, protection.by_glossary])
def test_english_names_must_come_back_exactly_once(method):
    finish = method(TEXT, SLOTS).finish
    assert finish(["Wang Ming visited Yunxi Co., Ltd"]) == "Wang Ming visited Yunxi Co., Ltd."
    assert finish(["Wang ming visited Yunxi Co., Ltd."]) == "Wang Ming visited Yunxi Co., Ltd."
    assert finish(["Wang Ming visited Cloud Creek."]) is None
    assert finish(["Wang Ming Wang Ming visited Yunxi Co., Ltd."]) is None
    assert finish(["Wang Mingde visited Yunxi Co., Ltd."]) is None


def test_a_name_inside_another_does_not_count():
    finish = protection.inline(
        "中国的中国银行", [Slot(Span(0, 2), "China"), Slot(Span(3, 7), "Bank of China")]
    ).finish
    assert finish(["Bank of China"]) is None
    assert finish(["China's Bank of China"]) == "China's Bank of China"


def test_an_article_is_not_doubled():
    attempt = protection.by_placeholders("在海牙", [Slot(Span(1, 3), "The Hague")])
    assert attempt.finish(["in the Zx1q"]) == "in the Hague"


def test_pieces_send_no_name():
    attempt = protection.in_pieces(TEXT, SLOTS)
    assert [request.text for request in attempt.requests] == ["访问"]
    assert attempt.finish(["visited."]) == "Wang Ming visited Yunxi Co., Ltd."


@given(
    st.lists(
        st.tuples(st.text("的了 Zx1q，", max_size=4), st.sampled_from(["Ann", "Bo \\1"])),
        min_size=1,
        max_size=12,
    )
)
def test_an_engine_that_copies_brings_every_name_back(parts):
    text, slots = "", []
    for before, english in parts:
        slots.append(Slot(Span(len(text + before), len(text + before) + 2), english))
        text += f"{before}名字"
    attempt = protection.by_placeholders(text, slots)
    result = attempt.finish([attempt.requests[0].text])
    assert result.replace(" ", "") == "".join(before + english for before, english in parts).replace(" ", "")


def test_sentences_keep_their_quotations_and_names():
    sentences = split_sentences("  他说：“好。走吧！”王明走了。", [Slot(Span(12, 14), "Wang Ming")])
    assert [one.source for one in sentences] == ["他说：“好。走吧！”", "王明走了。"]
    assert sentences[1].slots == [Slot(Span(0, 2), "Wang Ming")]
