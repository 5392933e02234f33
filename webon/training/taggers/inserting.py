"""Organizations' names set into real sentences, so that a tagger learns where one starts and ends."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, islice
from random import Random

from webon.files.pages import Page
from webon.names.anatomy import dissect
from webon.names.divisions import place_chain
from webon.names.normalize import HAN_RANGES, normalize
from webon.text.tagging.spans import Name
from webon.text.tagging.tagger import Tagger
from webon.text.tagging.words import segment, vocabulary
from webon.training.taggers.data import TaggedSentence
from webon.training.taggers.examples import is_sure

_CLAUSE = re.compile(f"(?<=[，。；：\n])[{HAN_RANGES}]{{6,22}}[，。]")
_CLAUSES_A_PAGE = 2
_JOINTS = ("和", "和", "与", "及", "、", "以及", "联合", "或")
# Set by hand: the shares of names that get a bracket, that become a partnership, and that come in twos.
_BRACKETED, _PARTNERSHIPS, _PAIRED = 0.2, 0.04, 0.25


def inserted(
    pages: Iterable[Page], names: Sequence[str], tagger: Tagger, random: Random, count: int
) -> list[TaggedSentence]:
    """Clauses in which a first tagger is sure of seeing no name, each with a name or two put in."""
    clauses = sorted({clause for page in pages for clause in _CLAUSE.findall(page.text)[:_CLAUSES_A_PAGE]})
    random.shuffle(clauses)
    return list(islice(_sentences(clauses, names, tagger, random), count)) if names else []


def _sentences(
    clauses: list[str], names: Sequence[str], tagger: Tagger, random: Random
) -> Iterator[TaggedSentence]:
    for clause in clauses:
        tagging, words = tagger.tag(clause), segment(clause[:-1])
        classes = [vocabulary().classes.get(word, "x") for word in words]
        # After a verb or a preposition, as an object; before a verb or an adverb, as a subject.
        gaps = [
            end
            for end, this, following in zip(
                accumulate(map(len, words)), classes, [*classes[1:], ""], strict=True
            )
            if this in ("v", "p", "c") or (following in ("v", "d") and this in ("n", "t", "f"))
        ]
        if tagging.names or not gaps or not all(map(is_sure, tagging.marginals.values())):
            continue
        gap, between = random.choice(gaps), random.choice(_JOINTS)
        joints = ["", between] if random.random() < _PAIRED else [""]
        text, spans = clause[:gap], []
        for joint in joints:
            name = _varied(random.choice(names), random)
            spans.append(Name(len(text + joint), len(text + joint + name), "ORG"))
            text += joint + name
        yield TaggedSentence(text + clause[gap:], spans)


def _varied(name: str, random: Random) -> str:
    """Registered names have brackets more often than the lists' names do."""
    anatomy = dissect(normalize(name))
    if not anatomy.legal_form or anatomy.asides:
        return name
    places, chance = place_chain(anatomy.stem), random.random()
    if chance < _PARTNERSHIPS:
        return f"{anatomy.stem}合伙企业（{random.choice(('有限', '有限', '普通', '特殊普通'))}合伙）"
    if chance > _BRACKETED + _PARTNERSHIPS:
        return name
    start = places[0].end if places else 0
    place, rest = anatomy.stem[:start].rstrip("省市") or "中国", anatomy.stem[start:]
    cut = random.choice([min(2, len(rest)), *accumulate(map(len, segment(rest)))]) if rest else 0
    return f"{rest[:cut]}（{place}）{rest[cut:]}{anatomy.legal_form}" if cut > 1 else name
