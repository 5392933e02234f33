"""Whether a name is a Chinese body's, which follows conventions, or a foreign body's put into Chinese."""

from collections.abc import Sequence
from itertools import takewhile

from webon.generate.pieces import Piece, Role, Stand, openers
from webon.generate.reading import field_of
from webon.model.folder import Model
from webon.model.phrases import Kind
from webon.names import cedict
from webon.names.anatomy import Anatomy
from webon.names.divisions import Level, division_named
from webon.names.normalize import fold, is_traditional
from webon.names.pinyin import is_romanization
from webon.names.places import countries
from webon.names.tables import mapping
from webon.names.terms import BUSINESSES, Field, heads

_LONGEST_NAME = 8
# Set by hand: the log odds above which a stretch is taken for a transliteration. Chinese firms like to
# sound foreign, so theirs is higher.
_FOREIGN, _FOREIGN_FIRM = -1.0, 8.0
_UNLISTED = (Role.BRAND, Role.UNKNOWN, Role.GLOSSED)
# Bodies of these kinds are seldom foreign, even where no place says so.
_EVERYDAY = (*BUSINESSES, Field.SCHOOL, Field.HOSPITAL)


def is_domestic(anatomy: Anatomy, pieces: Sequence[Piece], model: Model) -> bool:
    """In doubt it is not: the wide search for a foreign name can still leave a brand in pinyin."""
    key, first, field = fold(anatomy.stem), pieces[0], field_of(fold(anatomy.stem))
    word, place = key[: first.end], first.places[0] if first.places and first.places[0].is_listed else None
    if first.role == Role.OPENER and (
        openers()[word][1] not in (Stand.BEFORE, Stand.WITHIN) or word[0] == "中"
    ):
        return True
    if (place and (place.generic or len(first.places) > 1)) or (field == Field.SHOP and len(pieces) > 2):
        return True
    unit = [*takewhile(lambda piece: piece.role != Role.PARENT, reversed(pieces))]
    if 1 < len(unit) < len(pieces) and not any(piece.role in _UNLISTED for piece in unit):
        return True  # the parent is judged by itself
    if first.role != Role.PARENT and _opens_with_foreign_word(key, first, model, anatomy):
        return False
    unlisted = [piece for piece in pieces if piece.role in _UNLISTED]
    texts = [key[piece.start : piece.end] for piece in unlisted]
    if anatomy.is_company:
        return bool(place) or all(_odds(text, model) < _FOREIGN_FIRM for text in texts)
    if place and (place.level < Level.COUNTY or not unlisted or unlisted[0].start > first.end):
        return True
    if place:  # 南安普顿 is Southampton, not a brand in Nan'an
        texts[0] = key[: unlisted[0].end]
    if any(_odds(text, model) > _FOREIGN or _is_foreign_word(text, model) for text in texts):
        return bool(pieces[-1].role == Role.HEAD and field == Field.BANK and first.role == Role.PARENT)
    is_everyday = field in _EVERYDAY and not is_traditional(anatomy.stem)
    is_unit = first.role == Role.PARENT and field not in _EVERYDAY  # Hong Kong's schools bear people's names
    return not unlisted or is_everyday or is_unit or (bool(place) and field == Field.GOVERNMENT)


def _odds(text: str, model: Model) -> float:
    return model.speller.foreign_odds(text, model.lexicon.brand_cost(text))


def _opens_with_foreign_word(key: str, first: Piece, model: Model, anatomy: Anatomy) -> bool:
    shortest = first.end + 1 if first.places or first.role == Role.GROUP else 2
    openings = (key[:end] for end in range(shortest, min(len(key), _LONGEST_NAME + 1)))
    if anatomy.legal_form:
        return any(word in countries() for word in openings)
    return any(_is_foreign_word(word, model) and not heads(word[-2:]) for word in openings)


def _is_foreign_word(word: str, model: Model) -> bool:
    """Whether CC-CEDICT or the training names know it as a name, and it is no Chinese place."""
    if word in countries():
        return True
    if len(word) < 2 or division_named(word) or word in openers() or word in mapping("places"):
        return False
    names = cedict.place_names(word) or cedict.proper_names(word) if word in cedict.headwords() else ()
    if names and not cedict.meanings(word) and not any(is_romanization(word, name) for name in names):
        return True
    senses = model.lexicon.senses(word)
    return (
        bool(senses)
        and senses[0].kind in (Kind.FOREIGN, Kind.PLACE)
        and not is_romanization(word, senses[0].target)
    )
