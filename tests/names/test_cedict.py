from webon.names import cedict


def test_the_bundled_index_fits_the_installed_dictionary():
    """To renew it: cedict.build_index().save(str(cedict.INDEX))."""
    assert set(cedict.headwords()) == set(cedict.build_index())


def test_a_word_has_all_its_entries_in_either_script():
    assert cedict.entries("銀行") == cedict.entries("银行") != ()
    assert len(cedict.entries("行")) == len(cedict.all_lines()["行"].splitlines()) > 1
    assert cedict.entries("行 0") == ()
