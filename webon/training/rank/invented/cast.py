"""Who appears on an invented page: a name, real look-alikes of it, and made-up relatives."""

import re
from collections import defaultdict
from collections.abc import Iterable
from random import Random
from typing import NamedTuple

from webon.model.phrases import BRAND_KINDS, ROMANIZED_KINDS
from webon.names.english import STOP_WORDS, match_key, strip_legal_form
from webon.names.tables import mapping
from webon.training.corpus import Example


class Body(NamedTuple):
    zh: str
    en: str  # empty where the page does not give it
    brand: str = ""  # a company's invented English brand, which lists may give alone

    @property
    def acronym(self) -> str:
        words = re.findall("[A-Za-z]+", strip_legal_form(self.en)[0])
        return "".join(word[0] for word in words if word.lower() not in STOP_WORDS).upper()[:6].ljust(3, "C")


def filler(kind: str, random: Random) -> str:
    return random.choice(mapping("page_fillers")[kind].split("|")).replace("\\n", "\n").replace("\\t", "\t")


def body_of(example: Example) -> Body:
    invented = (
        link for link in example.links if link.kind in BRAND_KINDS and link.kind not in ROMANIZED_KINDS
    )
    brand = next((example.english(link.first, link.last) for link in invented), "")
    return Body(
        example.name, example.written.strip(), brand if example.anatomy.legal_form and len(brand) > 4 else ""
    )


class Cast:
    def __init__(self, examples: Iterable[Example], random: Random) -> None:
        self._random = random
        self._alike: dict[str, list[Body]] = defaultdict(list)
        for example in examples:
            body = body_of(example)
            for trait in (*self._traits(example), ""):
                self._alike[trait].append(body)
            if body.brand:
                self._alike["branded"].append(body)

    @staticmethod
    def _traits(example: Example) -> tuple[str, ...]:
        key = example.key
        return f"{key[:2]}^", f"{key[:4]}^", f"${key[-2:]}", f"${key[-4:]}", f"{key[:2]}^${key[-2:]}"

    def neighbours(self, example: Example, count: int, *, branded: bool = False) -> list[Body]:
        """Mostly names that open or end as this one does."""
        own, chosen = body_of(example), dict[str, Body]()
        for _ in range(4 * count):
            trait = "branded" if branded else self._random.choice((*self._traits(example), ""))
            other = self._random.choice(self._alike[trait])
            if own.zh not in other.zh and other.zh not in own.zh and match_key(other.en) != match_key(own.en):
                chosen[other.zh] = other
        return list(chosen.values())[:count]

    def relative(self, example: Example) -> Body:
        """A branch, a parent, a sister or a namesake in another city."""
        body, random = body_of(example), self._random
        city, english_city = filler("city", random).split("=")
        stem, form = strip_legal_form(body.en)
        if not example.anatomy.legal_form:
            ending, english = random.choice(
                [
                    ("出版社", "Press"),
                    ("附属医院", "Hospital"),
                    (f"{city}分院", f"{english_city} Branch"),
                    ("基金会", "Foundation"),
                ]
            )
            return Body(body.zh + ending, f"{body.en} {english}")
        chinese, words = example.anatomy.stem, stem.split()
        return random.choice(
            [
                Body(f"{body.zh}{city}分公司", f"{body.en} {english_city} Branch"),
                Body(f"{chinese}集团有限公司", f"{stem} Group{form}"),
                Body(f"{chinese}控股有限公司", f"{stem} Holdings{form}"),
                Body(f"{chinese}({city})有限公司", f"{stem} ({english_city}){form}"),
                Body(f"{chinese[:-2]}物流有限公司", f"{' '.join(words[:-1])} Logistics{form}"),
                Body(f"{city}{body.zh}", f"{english_city} {body.en}"),
            ]
        )

    def lookalike_english(self, example: Example) -> str:
        """English that a page may put where the name's own would stand."""
        body, random = body_of(example), self._random
        options = [
            filler("furniture", random),
            filler("person", random),
            filler("city", random).split("=")[1],
        ]
        options += [body.acronym, f"No. {random.randint(1, 999)} {example.words[0]} Road, {options[2]}"]
        if not example.anatomy.legal_form and len(example.words) > 3:  # the parent, or only the opening
            options += [body.en.rpartition(",")[2].strip() if "," in body.en else example.english(0, 2)] * 3
        return random.choice(options)
