"""Names that need no building: the user's entries, well-known bodies, and CC-CEDICT's organizations."""

from collections.abc import Mapping

from webon.model.phrases import Draft, Guess, Kind, Phrase, Via
from webon.names.anatomy import Anatomy, dissect
from webon.names.english import strip_legal_form
from webon.names.glossed_bodies import glossed_names
from webon.names.normalize import fold, name_key
from webon.names.well_known import known_body

USER_ENTRY_CONFIDENCE = 0.95  # set by hand
# About the share of each source's names that the training pairs agree with.
_WELL_KNOWN_CONFIDENCE, _DICTIONARY_CONFIDENCE = 0.9, 0.8


def whole_key(anatomy: Anatomy) -> str:
    """The simplified name with its brackets but without its legal form."""
    key = fold(anatomy.stem)
    for offset, text in reversed(anatomy.asides):
        key = f"{key[:offset]}({fold(text)}){key[offset:]}"
    return key


def users_name(name: str, parts: Mapping[str, str], region: str | None) -> Guess | None:
    """The user's entry for this body, whatever the legal form that either name has."""
    if not parts:
        return None
    if own := parts.get(name_key(name)):
        return Guess(own, USER_ENTRY_CONFIDENCE)
    anatomy = dissect(name, region)
    for part, english in sorted(parts.items(), key=lambda item: len(item[0])):
        entry = dissect(part)
        if entry.legal_form and whole_key(entry) == name_key(whole_key(anatomy)) and not anatomy.afterword:
            return Guess(
                english if anatomy.legal_form else strip_legal_form(english)[0], USER_ENTRY_CONFIDENCE
            )
    return None


def established_name(name: str, region: str | None) -> Guess | None:
    anatomy = dissect(name, region)
    key, legal_form = whole_key(anatomy), anatomy.english_legal_form
    if anatomy.afterword:
        return None
    body = known_body(key) or known_body(key.replace("(集团)", "集团"))
    if body:
        english, via, confidence = body.with_legal_form(legal_form), Via.KNOWN, _WELL_KNOWN_CONFIDENCE
    elif names := glossed_names(name) or (len(key) > 2 and glossed_names(key)):
        english, via, confidence = names[0], Via.CEDICT, _DICTIONARY_CONFIDENCE
        english = f"{strip_legal_form(english)[0]} {legal_form}" if legal_form else english
    else:
        return None
    whole = Phrase(0, len(anatomy.stem), fold(anatomy.stem), english, Kind.PARENT, via)
    return Guess(english, confidence, Draft((whole,), ("",)))
