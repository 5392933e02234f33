import pytest

from webon import Options, Translator


@pytest.fixture
def lookup():
    with Translator(Options(no_search=True)) as translator:
        yield translator.lookup


def test_the_first_of_two_names_is_answered_and_the_other_told_of(lookup):
    answer = lookup("云溪大学、青禾医院")
    assert (answer.name, answer.english) == ("云溪大学、青禾医院", "Yunxi University")
    assert "more than one name" in answer.warnings[0] and "青禾医院" in answer.warnings[0]


def test_english_in_the_cell_is_evidence(lookup):
    cell = "杭州云溪科技有限公司 Hangzhou Winsee Technology Co., Ltd."
    answer = lookup(cell)
    assert (answer.english, answer.origin) == ("Hangzhou Winsee Technology Co., Ltd.", "found")
    assert [(one.text, one.backend) for one in answer.evidence] == [(cell, "input")]


@pytest.mark.parametrize("remark", ["John Smith", "(closed)"])
def test_other_english_in_the_cell_is_set_aside_aloud(lookup, remark):
    answer = lookup(f"云溪大学 {remark}")
    assert (answer.english, answer.origin) == ("Yunxi University", "generated")
    assert any(remark.strip("()") in warning for warning in answer.warnings)


def test_the_users_entry_holds_under_markup(lookup, webon):
    webon("dict", "add", "云溪大学", "Cloud Creek University")
    assert lookup("<b>云溪\n大学</b>").english == "Cloud Creek University"


def test_a_variant_is_read_and_a_character_with_no_reading_is_a_doubt(lookup):
    assert lookup("杭州𠮷溪食品有限公司").english == "Hangzhou Jixi Food Co., Ltd."
    answer = lookup("杭州𱍊溪食品有限公司")
    assert answer.english == "Hangzhou ?xi Food Co., Ltd."
    assert "𱍊" in answer.doubts[0].zh


def test_a_person_is_spelt_as_one_with_a_warning(lookup):
    answer = lookup("王建国")
    assert (answer.english, "person" in answer.warnings[-1]) == ("Wang Jianguo", True)


def test_messages_show_the_name_as_it_was_written(lookup):
    answer = lookup("乾安縣雲溪機械簋簠有限公司", top=20, explain=True)
    shown = " ".join([*answer.warnings, *answer.explanation, *(doubt.zh for doubt in answer.doubts)])
    assert "乾安縣" in shown
    assert not set("干县云机") & set(shown)
