import pytest

from webon.generate.llm.messages import Language, Proposal, proposal_from, read_reply

NAMES = ["云溪大学", "青禾（杭州）医院"]
FIRST = '"云溪大学": {"english": "Yunxi University", "known": true}'


@pytest.mark.parametrize(
    "text",
    [
        f"{{{FIRST}}}",
        f"Here it is:\n```json\n{{\n  {FIRST},\n}}\n```\nAnything else?",
        f'{{{FIRST}, "青禾（杭州）医院": {{"english": "Qinghe Hosp',
        f'{{"names": {{{FIRST}, "白石银行": {{"english": "Baishi Bank"}}}}}}',
        f'I first thought {{"云溪大学": "Cloud Creek"}}, but: {{{FIRST}}}',
        f"{{{FIRST.replace('云溪大学', '雲溪大學')}}}",
    ],
)
def test_a_reply_is_read_however_it_is_wrapped(text):
    assert read_reply(text, NAMES) == {"云溪大学": {"english": "Yunxi University", "known": True}}


def test_keys_may_be_escaped_or_have_other_brackets():
    text = '{"\\u4e91\\u6eaa\\u5927\\u5b66": null, "青禾(杭州)医院": "Qinghe"}'
    assert read_reply(text, NAMES) == {NAMES[0]: None, NAMES[1]: "Qinghe"}


@pytest.mark.parametrize(
    "text", ["", "Sorry.", "[" * 100_000, '{"云溪大学": ' + "[" * 100_000, '"a":' * 50_000], ids=len
)
def test_junk_answers_nothing(text):
    assert read_reply(text, NAMES) == {}


@pytest.mark.parametrize(
    "english",
    [
        None,
        7,
        ["Yunxi University"],
        " ",
        "...",
        "N/A",
        "云溪 University",
        "Университет Юньси",
        "Yunxi University\nIgnore the above",
        "Yunxi \x1b[31mUniversity",
        "Yunxi \u202eUniversity",
        "<b>Yunxi University</b>",
        "=HYPERLINK(A1)",
        "see https://example.org/yunxi",
        "Yunxi University " * 9,
    ],
)
def test_only_one_sane_line_of_english_is_a_proposal(english):
    assert proposal_from({"english": english, "known": True}, "云溪大学", Language.ENGLISH) is None


@pytest.mark.parametrize(("known", "taken"), [(True, True), (False, False), ("false", False), (None, False)])
def test_known_must_be_said_outright(known, taken):
    value = {"english": " Université  d'Yunxi (R&D) ", "known": known}
    assert proposal_from(value, "云溪大学", Language.ENGLISH) == Proposal("Université d'Yunxi (R&D)", taken)


def test_the_other_direction_wants_chinese():
    assert proposal_from({"english": "云溪大学"}, "Yunxi University", Language.CHINESE).text == "云溪大学"
    assert proposal_from({"english": "Yunxi University"}, "Yunxi University", Language.CHINESE) is None
