"""Bodies and group brands whose English is common knowledge."""

from functools import cache
from typing import NamedTuple

from webon.names.divisions import place_chain
from webon.names.tables import mapping, rows, rows_in

_NO_LEGAL_FORM = "-"
_ACADEMIC = ("大", "学院", "附")
_STATE = "中华人民共和国"


class KnownBody(NamedTuple):
    english: str  # without its legal form
    own_legal_form: str

    def with_legal_form(self, usual: str) -> str:
        """`usual` is the English of the legal form that the Chinese name was given with, if any."""
        form = usual and (self.own_legal_form or usual)
        if form in ("", _NO_LEGAL_FORM) or self.english.endswith(form):
            return self.english
        return f"{self.english} {form}"


class GroupBrand(NamedTuple):
    english: str
    cues: tuple[str, ...]  # one of these must follow, where unrelated firms use the same characters


@cache
def known_bodies() -> dict[str, KnownBody]:
    """By every Chinese name, simplified and without its legal form."""
    return {
        name: KnownBody(_as_called(name, chinese, english), legal_form)
        for chinese, english, legal_form, others, _ in rows_in("bodies", 4)
        for name in (chinese, *others.split())
    }


def _as_called(name: str, full_name: str, english: str) -> str:
    """A hospital that is called without its university is named without it too."""
    if (
        name == full_name
        or not name.endswith("医院")
        or ", " not in english
        or any(map(name.__contains__, _ACADEMIC))
    ):
        return english
    own, places = english.partition(", ")[0], place_chain(name)[:1]
    if "Affiliated" in own or own.removeprefix("The ").split()[0] in mapping("ordinals").values():
        return english
    return " ".join([*(place.english for place in places if place.name not in own), own])


def known_body(key: str) -> KnownBody | None:
    """The body that a simplified name without its legal form stands for."""
    bodies = known_bodies()
    if body := bodies.get(key):
        return body
    if key.startswith(_STATE) and (body := bodies.get(key.removeprefix(_STATE))):
        is_said = "China" in body.english
        return body if is_said else body._replace(english=f"{body.english} of the People's Republic of China")
    # State groups were 集团公司 before they became 集团有限公司.
    return bodies.get(key.removesuffix("公司")) if key.endswith("集团公司") else None


@cache
def group_brands() -> dict[str, GroupBrand]:
    return {row[0]: GroupBrand(row[1], tuple("".join(row[2:]).split())) for row in rows("brands")}


def opens_with_group_brand(key: str) -> bool:
    return any(key[:end] in group_brands() for end in (2, 3, 4))
