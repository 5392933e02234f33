"""Chains of divisions, largest first."""

from functools import lru_cache

from webon.names.divisions.division import Division, Level
from webon.names.divisions.listed import PlaceMatch, listed_at, mentions, rank
from webon.names.divisions.spelling import pinyin_words
from webon.names.divisions.unlisted import unlisted_at
from webon.names.normalize import fold


def place_chain(name: str, start: int = 0) -> list[Division]:
    """The divisions that run on from `start` in a name of either script; empty if none begins there."""
    return list(_remembered_chain(name, start))


@lru_cache(maxsize=64)
def _remembered_chain(name: str, start: int) -> list[Division]:
    return _chain(name, fold(name), start, None, None)


def _chain(
    name: str, text: str, start: int, parent: PlaceMatch | None, before: Division | None
) -> list[Division]:
    mention = listed_at(name, text, start, parent)
    if mention and (before is None or mention.level > before.level):
        division = mention.division
        rest = _chain(name, text, mention.end, mention, division)
        # A bare name that nothing follows may only open a longer one: 南京路, 朝阳门街道.
        longer = None if mention.suffix or rest else unlisted_at(name, text, start, before)
        if not longer or not _outweighs(longer, division):
            return [division, *rest]
    shaped = unlisted_at(name, text, start, before)
    return [shaped, *_chain(name, text, shaped.end, parent, shaped)] if shaped else []


def _outweighs(shaped: Division, bare: Division) -> bool:
    # The name's own suffix was declined for a reason (新竹|县立), and 大兴|孙村 is two places.
    if shaped.level <= Level.COUNTY:
        return shaped.end > bare.end + 1
    return shaped.end > bare.end and (shaped.level != Level.VILLAGE or shaped.end == bare.end + 1)


def spell_place(text: str) -> str:
    """English for a stretch known to be nothing but a location, such as the label of a bank's branch."""
    words: list[str] = []
    done = at = 0
    while at < len(text):
        chain = place_chain(text, at)
        if chain and not chain[-1].generic and len(text) - chain[-1].end == 1:
            chain.pop()  # 朝阳门 is one word
        if chain:
            words += [pinyin_words(text[done:at]), *(division.english for division in chain)]
            done = at = chain[-1].end
        else:
            at += 1 if at > done else 2  # no word of one syllable is left behind
    return " ".join(filter(None, [*words, pinyin_words(text[done:])]))


def division_named(word: str) -> Division | None:
    """The listed division that exactly this word names, with or without its suffix."""
    whole = [
        mention
        for mention in mentions(fold(word), 0)
        if mention.end == len(word) and (mention.suffix == mention.place.suffix or not mention.place.is_minor)
    ]
    return max(whole, key=lambda m: rank(m, word != fold(word))).division if whole else None
