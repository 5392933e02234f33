"""What the grammar makes of a name's pieces: its head, and the kind of body that it names."""

from dataclasses import dataclass
from functools import cache, lru_cache

from webon.generate.pieces import Piece, Role, Stand, grammar_words, openers
from webon.names.anatomy import Anatomy
from webon.names.divisions import place_chain
from webon.names.normalize import fold, is_traditional
from webon.names.terms import (
    BUSINESSES,
    DEPENDENT,
    Field,
    Head,
    head_words,
    heads,
    is_trade_word,
    last_word,
    suited,
    term_words,
)

_LONGEST_MINISTRY = 6


@dataclass(frozen=True)
class Reading:
    """The pieces after the parent, if there is one."""

    pieces: tuple[Piece, ...]
    head: Head | None
    field: Field  # a unit has its parent's
    parent_field: Field | None
    fields: frozenset[str]  # those that choose among the senses of its words

    @property
    def is_branch(self) -> bool:
        return self.head is not None and self.head.field == Field.BRANCH


def read(anatomy: Anatomy, pieces: tuple[Piece, ...]) -> Reading:
    key, last = fold(anatomy.stem), pieces[-1]
    parent_field = field_of(key[: pieces[0].start]) or Field.COMPANY if pieces[0].start else None
    script = {Field.TAIWAN} if is_traditional(anatomy.stem) or anatomy.region == "tw" else set()
    rows = heads(key[last.start :]) if last.role in (Role.HEAD, Role.FIXED) else ()
    under = {parent_field} if parent_field else set()
    head = suited(rows, script | under) if rows else None
    if head is None or (anatomy.legal_form and head.field not in BUSINESSES):
        is_public = (
            head is None
            and pieces[0].role == Role.OPENER
            and openers()[key[pieces[0].start : pieces[0].end]][1] == Stand.SILENT
        )
        field = Field.ASSOCIATION if is_public else Field.COMPANY
    elif head.field in DEPENDENT or (parent_field and key.endswith(grammar_words("no parent"))):
        field = parent_field or (Field.HOSPITAL if Field.HOSPITAL in head.fields else Field.GOVERNMENT)
    else:
        field = head.field if key[last.start :] != "部" else field_of(key) or head.field
    return Reading(pieces, head, field, parent_field, frozenset({field, *script}))


@lru_cache(maxsize=64)
def field_of(key: str) -> Field | None:
    """The kind of body that a simplified name shows by its ending."""
    if key.endswith("公司") and not key.endswith(("分公司", "支公司")):
        return Field.BANK if "银行" in key else Field.COMPANY
    if key.startswith(_party_openers()):
        return Field.PARTY
    word = last_word(key, head_words())
    field = suited(heads(word), ()).field if word else None
    if (
        word == "部"
        and len(key) > _LONGEST_MINISTRY
        and is_trade_word(last_word(key[:-1], term_words()))
        and place_chain(key)
    ):
        return Field.SHOP  # 五金部
    if field not in DEPENDENT:
        return field
    earlier = (last_word(key[:end], head_words()) for end in range(len(key) - len(word), 1, -1))
    fields = (suited(heads(one), ()).field for one in earlier if len(one) > 1)
    return next((one for one in fields if one not in DEPENDENT), Field.GOVERNMENT)


@cache
def _party_openers() -> tuple[str, ...]:
    return tuple(word for word, (_, stand) in openers().items() if stand == Stand.PARTY)
