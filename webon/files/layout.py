"""Where a table's header is, and which of its columns holds the names."""

import re
import unicodedata
from collections.abc import Callable, Sequence

from webon.files.rows import Row
from webon.names.normalize import HAN, fold
from webon.names.tables import any_of

MAX_TITLE_ROWS = 12

_BODY, _ENGLISH, _NAME = (any_of("labels", kind) for kind in ("body", "english", "heading"))
_LATIN_BODY = "org|organi[sz]ation|company|companie|institution|entity|firm|customer|client|supplier|vendor"
_CHINESE_LABEL = re.compile(
    f"(?:{_BODY}|{_LATIN_BODY}|name|名称)?(?:zh(?:cn|tw|hk|han[st])?|cn|chinese|中文)(?:name|名称?|全称)?|原文"
)
_ENGLISH_LABEL = re.compile(
    f"(?:{_BODY}|{_LATIN_BODY}|name|名称)?(?:en(?:us|gb)?|eng|english|{_ENGLISH})(?:name|{_NAME})?"
    "|translation|target|译名|译文"
)
_NAME_LABEL = re.compile(
    f"(?:{_BODY})?(?:名称?|全称|名字)|{_BODY}|(?:(?:{_LATIN_BODY})(?:name)?|(?:full)?name)s?"
)
_DETAIL_LABEL = re.compile(
    ".{0,8}(?:编号|代码|地址|日期|类型|类别|备注|城市|省份|地区|行业|电话|联系人|姓名)|序号"
    "|id|no|code|city|province|country|industry|contact|notes?|comments?|type|group|count|address|date|url"
)
_OTHER_LABEL = re.compile(
    ".{0,8}(?:名称|简称|全称)|.{0,30}(?:名单|名录|列表|清单|一览表|汇总表)"
    "|[甲乙买卖供需]方|[买卖]家|母公司|子公司|source|short|full"
)
_LABELS = (_CHINESE_LABEL, _ENGLISH_LABEL, _NAME_LABEL, _DETAIL_LABEL, _OTHER_LABEL)
_ORGANIZATION = re.compile(
    ".{2}(?:公司|集团|大学|学院|学校|中学|小学|医院|银行|研究[所院]|科学院|中心|协会|学会|委员会|基金会|实验室"
    "|事务所|政府|[分支]行|[厂局厅部署社馆])(?:[(].*[)])?$"
)
_LEGAL_FORM_ALONE = re.compile("(?:其他|国有独资|私营|上市|民营|股份|有限|责任)+公司(?:[(].*[)])?")
_POSITION = re.compile("[0-9]+|[A-Za-z]")
_NUMBER = re.compile(r"[-+(]?\d[\d\s.,:/%)-]*")


def label_key(cell: str) -> str:
    """Equal for headings that differ in case, script, spacing or punctuation."""
    return re.sub(r"[\W_]+", "", fold(unicodedata.normalize("NFKC", cell)).casefold())


def _says(pattern: re.Pattern[str], cell: str) -> bool:
    without_remark = re.sub("[(（].*[)）]", "", cell[:80])
    return any(pattern.fullmatch(label_key(text)) for text in (cell[:80], without_remark))


def says_chinese(heading: str) -> bool:
    return _says(_CHINESE_LABEL, heading)


def says_english(heading: str) -> bool:
    return _says(_ENGLISH_LABEL, heading)


def is_label(cell: str) -> bool:
    return any(_says(pattern, cell) for pattern in _LABELS)


def has_chinese(cell: str) -> bool:
    return bool(HAN.search(cell))


def is_organization(cell: str) -> bool:
    text = fold(unicodedata.normalize("NFKC", cell[:200]))
    return bool(_ORGANIZATION.search(text)) and not _LEGAL_FORM_ALONE.fullmatch(text) and not is_label(cell)


def share(rows: Sequence[Row], column: int, test: Callable[[str], object]) -> float:
    """The part of a column's filled cells that pass the test."""
    cells = [cell for row in rows if (cell := row.cell(column))]
    return sum(bool(test(cell)) for cell in cells) / len(cells) if cells else 0


def find_header(rows: Sequence[Row], headings: Sequence[str] = ()) -> int | None:
    """The header's position among the first rows, if there is one. `headings` are known to be in it."""
    wanted = {label_key(heading) for heading in headings if not _POSITION.fullmatch(heading)} - {""}
    top = rows[: MAX_TITLE_ROWS + 1]
    for position, row in enumerate(top):
        if wanted & set(map(label_key, row.cells)) and _are_titles(top[:position], row):
            return position
    found: int | None = None
    for position, row in enumerate(top):
        # "客户名单" passes for a header until a fuller one turns up below it.
        if found is not None and position > found + 1 and row.filled <= top[found].filled:
            continue
        above = top[:position]
        names_above = any(is_organization(cell) for other in above for cell in other.cells)
        if _are_titles(above, row) and _is_header(row, rows[position + 1 :], not names_above):
            found = position
    return found


def _are_titles(above: Sequence[Row], header: Row) -> bool:
    if header.filled == 1:
        return all(row.filled == 1 and not any(map(is_organization, row.cells)) for row in above)
    return all(
        row.filled == 1 or (row.filled < header.filled and not any(map(is_organization, row.cells)))
        for row in above
    )


def _is_header(row: Row, below: Sequence[Row], judge_by_shape: bool) -> bool:
    labels = sum(is_label(cell) and share(below, at, cell.__eq__) < 0.3 for at, cell in enumerate(row.cells))
    if 2 * labels > row.filled or (labels and any(map(says_chinese, row.cells))):
        return True
    if row.filled == 1 and below and all(other.filled <= 1 for other in below):
        heading = "".join(row.cells)
        is_latin = re.search("[A-Za-z]", heading) and not has_chinese(heading)
        return bool(is_latin) and judge_by_shape and has_chinese("".join(below[0].cells))
    if any(map(is_organization, row.cells)) or row.filled < 2:
        return False
    unlike = 0
    for column, cell in enumerate(row.cells):
        if not cell or sum(bool(other.cell(column)) for other in below) < (1 if labels else 2):
            continue
        if _NUMBER.fullmatch(cell):
            if not labels and share(below, column, _NUMBER.fullmatch) > 0.5:
                return False
        elif share(below, column, _NUMBER.fullmatch) > 0.9:
            unlike += 1
        else:
            unlike += abs(has_chinese(cell) - share(below, column, has_chinese)) > 0.9
    if labels:
        return bool(unlike) or any(share(below, at, is_organization) > 0.5 for at in range(len(row.cells)))
    return judge_by_shape and bool(unlike)


def name_columns(header: Sequence[str], rows: Sequence[Row]) -> list[int]:
    """The columns that may hold the Chinese names. The choice is plain when there is just one."""
    columns = range(max([len(header), *(len(row.cells) for row in rows)]))
    chinese = [column for column in columns if share(rows, column, has_chinese) >= 0.3]
    chinese = chinese or [column for column in columns if share(rows, column, has_chinese)]

    def headed(test: Callable[[str], bool], among: Sequence[int]) -> list[int]:
        return [column for column in among if column < len(header) and test(header[column])]

    if len(explicit := headed(says_chinese, chinese)) == 1:
        return explicit
    named = headed(lambda heading: _says(_NAME_LABEL, heading), chinese or columns)
    if not chinese:
        return headed(says_chinese, columns) or named or list(columns)
    details = headed(lambda heading: _says(_DETAIL_LABEL, heading), chinese)
    if details == chinese and not any(share(rows, column, is_organization) >= 0.5 for column in details):
        return list(columns)  # the names are missing, and the cities must not stand in for them
    if details != chinese:
        chinese = [column for column in chinese if column not in details]
    likely = [column for column in chinese if share(rows, column, is_organization) >= 0.5]
    possible = [column for column in chinese if share(rows, column, is_organization) >= 0.2]
    if len(named) == 1 and (named[0] in likely or not set(possible) - set(named)):
        return named
    if len(likely) == 1 and possible == likely and (not named or likely[0] in named):
        return likely
    return chinese
