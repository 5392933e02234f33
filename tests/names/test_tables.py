import re
from collections import Counter

import pytest

from webon.names.normalize import HAN, fold
from webon.names.tables import rows, rows_in
from webon.names.terms import Field, head_words, heads, term_words, wordings


@pytest.mark.parametrize(("folder", "setting"), [("terms", 3), ("heads", 4)])
def test_a_word_has_one_row_for_each_setting(folder, setting):
    counts = Counter((row[0], row[setting]) for row in rows_in(folder, 5))
    assert [key for key, count in counts.items() if count > 1] == []


def test_a_body_has_one_row():
    names = Counter(name for row in rows_in("bodies", 4) for name in (row[0], *row[3].split()))
    assert [name for name, count in names.items() if count > 1] == []


def test_every_row_can_be_matched_and_is_english():
    for chinese, english, *_ in (
        *rows_in("terms", 5),
        *rows_in("heads", 5),
        *rows_in("bodies", 4),
        *rows("brands"),
    ):
        assert fold(chinese) == chinese
        assert re.match(r"\w", english), chinese
        assert not HAN.search(english), chinese


def test_settings_are_kinds_of_body():
    listed = [
        *(row for word in term_words() for row in wordings(word)),
        *(row for word in head_words() for row in heads(word)),
    ]
    assert {field for row in listed for field in row.fields} <= set(Field)
