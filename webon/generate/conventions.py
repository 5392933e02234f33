"""The written rules of the structure grammar: how translators order and join the pieces of a Chinese name."""

from collections.abc import Mapping, Sequence

from webon.generate.lattice import Lattice
from webon.generate.pieces import DESCRIBING, Piece, Role, Stand, grammar_words, openers
from webon.generate.reading import Reading
from webon.generate.senses.domestic import place_forms
from webon.model.phrases import Draft, Kind, Phrase, Via
from webon.names.anatomy import CONJUNCTIONS
from webon.names.divisions import Level
from webon.names.terms import BUSINESSES, DEPENDENT, Field, Placing, suited, wordings

_OFFICIAL = (Field.GOVERNMENT, Field.PARTY)
_PUBLIC = (*_OFFICIAL, Field.COURT, Field.SCHOOL, Field.HOSPITAL)
_ACADEMIC = (Field.UNIVERSITY, Field.RESEARCH)
_ADDED_CHANCE = 1e-3  # of a wording that only a rule gives, among unseen phrases; set by hand

Items = list[tuple[str, Phrase]]  # glue and phrase, in English order


def is_settled_by_convention(reading: Reading, lattice: Lattice) -> bool:
    """Whether translators agree on such names, so that the rules decide and the models only add variants."""
    first = reading.pieces[0]
    if lattice.anatomy.legal_form:
        return "合伙" in lattice.anatomy.legal_form
    if reading.is_branch or reading.field in (Field.SHOP, Field.COURT, Field.PARTY):
        return True
    if reading.head and (reading.head.field, reading.head.placing) == (Field.UNIT, Placing.LAST):
        return True
    if reading.parent_field:
        is_hospital_unit = reading.parent_field == Field.HOSPITAL and reading.field == Field.HOSPITAL
        return (
            reading.parent_field in (*BUSINESSES, *_OFFICIAL, Field.COURT) and reading.field not in _ACADEMIC
        ) or is_hospital_unit
    if first.role == Role.OPENER and openers()[lattice.key[: first.end]][1] not in (
        Stand.BEFORE,
        Stand.WITHIN,
    ):
        return True
    is_local = bool(first.places) and lattice.anatomy.region != "hk"
    return is_local and (
        reading.field in _PUBLIC
        or (first.places[-1].level > Level.PREFECTURE and bool(first.places[-1].generic))
    )


class Conventions:
    def __init__(self, lattice: Lattice, reading: Reading, plain: Mapping[Piece, Phrase]) -> None:
        self._lattice, self._reading, self._plain, self._key = lattice, reading, plain, lattice.key
        self._rules: list[str] = []
        self._silent: list[Phrase] = []

    def draft(self, parent: Phrase | None) -> Draft | None:
        """None for a name that is nothing but mute words."""
        pieces = list(self._reading.pieces)
        behind = [piece for piece in pieces if self._stand(piece) in (Stand.PARTY, Stand.STATE)]
        pieces = [piece for piece in pieces if piece not in behind]
        affiliation = self._affiliation(pieces) if parent else None
        province = self._province(pieces) if not parent else []
        items = self._body([piece for piece in pieces if piece != affiliation], behind)
        if not items:
            return None
        for piece in behind:
            self._rules.append("a party or the state follows with “of the”")
            items.append(("of the", self._plain[piece]))
        items += province
        if parent:
            items = self._under(parent, items, affiliation)
        glues, phrases = zip(*items, strict=True)
        rules = tuple(f"convention: {rule}" for rule in self._rules)
        return Draft(phrases, ("", *glues[1:]), tuple(self._silent), rules, by_convention=True)

    def _word(self, piece: Piece) -> str:
        return self._key[piece.start : piece.end]

    def _stand(self, piece: Piece) -> Stand | None:
        return openers()[self._word(piece)][1] if piece.role == Role.OPENER else None

    def _put(self, piece: Piece, english: str, kind: Kind) -> Phrase:
        found = self._lattice.phrase(piece.start, piece.end, english)
        return found or self._lattice.add(
            piece.start, piece.end, english, kind, Via.TABLE, _ADDED_CHANCE, 1.0
        )

    def _affiliation(self, pieces: list[Piece]) -> Piece | None:
        marks = (piece for piece in pieces[:-1] if self._word(piece) in grammar_words("affiliated"))
        return next((piece for piece in marks if piece.role != Role.FIXED), None)

    def _province(self, pieces: list[Piece]) -> Items:
        """A local public body is named after its own place, and its province is only an address."""
        at = next((at for at, piece in enumerate(pieces) if piece.role != Role.OPENER), 0)
        places = pieces[at].places if pieces else ()
        if len(places) < 2 or places[0].level != Level.PROVINCE or places[0].generic in ("", "City"):
            return []
        if self._reading.field not in _PUBLIC or self._lattice.anatomy.legal_form:
            return []
        self._rules.append("the province follows a local body")
        province = Piece(places[0].start, places[0].end, Role.PLACE, places[:1])
        pieces[at] = Piece(places[1].start, places[-1].end, Role.PLACE, places[1:])
        return [(",", self._put(province, place_forms(province.places)[2], Kind.PLACE))]

    def _body(self, pieces: list[Piece], behind: list[Piece]) -> Items:
        head = self._reading.head
        first_word = next((at for at, piece in enumerate(pieces) if piece.role in DESCRIBING), len(pieces))
        if (
            head
            and head.placing == Placing.WHOLE
            and first_word < len(pieces) - 1
            and " of " in self._plain[pieces[-1]].target
        ):
            return self._narrowed(pieces[:first_word], pieces[first_word:], behind)
        if head is None or head.placing not in (Placing.OF, Placing.FOR) or first_word >= len(pieces) - 1:
            self._rules.append("places, brand, terms and head keep their order")
            return self._in_order(pieces, behind)
        self._rules.append(f"the head comes first, with “{head.placing}”")
        ending = -2 if self._plain[pieces[-2]].kind == Kind.NUMBER else -1
        subject = self._in_order(pieces[first_word:ending], behind, is_subject=True)
        opening = self._in_order([*pieces[:first_word], *pieces[ending:]], behind)
        return [*opening, (head.placing.value, subject[0][1]), *subject[1:]]

    def _narrowed(self, opening: list[Piece], pieces: list[Piece], behind: list[Piece]) -> Items:
        """功能 before 神经外科 narrows the subject, not the department."""
        head, _, subject = self._plain[pieces[-1]].target.partition(" of ")
        words = self._in_order(pieces[:-1], behind, then=[pieces[-1]._replace(role=Role.TERM)])
        english = (
            f"{head} of {Draft(tuple(p for _, p in words), tuple(g for g, _ in words)).english()} {subject}"
        )
        whole = self._put(Piece(pieces[0].start, pieces[-1].end, Role.HEAD), english, Kind.KEYWORD)
        whole.doubts = tuple(doubt for _, phrase in words for doubt in phrase.doubts)
        self._silent = [phrase for phrase in self._silent if phrase.start < whole.start]
        self._rules.append("terms go inside a head that has its own subject")
        return [*self._in_order(opening, behind), ("", whole)]

    def _in_order(
        self,
        pieces: list[Piece],
        behind: list[Piece],
        *,
        is_subject: bool = False,
        then: Sequence[Piece] = (),
    ) -> Items:
        items: Items = []
        glue = ""
        for at, piece in enumerate(pieces):
            after = [*pieces[at + 1 :], *then]
            if is_subject and len(pieces) == 2 and after and self._are_two_subjects(piece, after[0]):
                return [("", self._plain[piece]), ("and", self._plain[after[0]])]
            phrase = self._phrase(piece, after, behind)
            if items and piece.role in DESCRIBING and phrase.target == items[-1][1].target:
                phrase, glue = self._put(piece, "", Kind.SILENT), ""  # 卫生与健康 is Health, once
                self._silent.append(phrase)
                continue
            if (
                items
                and items[-1][1].kind == Kind.MODIFIER
                and not glue
                and phrase.target.startswith(f"{items[-1][1].target} ")
            ):
                said = items[-1][1]  # 老人安养 is Elderly Care
                glue = items.pop()[0]
                self._silent.append(self._put(Piece(said.start, said.end, Role.MUTE), "", Kind.SILENT))
            if phrase.target:
                items.append((glue if items else "", phrase))
                glue = ""
            else:
                self._silent.append(phrase)
                is_listing = self._word(piece) in "、," and any(
                    self._word(one) in CONJUNCTIONS for one in after
                )
                glue = "," if is_listing else self._lattice.frame.cues.get(piece.end, "")
        return items

    def _are_two_subjects(self, one: Piece, other: Piece) -> bool:
        """新闻传播学院 is a school of both, but 环境工程学院 of one."""
        if self._reading.field not in _ACADEMIC or not one.role == other.role == Role.TERM:
            return False
        is_broad = self._word(other).endswith(grammar_words("broad"))
        english = self._plain[one].target + self._plain[other].target
        return (
            not is_broad
            and not self._attributive(one)
            and " and " not in english
            and self._plain[one].target.endswith(
                ("ism", "ics", "logy", "try", "ture", "Law", "ities", "Arts", "Music")
            )
        )

    def _attributive(self, piece: Piece) -> str:
        rows = wordings(self._word(piece)) if piece.role == Role.TERM else ()
        return suited(rows, self._reading.fields).attributive if rows else ""

    def _phrase(self, piece: Piece, after: list[Piece], behind: list[Piece]) -> Phrase:
        if piece.places:
            return self._place(piece, after)
        plain = self._plain[piece]
        if plain.kind == Kind.NUMBER:
            return self._number(piece)
        if piece.role == Role.HEAD and self._is_party_committee(behind):
            return self._put(piece, "Committee" if behind else "Party Committee", Kind.KEYWORD)
        if (
            piece.role == Role.HEAD
            and len(self._reading.pieces) > 1
            and (places := self._reading.pieces[-2].places)
        ):
            repeated, _, rest = plain.target.partition(" ")
            if rest and repeated == places[-1].generic:  # 东区区公所
                return self._put(piece, rest, Kind.KEYWORD)
        if self._qualifies(after) and (english := self._attributive(piece)):
            return self._put(piece, english, Kind.MODIFIER)
        return plain

    def _qualifies(self, after: list[Piece]) -> bool:
        """Whether a term stands before the noun that it describes, as both of a pair do."""
        if len(after) > 1 and self._word(after[0]) in CONJUNCTIONS:
            after = after[2:]
        if not after:
            return False
        if after[0].role == Role.HEAD:  # a Cultural Center and a Medical College, but an Electronics Factory
            return (
                self._reading.field in (*_ACADEMIC, Field.HOSPITAL, Field.BANK)
                or len(self._word(after[0])) > 3
            )
        return after[0].role in DESCRIBING and self._word(after[0]) not in grammar_words("holding")

    def _is_party_committee(self, behind: list[Piece]) -> bool:
        *before, head = self._reading.pieces
        if not before or not before[-1].places or self._word(head) not in grammar_words("committee"):
            return False
        is_party = any(self._stand(piece) == Stand.PARTY for piece in behind)
        return is_party or (len(self._word(head)) == 1 and bool(before[-1].places[-1].generic))

    def _place(self, piece: Piece, after: list[Piece]) -> Phrase:
        plain, official, _ = place_forms(piece.places)
        reading, is_province = self._reading, piece.places[-1].generic == "Province"
        is_official = reading.field in _OFFICIAL and (
            is_province or self._key.endswith(grammar_words("official"))
        )
        is_official |= is_province and reading.field == Field.HOSPITAL
        if Field.TAIWAN in reading.fields and piece.places[-1].generic == "City" and reading.field in _PUBLIC:
            return self._put(piece, f"{plain} City", Kind.PLACE)
        is_own = bool(after) and not reading.is_branch and not self._lattice.anatomy.legal_form
        return self._put(piece, official if is_official and is_own else plain, Kind.PLACE)

    def _number(self, piece: Piece) -> Phrase:
        """No. 2 Middle School and No. 1 Intermediate People's Court, but Second Hospital and Third Branch."""
        forms = self._lattice.between(piece.start, piece.end)
        is_numbered = self._reading.field in (Field.SCHOOL, Field.COURT, Field.COMPANY, Field.SHOP)
        numbered = is_numbered and not self._reading.parent_field and Field.TAIWAN not in self._reading.fields
        return (
            next((one for one in forms if one.target.startswith("No.")), forms[0]) if numbered else forms[0]
        )

    def _under(self, parent: Phrase, unit: Items, affiliation: Piece | None) -> Items:
        reading, head = self._reading, self._reading.head
        if affiliation:
            self._rules.append("an affiliated body names its parent last")
            word = self._put(affiliation, "Affiliated", Kind.MODIFIER)
            if reading.field == Field.HOSPITAL and all(
                p.kind in (Kind.NUMBER, Kind.KEYWORD, Kind.MODIFIER) for _, p in unit
            ):
                at = int(unit[0][1].kind == Kind.NUMBER)
                return [*unit[:at], ("", word), *unit[at:], ("of", parent)]
            return [*unit, ("", word), ("to", parent)]
        is_outlet = reading.parent_field in BUSINESSES and (head is None or head.placing == Placing.LAST)
        if (
            self._lattice.anatomy.legal_form
            or is_outlet
            or (reading.is_branch and reading.parent_field not in _PUBLIC)
        ):
            self._rules.append("a branch or an outlet follows its company")
            branch = grammar_words("firm's branch")
            is_closed = parent.source.endswith(grammar_words("closed")) or self._key.endswith(branch)
            is_closed = is_closed and not parent.source.endswith(branch)
            return [
                ("", parent),
                ("" if is_closed or self._lattice.anatomy.legal_form else ",", unit[0][1]),
                *unit[1:],
            ]
        self._rules.append("a unit comes before its parent")
        is_owned = reading.parent_field in _OFFICIAL and parent.source.endswith(grammar_words("owner"))
        is_plain = not any(glue for glue, _ in unit) and (
            head is None or head.field in (*DEPENDENT, *_OFFICIAL)
        )
        return [*unit, ("of the" if is_owned and is_plain else ",", parent)]
