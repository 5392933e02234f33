"""The layouts of invented pages. The rates of their variations are set by hand, where they are used."""

import textwrap
from collections.abc import Callable
from random import Random
from typing import NamedTuple, TypeVar

from webon.training.corpus import Example
from webon.training.rank.invented.cast import Body, Cast, body_of, filler
from webon.training.rank.short_snippets import with_ellipses

_ABSENT = 0.35
_SNIPPET_WIDTH = 110

_Item = TypeVar("_Item")


class InventedPage(NamedTuple):
    text: str
    accepted: tuple[str, ...]


class PageMaker:
    def __init__(self, cast: Cast, random: Random) -> None:
        self._cast, self._random = cast, random
        self._layouts: dict[Callable[[Example, Body], str], int] = {
            self._prose: 5,
            self._english_prose: 4,
            self._table: 4,
            self._list: 4,
            self._record: 2,
            self._footer: 2,
            self._cover: 2,
            self._apart: 3,
        }

    def page(self, example: Example) -> InventedPage:
        body = body_of(example)
        if body.brand and self._chance(0.12):
            return self._brand_list(example, body)
        shown = body._replace(en="") if self._chance(_ABSENT) else body
        (layout,) = self._random.choices(list(self._layouts), list(self._layouts.values()))
        text = layout(example, shown)
        if self._chance(0.15):
            text = self._as_snippet(text, body.zh)
        return InventedPage(text, (body.en,))

    def _chance(self, rate: float) -> bool:
        return self._random.random() < rate

    def _sometimes(self, item: _Item, rate: float) -> list[_Item]:
        return [item] if self._chance(rate) else []

    def _heading(self, rate: float) -> str:
        line = f"{self._filler('heading')}\n"
        return line if self._chance(rate) else ""

    def _some(self, *options: str) -> str:
        return self._random.choice(options)

    def _filler(self, kind: str) -> str:
        return filler(kind, self._random)

    def _others(self, example: Example, least: int, most: int) -> list[Body]:
        others = self._cast.neighbours(example, self._random.randint(least, most))
        return others + self._sometimes(self._cast.relative(example), 0.3)

    def _shuffled(self, *bodies: Body) -> list[Body]:
        return self._random.sample(bodies, len(bodies))

    def _or_lookalike(self, example: Example, body: Body, rate: float) -> str:
        return body.en or (self._cast.lookalike_english(example) if self._chance(rate) else "")

    def _prose(self, example: Example, body: Body) -> str:
        def sentence(one: Body) -> str:
            english = self._or_lookalike(example, one, 0.7)
            if english == one.en and english:
                english = self._some("", "", "", "", "英文：", "the ", "aka ") + english
                english += self._some(
                    "", "", "", f"，简称{one.acronym}", f", {one.acronym}", ", 600123.SH", "，以下简称“公司”"
                )
            gloss = (
                self._some("（{}）", "（{}）", " ({}) ", "({})", " {} ").format(english) if english else ""
            )
            return self._filler("lead") + one.zh + gloss + self._filler("tail")

        sentences = map(sentence, self._shuffled(body, *self._others(example, 0, 2)))
        heading = self._heading(0.5)
        return heading + self._some("", "", "\n").join(sentences)

    def _english_prose(self, example: Example, body: Body) -> str:
        def sentence(one: Body) -> str:
            forms = (
                "{0} ({1})",
                "{0} ({1})",
                "{0}* ({1})",
                "{0}（{1}）",
                "{0} ({2}) ({1})",
                "{0} ({2}, {1})",
                "{1} ({0})",
            )
            named = self._some(*forms).format(one.en, one.zh, one.acronym) if one.en else one.zh
            return f"{self._filler('english lead')} {named}{self._filler('english tail')}"

        text = " ".join(map(sentence, self._shuffled(body, *self._others(example, 0, 2))))
        return (
            textwrap.fill(text, self._random.randint(30, 90), break_on_hyphens=False)
            if self._chance(0.5)
            else text
        )

    def _table(self, example: Example, body: Body) -> str:
        bodies = [
            body,
            *(one if self._chance(0.88) else one._replace(en="") for one in self._others(example, 1, 6)),
        ]
        columns: dict[str, Callable[[Body], str]] = {
            self._some("名称", "中文名称", "Chinese", "单位"): lambda one: one.zh,
            self._some("Name", "英文名称", "English", "Organization"): lambda one: self._or_lookalike(
                example, one, 0.3
            ),
        }
        extras: dict[str, Callable[[Body], str]] = {
            "No.": lambda _: str(self._random.randint(1, 300)),
            self._some("Code", "简称"): lambda one: self._some(one.acronym, one.acronym.lower()),
            self._some("City", "所在地"): lambda _: self._filler("city").split("=")[1],
            self._some("Contact", "代表"): lambda _: self._filler("person"),
            "备注": lambda _: self._some("中国", "民营", "", self._filler("furniture")),
        }
        if not body.en and self._chance(0.25):
            columns.popitem()  # no column of English names at all
        least_extras = 2 - len(columns)  # a table has two columns or more
        columns |= dict(self._random.sample(list(extras.items()), self._random.randint(least_extras, 3)))
        headings = list(columns)
        order = self._random.sample(headings, len(headings)) if self._chance(0.6) else headings
        rows = self._sometimes(order, 0.7)
        rows += [[columns[key](one) for key in order] for one in self._shuffled(*bodies)]
        is_markdown = self._chance(0.5)
        return "\n".join(f"| {' | '.join(row)} |" if is_markdown else "\t".join(row) for row in rows)

    def _items(self, bodies: list[Body]) -> str:
        inner, outer = self._random.choice(
            [
                (" ", "\n"),
                (" ", "\n"),
                ("\n", "\n"),
                ("\n", "\n\n"),
                (" / ", "\n"),
                (" - ", "\n"),
                ("：", "\n"),
                (" ", "、"),
                (", ", "\n"),
                ("", "\n"),
            ]
        )
        marker, step = self._some("", "", "{}. ", "- ", "{}、"), self._random.choice([1, -1])
        items = (inner.join(filter(None, one[:2][::step])) for one in self._shuffled(*bodies))
        return outer.join(marker.format(number) + item for number, item in enumerate(items, 1))

    def _list(self, example: Example, body: Body) -> str:
        others = [
            one._replace(**{self._some("zh", "en"): ""}) if self._chance(0.12) else one
            for one in self._others(example, 1, 6)
        ]
        heading = self._heading(0.4)
        return heading + self._items([body._replace(en=self._or_lookalike(example, body, 0.15)), *others])

    def _brand_list(self, example: Example, body: Body) -> InventedPage:
        bodies = [body, *self._cast.neighbours(example, self._random.randint(2, 6), branded=True)]
        short = [one._replace(en=one.brand.upper() if self._chance(0.2) else one.brand) for one in bodies]
        if self._chance(0.25):  # where the page has the full name too, that is the name
            return InventedPage(f"{self._items(short)}\n\n{self._prose(example, body)}", (body.en,))
        return InventedPage(self._items(short), (body.brand,))

    def _record(self, example: Example, body: Body) -> str:
        label, name_label = self._filler("label"), self._some("公司名称：", "中文名 ", "", "名称\t")

        def record(one: Body) -> str:
            fields = [f"{label}{one.en}"] if one.en else []
            fields += self._sometimes(f"英文简称：{one.acronym}", 0.4)
            fields += self._sometimes(f"联系人：{self._filler('person')}", 0.4)
            return "\n".join([name_label + one.zh, *self._random.sample(fields, len(fields))])

        return "\n\n".join(map(record, self._shuffled(body, *self._others(example, 0, 2))))

    def _footer(self, example: Example, body: Body) -> str:
        forms = (
            "Copyright {year} © {en} {zh}版权所有 京ICP备12345678号",
            "© {year} {en} All Rights Reserved. {zh}",
            "{zh} 版权所有 Copyright © {year} {en} All Rights Reserved",
            "{heading} {en} {zh} {year} 版权所有，不得转载。",
            "版权所有：{zh} {en} 电话：010-12345678",
        )
        english = self._or_lookalike(example, body, 0.4)
        line = self._some(*forms).format(
            year=self._random.randint(2001, 2025), en=english, zh=body.zh, heading=self._filler("heading")
        )
        return f"{self._filler('heading')} | {self._filler('furniture')}\n{line}"

    def _cover(self, example: Example, body: Body) -> str:
        english = self._or_lookalike(example, body, 0.9)
        if not body.en and self._chance(0.3):  # cells that a converter ran together
            names = self._some("/", "", " ").join(one.en for one in self._cast.neighbours(example, 3))
            return f"前五名客户\t{body.zh}{names}\t{self._random.randint(100, 999)}.68"
        lines = [body.zh, textwrap.fill(english, self._random.choice([40, 200, 200]), break_on_hyphens=False)]
        return "\n".join(
            [self._filler("heading"), *lines[:: self._random.choice([1, 1, -1])], self._filler("heading")]
        )

    def _apart(self, example: Example, body: Body) -> str:
        """The English stands elsewhere, among that of look-alikes and relatives."""
        others = [*self._others(example, 0, 2), self._cast.relative(example)]
        named = [one.zh for one in others if self._chance(0.4)]
        chinese = "".join(self._filler("lead") + name + self._filler("tail") for name in [body.zh, *named])
        english = [one.en for one in self._shuffled(body, *others) if one.en]
        if self._chance(0.5):
            return chinese + "".join(
                self._some("伙伴有 {} 等。", "详见 {} 年报。").format(name) for name in english
            )
        return f"{chinese}\n\n" + " ".join(
            f"{self._filler('english lead')} {name}{self._filler('english tail')}" for name in english
        )

    def _as_snippet(self, text: str, name: str) -> str:
        """On one line and cut short, as a search engine shows a page."""
        line = " ".join(text.split())
        start = max(0, line.find(name) - self._random.randint(5, _SNIPPET_WIDTH))
        end = max(line.find(name), 0) + len(name) + self._random.randint(20, _SNIPPET_WIDTH)
        return with_ellipses(line[start:end], cut_before=start > 0, cut_after=end < len(line))
