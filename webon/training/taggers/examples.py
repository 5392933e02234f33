"""More sentences for the taggers than people have annotated.

With other names put in the place of the annotated ones, a tagger cannot get by on remembering words.

The weights of the name pools and the rates of each variation are set by hand, where they are used.
"""

import re
import string
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from random import Random

from webon.files.pages import Page
from webon.names.normalize import fold
from webon.names.pinyin import romanize
from webon.text.tagging import gazetteer
from webon.text.tagging.spans import Name, overlap
from webon.text.tagging.tagger import Tagger
from webon.text.tagging.words import vocabulary
from webon.training.taggers.data import NameLists, TaggedSentence, chinese_people

# Text with the names in it, to stand where one name stood.
Filler = Callable[[str], TaggedSentence]

_TITLES = ["Mr", "Mr.", "Ms", "Ms.", "Mrs", "Mrs.", "Dr", "Dr.", "President", "Senator", "Professor", "King"]
_GENERIC_OPENINGS = ["", "该", "一家", "这家", "多家", "当地", "有关", "许多", "各", "其他", "大型"]
_GENERIC_TRADES = ["", "", "", "", "科技", "保险", "商业", "电影", "私立", "国有", "专业", "医疗", "研究"]
_GENERIC_HEADS = [
    "公司",
    "公司",
    "银行",
    "大学",
    "医院",
    "学校",
    "集团",
    "中心",
    "协会",
    "组织",
    "实验室",
    "委员会",
]
_SURE = 0.7
_SENTENCE = re.compile(r"[^。！？\n]+[。！？]?")
_LONGEST_ORGANIZATION = 30


def substituted(examples: Iterable[TaggedSentence], fill: Filler) -> Iterator[TaggedSentence]:
    """Each sentence that has names, with new names of the same types."""
    for text, names in examples:
        result, moved, position = "", [], 0
        for name in names:
            result += text[position : name.start]
            filling = fill(name.type)
            moved += [
                Name(len(result) + start, len(result) + end, kind) for start, end, kind in filling.names
            ]
            result += filling.text
            position = name.end
        if names:
            yield TaggedSentence(result + text[position:], moved)


class _Pools:
    """Draws names from several lists, each with its share of the draws."""

    def __init__(self, random: Random, examples: Sequence[TaggedSentence]) -> None:
        self.random = random
        self._pools: dict[str, list[tuple[float, Sequence[str]]]] = {}
        for kind in {name.type for example in examples for name in example.names}:
            seen = {text[a:b] for text, names in examples for a, b, own_kind in names if own_kind == kind}
            self.add(kind, 2, sorted(seen))

    def add(self, kind: str, share: float, names: Sequence[str]) -> None:
        if names:
            self._pools.setdefault(kind, []).append((share, names))

    def draw(self, kind: str) -> str:
        shares, pools = zip(*self._pools[kind], strict=True)
        return str(self.random.choice(self.random.choices(pools, shares)[0]))

    def acronyms(self) -> list[str]:
        lengths = self.random.choices((2, 3, 4, 5), (1, 6, 3, 1), k=2000)
        return ["".join(self.random.choices(string.ascii_uppercase, k=length)) for length in lengths]


def _whole(name: str, kind: str, before: str = "") -> TaggedSentence:
    return TaggedSentence(before + name, [Name(len(before), len(before) + len(name), kind)])


def _listed(names: dict[str, str], *kinds: str) -> list[str]:
    return sorted(name for name, kind in names.items() if kind in kinds and " in " not in name)


def english_filler(lists: NameLists, examples: Sequence[TaggedSentence], random: Random) -> Filler:
    pools, listed = _Pools(random, examples), gazetteer.english_names()
    people = [english for _, english in lists.people] + _listed(listed, "PER")
    chinese = [f"{romanize(name[0])} {romanize(name[1:])}" for name in chinese_people(lists)[::10]]
    pools.add("PER", 4, people)
    pools.add("PER", 5, [name.split()[-1] for name in people if " " in name])
    pools.add("PER", 0.7, chinese)
    pools.add("PER", 0.3, [name.split()[0] for name in chinese])
    pools.add("LOC", 2, [english for zh, english in lists.places if not english.startswith(romanize(zh[:2]))])
    pools.add("LOC", 1, _listed(listed, "LOC"))
    pools.add("LOC", 3, _listed(listed, "NAME-LOC"))
    pools.add("ORG", 1.5, [english for _, english in lists.organizations if not english.isupper()])
    pools.add("ORG", 2, _listed(listed, "ORG", "NAME-ORG"))
    pools.add("ORG", 1, pools.acronyms())

    def fill(kind: str) -> TaggedSentence:
        has_title = kind == "PER" and random.random() < 0.15
        return _whole(pools.draw(kind), kind, f"{random.choice(_TITLES)} " if has_title else "")

    return fill


def chinese_filler(lists: NameLists, examples: Sequence[TaggedSentence], random: Random) -> Filler:
    pools, listed = _Pools(random, examples), gazetteer.chinese_names()
    chinese = chinese_people(lists)
    pools.add("PER", 1.5, [zh for zh, _ in lists.people])
    pools.add("PER", 4, [zh.split("·")[-1] for zh, _ in lists.people])
    pools.add("PER", 2, chinese + [name[::2] for name in chinese[::3]])
    pools.add("PER", 0.7, [part for _, english in lists.people for part in (english, english.split()[-1])])
    pools.add("LOC", 1.5, [zh for zh, english in lists.places if not english.startswith(romanize(zh[:2]))])
    pools.add("LOC", 0.5, [zh for zh, _ in lists.places])
    pools.add("LOC", 1.5, _listed(listed, "LOC"))
    pools.add("LOC", 2, _listed(listed, "NAME-LOC"))
    pools.add("ORG", 5, [zh for zh, _ in lists.organizations])
    pools.add("ORG", 2, _listed(listed, "ORG"))
    pools.add("ORG", 0.7, pools.acronyms())
    pools.add("ORG", 0.3, [name for name in _listed(gazetteer.english_names(), "ORG") if " " not in name])
    glossed = {"PER": lists.people, "LOC": lists.places}
    known = vocabulary()
    lead_ins = [
        word
        for word, tag in known.classes.items()
        if tag in ("v", "p", "c", "d") and known.counts[word] > (1500 if tag == "v" else 5000)
    ]
    countries = _listed(listed, "NAME-LOC")

    def fill(kind: str) -> TaggedSentence:
        if kind == "ORG" and random.random() < 0.2:
            # Not all that ends like an organization is one: 一家银行, 韩国公司.
            head, place = random.choice(_GENERIC_HEADS), random.choice(countries)
            if random.random() < 0.3:
                return TaggedSentence(
                    place + random.choice(("公司", "的" + head)), [Name(0, len(place), "LOC")]
                )
            return TaggedSentence(
                random.choice(_GENERIC_OPENINGS) + random.choice(_GENERIC_TRADES) + head, []
            )
        if kind == "ORG" and random.random() < 0.3:
            # Long names hold all kinds of words, so it takes many examples to learn where they start.
            return _whole(pools.draw(kind), kind, random.choice(lead_ins))
        if not glossed.get(kind) or random.random() > 0.08:
            return _whole(pools.draw(kind), kind)
        # Translators often give the original in brackets.
        zh, english = random.choice(glossed[kind])
        original = _whole(english, kind, f"{zh}（")
        return TaggedSentence(f"{original.text}）", [Name(0, len(zh), kind), *original.names])

    return fill


def from_pages(
    pages: Iterable[Page], lists: NameLists, tagger: Tagger, random: Random, count: int
) -> list[TaggedSentence]:
    """A sentence for each known organization, with a first tagger's labels on its other names."""
    known = {fold(zh) for zh, _ in lists.organizations if len(zh) >= 6}
    openings = {name[:4] for name in known}
    found: dict[str, tuple[str, int]] = {}
    for page in pages:
        for sentence in _SENTENCE.findall(page.text):
            key = fold(sentence) if len(sentence) <= 120 else ""
            for start in (at for at in range(len(key) - 5) if key[at : at + 4] in openings):
                ends = range(min(len(key), start + _LONGEST_ORGANIZATION), start + 5, -1)
                name = next((key[start:end] for end in ends if key[start:end] in known), None)
                if name and len(key) > len(name) + 8 and (name not in found or random.random() < 0.3):
                    found[name] = sentence, start
    labelled = (
        _labelled(*found[name], len(name), tagger) for name in random.sample(sorted(found), len(found))
    )
    return list(islice(filter(None, labelled), count))


def is_sure(marginals: dict[str, list[float]]) -> bool:
    """Whether a tagger has made up its mind about a token."""
    chances = [chance for by_type in marginals.values() for chance in by_type]
    return max(*chances, 1 - sum(chances)) >= _SURE


def _labelled(sentence: str, start: int, length: int, tagger: Tagger) -> TaggedSentence | None:
    """None where the tagger doubts the rest, or sees the known name inside a longer one."""
    anchor, tagging = Name(start, start + length, "ORG"), tagger.tag(sentence)
    crossing = [name for name in tagging.names if overlap(name, anchor)]
    if any(name.end > anchor.end for name in crossing):
        return None
    for index, row in tagging.marginals.items():
        is_settled = any(overlap(tagging.tokens[index], name) for name in (anchor, *crossing))
        if not is_settled and not is_sure(row):
            return None
    return TaggedSentence(
        sentence, sorted([anchor, *(name for name in tagging.names if name not in crossing)])
    )
