from webon.training.corpus import prepare
from webon.training.folds import split


def test_folds_keep_variants_together(pairs):
    pairs = [
        *pairs,
        ("云溪大学", "Yunxi University"),
        ("云溪大学", "Cloud College"),
        ("云大", "Cloud College"),
    ]
    for fold in split(prepare(pairs), 4, 0):
        assert ("云溪大学" in fold.held_out) == ("云大" in fold.held_out)
        assert not {example.key for example in fold.training} & fold.held_out.keys()
